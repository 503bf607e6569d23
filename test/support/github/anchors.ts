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
