import { addedLines, type Block, removedLines } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { align } from "../lines/alignment.js";
import { type ChangedLine, isUnmarked, linesIn, mark, sourceHunks } from "../lines/changed-lines.js";
import { languageOfSide, type SourceLine, type Spacing, spacingOf } from "../lines/spacing.js";
import { trimSpace } from "../../report/words.js";
import { type FileHunk, type Hunk, MARK } from "../../report/model.js";
import { count, type Phrase, say } from "../../phrase.js";

export async function noteWhitespace(comparison: Comparison): Promise<void> {
  const { pace } = comparison;
  const candidates: FileHunk[] = [];
  for (const place of await sourceHunks(comparison)) {
    if (pace.due) await pace.rest();
    const { file, hunk } = place;
    if (file.status === "A" || file.status === "D" || !languageOfSide({ file, side: "new" })) continue;
    if (hunk.blocks.some((block) => hasRespacedLine(hunk, block)) || keepsItsWords(hunk))
      candidates.push(place);
  }
  const spacing = await spacingOf(comparison);
  const files = [...new Set(candidates.map(({ file }) => file))];
  await spacing.load(
    files.flatMap((file) => [{ file, side: "old" } as const, { file, side: "new" } as const]),
  );

  for (const place of candidates) {
    if (pace.due) await pace.rest();
    const { hunk } = place;
    if (!markWholeHunk(place, spacing)) for (const block of hunk.blocks) markBlock(place, block, spacing);
    const marked = hunk.marks.filter((how) => how === MARK.whitespace).length;
    if (marked === 0) continue;
    const whole = marked === hunk.additions + hunk.deletions;
    hunk.notes.push({
      kind: "whitespace",
      weight: whole || marked >= 6 ? "shortcut" : "echo",
      text: describe(marked, whole),
    });
  }
}

function describe(marked: number, whole: boolean): Phrase {
  return whole ? say`Only white space changed.` : say`Only white space changed in ${count(marked, "line")}.`;
}

function hasRespacedLine(hunk: Hunk, block: Block): boolean {
  const words = (lines: string[]): string[] => lines.map((line) => trimSpace(line));
  if (block.removed === 0 || block.added === 0) {
    return hunk.lines
      .slice(block.index, block.index + block.removed + block.added)
      .every((line) => trimSpace(line).length === 1);
  }
  const removed = new Set(words(removedLines(hunk, block)));
  const added = words(addedLines(hunk, block));
  return added.some((text) => removed.has(text) && (text !== "" || removed.size === 1));
}

/** Both sides hold the same lines in the same order, once white space is left out. */
function keepsItsWords({ lines }: Hunk): boolean {
  let [old, current] = [0, 0];
  const isAbsent = (at: number, otherSign: string): boolean =>
    at < lines.length && (lines[at]![0] === otherSign || trimSpace(lines[at]!.slice(1)) === "");
  for (; ; old++, current++) {
    while (isAbsent(old, "+")) old++;
    while (isAbsent(current, "-")) current++;
    if (old >= lines.length || current >= lines.length) return old >= lines.length && current >= lines.length;
    if (old !== current && trimSpace(lines[old]!.slice(1)) !== trimSpace(lines[current]!.slice(1)))
      return false;
  }
}

/** Git often pairs a reindented brace with another brace as context, so no single block shows the whole change. */
function markWholeHunk(place: FileHunk, spacing: Spacing): boolean {
  const { file, hunk } = place;
  if (!keepsItsWords(hunk) || hunk.marks.some((how) => how !== MARK.toRead)) return false;
  const sideOf = (side: "old" | "new"): (SourceLine & { index: number })[] => {
    let line = side === "old" ? hunk.oldStart : hunk.newStart;
    return hunk.lines.flatMap((text, index) =>
      text[0] === (side === "old" ? "+" : "-")
        ? []
        : [{ file, side, index, line: line++, text: text.slice(1) }],
    );
  };
  const sides = [sideOf("old"), sideOf("new")];
  const [old = [], current = []] = sides.map((lines) => lines.filter((line) => !spacing.isFreeBlank(line)));
  const same =
    old.length === current.length &&
    old.every((line, at) => line.index === current[at]!.index || spacing.areEquivalent(line, current[at]!));
  if (same)
    for (const { index, removed, added } of hunk.blocks)
      hunk.marks.fill(MARK.whitespace, index, index + removed + added);
  return same;
}

function markBlock(place: FileHunk, block: Block, spacing: Spacing): void {
  const [old, current] = [linesIn(place, block, "old"), linesIn(place, block, "new")];
  const all = [...old, ...current];
  if (!all.every(isUnmarked)) return;
  const words = (lines: ChangedLine[]): string[] => lines.map(({ text }) => trimSpace(text));
  const pairs = align(words(old), words(current))
    .map(([at, newAt]) => [old[at]!, current[newAt]!] as const)
    .filter(([one, other]) => one.text !== other.text && spacing.areEquivalent(one, other));
  const paired = new Set(pairs.flat());
  const onlySpace = all.every((line) => paired.has(line) || spacing.isFreeBlank(line));
  // In a rewritten block, a brace or blank line that happens to match is part of the rewrite.
  if (!onlySpace && !pairs.some(([{ text }]) => /\w/.test(text))) return;
  for (const line of onlySpace ? all : paired) mark(MARK.whitespace, line);
}
