import { gitBytes, Repo } from "../../test/support/repo.js";

const distinct = (file, line, edited) =>
  `  const value${file}_${line} = ${edited ? `measure(${line * 7}, options.limit${file})` : `compute(${line}, input${file})`};`;

/** Each gives one line of one file, before or after its edit. */
export const CONTENTS = {
  distinct,
  // The worst case for finding repeated edits.
  alike: (_file, _line, edited) => `  total += ${edited ? "loadUser" : "getUser"}(session).balance;`,
};

/**
 * A repository in which `topic` edits `changed` lines in each of `files` files, over `commits` commits,
 * while `main` makes as many commits in the same files. With `moved`, identical lines change files.
 */
export function generate({ files, changed, commits = 1, content = distinct, moved = false }) {
  const repo = new Repo();
  repo.git("init", "--quiet", "--bare", "--template=", "--initial-branch=main");
  const stream = [];
  const commit = (branch, changes, from?) => {
    stream.push(
      `commit refs/heads/${branch}\ncommitter A <a@example.com> ${repo.clock++} +0000\ndata 0\n${from ? `from ${from}\n` : ""}`,
    );
    for (const [file, text] of changes)
      stream.push(`M 100644 inline src/${file % 50}/f${file}.js\ndata ${text.length}\n${text}\n`);
  };
  const text = (file, edited, footer = "") => {
    const body = Array.from(
      { length: changed },
      (_, line) =>
        `${content(file, line, edited && !moved)}\n${!moved && line % 10 === 9 ? `  // part ${file}.${line}\n`.repeat(8) : ""}`,
    );
    const present = !moved || edited === (file % 2 === 1);
    return `export function run${file}() {\n${present ? body.join("") : ""}}\n${`// file ${file}\n`.repeat(10)}${footer}`;
  };
  const all = Array.from({ length: files }, (_, file) => file);

  commit(
    "main",
    all.map((file) => [file, text(file, false)]),
  );
  for (let step = 0; step < commits; step++) {
    const last = step >= commits - files;
    const touched = all.filter((file) => file % Math.min(commits, files) === step % Math.min(commits, files));
    commit(
      "topic",
      touched.map((file) => [file, `${last ? "" : `// draft ${step}\n`}${text(file, true)}`]),
      step === 0 && "refs/heads/main",
    );
  }
  for (let step = 0; step < commits; step++)
    commit("main", [[step % files, text(step % files, false, `// base ${step}\n`)]]);
  gitBytes(repo.dir, ["fast-import", "--quiet"], { input: stream.join("") });
  return repo.dir;
}
