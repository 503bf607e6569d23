import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { gitBytes, PLAIN_GIT } from "../../test/support/repo.js";
import { languageOf } from "./languages.js";
import { Source } from "./source.js";

/** Larger commits are mostly imports of other projects, and reformatting. */
const MOST_FILES = 80;

const range = (start, count = "1") =>
  Array.from({ length: Number(count) }, (_, at) => Number(start) - 1 + at);

/** The lines that each commit changes, in the order given. Git is stopped when the reader has enough. */
async function* changedLines(dir, oids, pathspecs) {
  const flags = ["--no-walk=unsorted", "--stdin", "--format=commit %H", "-p", "-U0", "-M", "-D"];
  const log = spawn("git", ["log", ...flags, "--", ...pathspecs], {
    cwd: dir,
    env: PLAIN_GIT,
    stdio: ["pipe", "pipe", "inherit"],
  });
  log.stdin.end(oids.map((oid) => `${oid}\n`).join(""));
  const closed = once(log, "close");
  let commit, file;
  try {
    log.stdout.setEncoding("utf8");
    for await (const line of createInterface({ input: log.stdout })) {
      if (line.startsWith("+") || line.startsWith("-")) continue;
      if (/^commit [0-9a-f]{40,}$/.test(line)) {
        if (commit) yield commit;
        commit = { oid: line.slice("commit ".length), files: [] };
      } else if (line.startsWith("diff --git ")) {
        const [, oldPath = "", path = ""] = /^diff --git a\/(.*) b\/(.*)$/.exec(line) ?? [];
        file = { oldPath, path, language: languageOf(oldPath), removed: [], added: [], insertedAfter: [] };
        if (file.language) commit.files.push(file);
      } else if (line.startsWith("new file ")) file.oldPath = undefined;
      else if (line.startsWith("deleted file ")) file.path = undefined;
      else if (line.startsWith("@@ -")) {
        const [, oldStart, oldCount, start, count] = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))?/.exec(line);
        file.removed = file.removed.concat(range(oldStart, oldCount));
        file.added = file.added.concat(range(start, count));
        if (oldCount === "0") file.insertedAfter.push(oldStart - 1);
      }
    }
    const [status] = await closed;
    if (status === 0 && commit) yield commit;
    // Git gives up at an object that the clone lacks, and says so. The later commits may be whole.
    const rest = oids.slice(Math.max(oids.indexOf(commit?.oid), 0) + 1);
    if (status !== 0 && rest.length > 0) yield* changedLines(dir, rest, pathspecs);
  } finally {
    log.kill();
  }
}

/** The text of each `commit:path`. */
function readTexts(dir, names) {
  const output = gitBytes(dir, ["cat-file", "--batch"], { input: `${names.join("\n")}\n` });
  let at = 0;
  return names.map(() => {
    const start = output.indexOf("\n", at) + 1;
    const size = /blob (\d+)\n$/.exec(output.toString("utf8", at, start))?.[1];
    at = size ? start + Number(size) + 1 : start;
    return size ? output.toString("utf8", start, at - 1) : "";
  });
}

/** The commits that edit one file and change another, with both versions of each. */
export async function* readCommits(dir, oids, pathspecs) {
  for await (const { oid, files } of changedLines(dir, oids, pathspecs)) {
    if (files.length < 2 || files.length > MOST_FILES || !files.some((file) => file.path === file.oldPath))
      continue;
    const texts = readTexts(
      dir,
      files.flatMap(({ oldPath, path }) => [`${oid}^:${oldPath}`, `${oid}:${path}`]),
    );
    const withTexts = files.map((file, at) => {
      const [before, after] = [0, 1].map((side) => new Source(texts[2 * at + side], file.language));
      return { ...file, before, after, removed: file.path ? file.removed : [...before.lines.keys()] };
    });
    yield { oid, files: withTexts };
  }
}
