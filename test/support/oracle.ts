import { gitBytes } from "./repo.js";

/**
 * What `git diff -M` says of a range, in the shape of a report's files. It shares no code with the
 * product: each fact comes from a porcelain command of its own, and hunk headers are found by their text.
 */
export function gitsFiles(dir, range, options = {}) {
  const diff = (...flags) =>
    gitBytes(dir, ["diff", "-M", ...flags, ...range.split(" "), "--"], options).toString();
  const raw = diff("--raw", "-z").split("\0");
  const counts = diff("--numstat", "-z").split("\0");
  const sections = diff()
    .split(/(?<=^|\n)diff --git /)
    .slice(1);
  const files = [];
  while (raw.length > 1) {
    const [oldMode, newMode, , , [status]] = raw.shift().slice(1).split(" ");
    const names = status === "R" ? { oldPath: raw.shift(), path: raw.shift() } : { path: raw.shift() };
    const [additions, deletions] = counts
      .splice(0, status === "R" ? 3 : 1)[0]
      .split("\t", 2)
      .map((count) => (count === "-" ? null : Number(count)));
    const patch = sections.splice(0, status === "T" ? 2 : 1).join("");
    const hunks = [...patch.matchAll(/\n@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@ ?([^\n]*)/g)].map(
      ([, oldStart, oldLines = 1, newStart, newLines = 1, section]) => ({
        oldStart: Number(oldStart),
        oldLines: Number(oldLines),
        newStart: Number(newStart),
        newLines: Number(newLines),
        section,
      }),
    );
    files.push({ ...names, status, oldMode, newMode, additions, deletions, hunks });
  }
  return files;
}

/** The part of a report's files that git also tells. */
export function comparableFiles({ files }) {
  return files.map(({ path, oldPath, status, oldMode, newMode, additions, deletions, hunks }) => ({
    ...{ path, status, oldMode, newMode, additions, deletions },
    ...(oldPath !== undefined && { oldPath }),
    hunks: hunks.map(({ oldStart, oldLines, newStart, newLines, section }) => ({
      oldStart,
      oldLines,
      newStart,
      newLines,
      section,
    })),
  }));
}
