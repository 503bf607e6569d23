// Reads RefactoringMiner's labelled commits from a clone of it. The labels are its authors' work.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { git, gitBytes, Repo } from "../../test/support/repo.js";

const ORACLE = "src/test/resources/oracle";

/** Where each language's labels are, and where they once were. */
export const LABEL_FILES = {
  java: [`${ORACLE}/data.json`, "src-test/Data/data.json"],
  python: [`${ORACLE}/python-dataset/data.json`],
  javascript: [`${ORACLE}/javascript-dataset/data.json`],
};

/** The newest version that the clone holds: a partial one may lack large files. */
export function readLabels(clone, language) {
  const paths = LABEL_FILES[language];
  const read = (names) => {
    const input = names.map(([name, date]) => `${name} ${date}\n`).join("");
    const rows = gitBytes(clone, ["cat-file", "--batch-check=%(objecttype) %(objectname) %(rest)"], {
      input,
    });
    const [, oid, version] = /^blob (\w+) (.*)/m.exec(rows.toString()) ?? [];
    return oid && { version, commits: JSON.parse(git(clone, "cat-file", "blob", oid)) };
  };
  const history = () =>
    git(clone, "log", "--format=%h %as", "HEAD", "--", ...paths)
      .split("\n")
      .flatMap((line) => paths.map((path) => [`${line.split(" ")[0]}:${path}`, line]));
  return read([[`HEAD:${paths[0]}`, "HEAD"]]) ?? read(history());
}

/** Gives a range in a throwaway repository for a labelled commit, unless some of its files are not stored. */
export function openCommits(clone) {
  const stored = git(clone, "ls-tree", "--name-only", `HEAD:${ORACLE}/commits`).split("\n");
  const repo = new Repo();
  repo.git("init", "--quiet", "--bare", "--template=");
  const objects = git(clone, "rev-parse", "--path-format=absolute", "--git-path", "objects");
  writeFileSync(join(repo.dir, "objects/info/alternates"), `${objects}\n`);

  function side(folder, paths, branch) {
    const listing = stored.includes(folder)
      ? git(clone, "ls-tree", "-rz", `HEAD:${ORACLE}/commits/${folder}`)
      : "";
    const oids = new Map(listing.split("\0").map((row) => [row.split("\t")[1], row.slice(12, 52)]));
    if (!paths.every((path) => oids.has(path))) return undefined;
    const files = paths.map((path) => `M 100644 ${oids.get(path)} ${path}\n`).join("");
    return `commit refs/heads/${branch}\ncommitter A <a@example.com> 1700000000 +0000\ndata 0\ndeleteall\n${files}\n`;
  }

  return (sha) => {
    const name = stored.find((entry) => entry.endsWith(`-${sha}.json`));
    if (!name) return undefined;
    const about = JSON.parse(git(clone, "cat-file", "blob", `HEAD:${ORACLE}/commits/${name}`));
    const project = name.slice(0, -`${sha}.json`.length);
    const sides = [
      side(project + about.parentCommitId, about.filesBefore, `c${sha}`),
      side(project + sha, about.filesCurrent, `c${sha}`),
    ];
    if (sides.includes(undefined)) return undefined;
    gitBytes(repo.dir, ["fast-import", "--quiet", "--force"], { input: sides.join("") });
    return { repo: repo.dir, range: `c${sha}^...c${sha}` };
  };
}
