import { addedLines, blocksOf, type FilePatch, removedLines } from "../../git/patch.js";
import { memoize } from "../../memoize.js";

/** The lines that a change adds, and those that it removes with nothing in their place. Moved lines are neither. */
const editsOf = memoize((files: FilePatch[]): Set<string> => {
  const [added, removed, deleted] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const hunk of files.flatMap(({ hunks }) => hunks)) {
    for (const block of blocksOf(hunk)) {
      for (const line of addedLines(hunk, block)) added.add(line.trim());
      for (const line of removedLines(hunk, block)) (block.added > 0 ? removed : deleted).add(line.trim());
    }
  }
  const edits = [
    ...[...added].flatMap((line) => (removed.has(line) || deleted.has(line) ? [] : `+${line}`)),
    ...[...deleted].flatMap((line) => (added.has(line) ? [] : `-${line}`)),
  ];
  return new Set(edits.filter((line) => /\w/.test(line)));
});

/** Of the smaller set. */
function shareInCommon(one: Set<string>, other: Set<string>): number {
  const [fewer, more] = one.size < other.size ? [one, other] : [other, one];
  return [...fewer].filter((item) => more.has(item)).length / (fewer.size || 1);
}

export function isSameWork(one: FilePatch[], other: FilePatch[]): boolean {
  return shareInCommon(editsOf(one), editsOf(other)) > 0.5;
}
