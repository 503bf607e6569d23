import { git } from "../repo.js";

/** Why GitHub would refuse a comment's anchor, in its words, or nothing if it would not. */
export function anchorFault(patches, { path, line, side = "RIGHT", start_line, start_side }) {
  if (!patches.has(path)) return "Path could not be resolved";
  const hunks = [
    ...(patches.get(path) ?? "").matchAll(/(?<=^|\n)@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g),
  ];
  const hunkOf = (number, onSide) =>
    hunks.findIndex((header) => {
      const [start, length = 1] = onSide === "LEFT" ? header.slice(1, 3) : header.slice(3, 5);
      return number >= Number(start) && number < Number(start) + Number(length);
    });
  if (hunkOf(line, side) < 0) return "Line could not be resolved";
  if (start_line === undefined) return undefined;
  if (!start_side) return "Pull request review thread start side is required with a start line.";
  if (start_side === side && start_line >= line)
    return "Pull request review thread start line must precede the end line.";
  if (hunkOf(start_line, start_side) !== hunkOf(line, side)) {
    return "Pull request review thread start line must be part of the same hunk as the line.";
  }
  return undefined;
}

const editsByRange = new Map();

function editsBetween({ gitDir }, from, to, path) {
  const key = [gitDir, from, to, path].join("\0");
  if (!editsByRange.has(key)) {
    const patch = git(gitDir, "diff", "-U0", "--no-renames", from, to, "--", `:(literal)${path}`);
    const headers = [...patch.matchAll(/(?<=\n)@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/g)];
    editsByRange.set(
      key,
      headers.map(([, start, removed = 1, added = 1]) => [start, removed, added].map(Number)),
    );
  }
  return editsByRange.get(key);
}

/** A comment's lines at the present head. Once a push changes one of them it is outdated, and has none. */
export function presentLines(pull, { commit, path, side, line, start_line }) {
  if (line === undefined || pull.prunedHeads?.includes(commit)) return undefined;
  if (commit === pull.headOid || side === "LEFT") return { line, start_line };
  let shift = 0;
  for (const [start, removed, added] of editsBetween(pull.repo, commit, pull.headOid, path)) {
    // An insertion is numbered by the line before it.
    const [first, last] = removed === 0 ? [start + 1, start] : [start, start + removed - 1];
    if (last < (start_line ?? line)) shift += added - removed;
    else if (first <= line) return undefined;
  }
  return { line: line + shift, start_line: start_line && start_line + shift };
}
