// Which calls must be caught is decided from the text of real commits, not by the rules under test.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { analyze } from "../src/index.js";
import { git, gitBytes, Repo } from "../test/support/repo.js";

const DEFINES =
  /^(?:\s*(?:export |pub(?:\(\w+\))? |async )*(?:function|def|fn|func(?: \([^)]*\))?) |\s*(?:var |[\w.]+\.)?(?=\w+(?: =|:) function ?\()|\s*(?:export )?const (?=\w+ = (?:async )?\()|\s*(?:public|protected|private) [^=(]*? |(?!return|if|else)[a-z][\w *]*?[ *])(\w+)(?:(?: =|:) (?:async |function ?)?)?(?:<[^(]*>)?\(/;
const MOST_COMMITS = 6000;

/** The texts between the commas of the brackets that follow `name`, if they close on this line. */
function listAfter(line, name) {
  const found = new RegExp(`\\b${name}(?:(?: =|:) (?:async |function ?)?)?(?:<[^(]*>)?\\(`).exec(line);
  const items = [""];
  let depth = 0;
  for (const char of found
    ? line
        .slice(found.index + found[0].length)
        .replace(/"(\\.|[^"])*"|'(\\.|[^'])*'(?!\w)|=>|->|<[\w, ]+>/g, "_")
    : "") {
    if (")]}".includes(char) && depth-- === 0) return items.filter((item) => !/^\s*(void)?\s*$/.test(item));
    if ("([{".includes(char)) depth++;
    if (char === "," && depth === 0) items.push("");
    else items[items.length - 1] += char;
  }
  return undefined;
}

/** Each line that a commit replaces by one other line. */
function editedLines(patch) {
  const edits = [];
  for (const file of patch.split(/^diff --git /m).slice(1)) {
    const [, from, path] = /^--- a\/(.*)\n\+\+\+ b\/(.*)$/m.exec(file) ?? [];
    for (const [, oldLine, newLine, body] of from && from === path
      ? file.matchAll(/^@@ -(\d+)\S* \+(\d+).*\n((?:[-+].*\n)+)/gm)
      : []) {
      const [old, current] = ["-", "+"].map((sign) =>
        body.split("\n").flatMap((line) => (line[0] === sign ? line.slice(1) : [])),
      );
      old.slice(0, current.length).forEach((text, at) =>
        edits.push({
          path,
          oldLine: Number(oldLine) + at,
          newLine: Number(newLine) + at,
          old: text,
          new: current[at],
        }),
      );
    }
  }
  return edits;
}

/** A function that the commit renames or gives another number of required parameters, and a call that follows. */
function caseIn(dir, oid, patch, code) {
  const edits = editedLines(patch);
  for (const edit of edits) {
    const [name, newName] = [edit.old, edit.new].map((line) => DEFINES.exec(line)?.[1]);
    const [before, after] = name && newName ? [listAfter(edit.old, name), listAfter(edit.new, newName)] : [];
    if (!before || !after) continue;
    const isRenamed = name !== newName && edit.old.replace(name, newName) === edit.new;
    const isStrict = !/[=?]|\.\.\.|(^|,)\s*\*/.test([...before, ...after].join());
    if (!isRenamed && (name !== newName || before.length === after.length || !isStrict)) continue;
    const call = edits.find(({ old, new: current }) => {
      const [was, is] = [listAfter(old, name), listAfter(current, newName)];
      if (
        !was ||
        !is ||
        DEFINES.test(old) ||
        !listAfter(old.replace(/"(\\.|[^"])*"|'(\\.|[^'])*'/g, "_"), name) ||
        new RegExp(`^\\s*(?!return|new|await)[\\w<>[\\]]+ ${name}\\(`).test(old) ||
        /^\s*(\/\/|\/?\*|#)/.test(old) ||
        (/;\s*$/.test(old) && /^[a-z]/.test(old))
      )
        return false;
      return isRenamed
        ? old.replaceAll(name, newName) === current
        : is.length - was.length === after.length - before.length;
    });
    // A name that is still defined, or has overloads, may still be right.
    const definitions = () =>
      gitBytes(dir, ["grep", "-hw", "-e", name, "-e", newName, oid, "--", ...code])
        .toString()
        .split("\n")
        .filter((line) => DEFINES.exec(line)?.[1] === name).length;
    const mayBeRight = () =>
      isRenamed ? definitions() > 0 : edit.path.endsWith(".java") && definitions() > 1;
    if (call && !mayBeRight()) return { ...call, name, isRenamed };
  }
  return undefined;
}

/** A commit on `parent` with the tree of `oid`, but for one line. */
function withLine(repo, oid, parent, path, line, text) {
  const lines = gitBytes(repo.dir, ["show", `${oid}:${path}`])
    .toString()
    .split("\n");
  lines[line - 1] = text;
  const blob = gitBytes(repo.dir, ["hash-object", "-w", "--stdin"], { input: lines.join("\n") })
    .toString()
    .trim();
  repo.git("read-tree", oid);
  repo.git("update-index", "--cacheinfo", `100644,${blob},${path}`);
  return repo.git(
    "commit-tree",
    "-m",
    "Change",
    ...(parent ? ["-p", parent] : []),
    repo.git("write-tree", "--missing-ok"),
  );
}

export async function measureRecall(dir, wanted, skip, code) {
  const repo = Repo.create();
  writeFileSync(
    join(repo.dir, ".git/objects/info/alternates"),
    `${git(dir, "rev-parse", "--absolute-git-dir")}/objects\n`,
  );
  const totals = { cases: 0, leftOnHead: 0, mergeable: 0, addedOnBase: 0, addedOnHead: 0 };
  const flags = [
    "--no-merges",
    "--full-history",
    "--min-parents=1",
    "--format=%x00%H",
    "-p",
    "-U0",
    `-n${MOST_COMMITS}`,
    `--skip=${skip}`,
  ];
  for (const patch of gitBytes(dir, ["log", ...flags, "HEAD", "--", ...code])
    .toString()
    .split("\0")
    .slice(1)) {
    const oid = patch.slice(0, patch.indexOf("\n"));
    const found = totals.cases < wanted && caseIn(dir, oid, patch, code);
    if (!found) continue;
    const { path, oldLine, newLine, old, name } = found;
    totals.cases++;
    const check = async (total, range, wantedCode, report = undefined) => {
      const { warnings } = report ?? (await analyze({ repo: repo.dir, range }));
      const isCaught = warnings.some(
        ({ code, severity, message }) =>
          code === wantedCode && severity === "warning" && message.includes(name) && message.includes(path),
      );
      if (isCaught) totals[total]++;
      else console.log(`missed ${total} ${oid.slice(0, 12)} ${name} ${path}:${oldLine} ${old.trim()}`);
    };
    const parent = withLine(repo, `${oid}^`, undefined, path, oldLine, old);
    await check(
      "leftOnHead",
      `${parent}...${withLine(repo, oid, parent, path, newLine, old)}`,
      "broken-reference",
    );

    // The call is taken out of the merge base and of the commit, so that only the other side has it.
    const without = old.replaceAll(name, "somethingElse");
    const start = withLine(repo, `${oid}^`, undefined, path, oldLine, without);
    const [calls, changes] = [
      withLine(repo, `${oid}^`, start, path, oldLine, old),
      withLine(repo, oid, start, path, newLine, without),
    ];
    const report = await analyze({ repo: repo.dir, range: `${calls}...${changes}` });
    // An edit on the next line makes it a conflict that git sees.
    if (report.warnings.some(({ code }) => code === "conflicts")) continue;
    totals.mergeable++;
    await check("addedOnBase", undefined, "semantic-conflict", report);
    await check("addedOnHead", `${changes}...${calls}`, "semantic-conflict");
  }
  return totals;
}
