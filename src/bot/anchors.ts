import type { FileHunk } from "../report/model.js";
import type { LineRange } from "../git/patch.js";
import type { Anchor } from "../github/conversation.js";
import { changedSpan } from "../render/wording/hunk.js";

/** GitHub quotes the whole range above a comment. */
const MOST_LINES = 12;

/** A hunk's added lines, or its removed ones if it adds none. Of a long hunk, or one with a finding, the part that its first note is about. */
export function anchorOf({ file, hunk }: FileHunk): Anchor {
  const { side, line, lastLine } = changedSpan(hunk);
  const anchor = { path: file.path, side: side === "old" ? "LEFT" : "RIGHT" } as const;
  const notes = hunk.notes.filter(({ at }) => at?.side === side);
  const finding = notes.find(({ weight }) => weight === "finding");
  if (!finding && lastLine - line < MOST_LINES) return { ...anchor, startLine: line, line: lastLine };

  const startLine = (finding ?? notes[0])?.at?.line ?? line;
  const ends = hunk.blocks.map(
    (block) => (side === "old" ? block.oldLine + block.removed : block.newLine + block.added) - 1,
  );
  return {
    ...anchor,
    startLine,
    line: Math.min(
      ends.find((end) => end >= startLine)!,
      startLine + MOST_LINES - 1,
    ),
  };
}

/** The lines of each hunk of GitHub's patch, on one side. A comment must stay within one of them. */
export function commentableRanges(patch: string, side: Anchor["side"]): LineRange[] {
  return [...patch.matchAll(/(?<=^|\n)@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g)]
    .map((header) => (side === "LEFT" ? header.slice(1, 3) : header.slice(3, 5)))
    .map(([start, length = "1"]) => ({ first: Number(start), last: Number(start) + Number(length) - 1 }))
    .filter(({ first, last }) => last >= first);
}

/** The part of an anchor that GitHub's patch has room for, if any. */
export function fitAnchor<Fitted extends Anchor>(
  anchor: Fitted,
  patch: string | undefined,
): Fitted | undefined {
  const { line, startLine = line } = anchor;
  const range = commentableRanges(patch ?? "", anchor.side).find(
    ({ first, last }) => first <= line && last >= startLine,
  );
  return (
    range && { ...anchor, startLine: Math.max(startLine, range.first), line: Math.min(line, range.last) }
  );
}
