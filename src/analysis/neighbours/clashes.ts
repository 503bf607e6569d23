import { diffArrays } from "diff";
import { addedLines, blocksOf, type FilePatch, removedLines } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";

/** An edit that a branch makes in so many places is a sweep, which is simply run again. */
const SWEEP_PLACES = 5;
/** Edits of the same lines that write so many tokens rework them, even if their words never meet. */
const REWORKED_TOKENS = 40;
/** Past so many changed tokens, an edit rewrites all of its lines. */
const MOST_CHANGED_TOKENS = 200;
/** A position is a line times this, plus an even number for a token or an odd one for the gap beside it. */
const LINE = 2 ** 26;
const TOKEN = /\d[\w.]*|[\w\x80-\xff]+|\S/g;

export interface Edit {
  line: number;
  before: string[];
  after: string[];
}

/** A run of tokens that an edit replaces, with the gap on each side, or the gap in which it inserts. */
interface Change {
  first: number;
  last: number;
  text: string;
}

export const editsOf = memoize(({ hunks }: FilePatch): Edit[] =>
  hunks.flatMap((hunk) =>
    blocksOf(hunk).map((block) => ({
      line: block.oldLine,
      before: removedLines(hunk, block),
      after: addedLines(hunk, block),
    })),
  ),
);

const tokensIn = (lines: string[]): string[] => lines.join("\n").match(TOKEN) ?? [];

/** The last entry of a list gains a comma when another follows it. */
const onlyAdds = ({ before, after }: Edit): boolean =>
  before.length === 0 || (before.length === 1 && after[0]?.trim() === `${before[0]!.trim()},`);

const changesOf = memoize(({ line, before, after }: Edit): Change[] => {
  const positions = before.flatMap((text, row) =>
    tokensIn([text]).map((_, at) => (line + row) * LINE + 2 * at + 2),
  );
  const [old, current] = [tokensIn(before), tokensIn(after)];
  const parts = diffArrays(old, current, { maxEditLength: MOST_CHANGED_TOKENS }) ?? [
    { removed: true, added: false, value: old },
    { removed: false, added: true, value: current },
  ];
  const changes: Change[] = [];
  let at = 0;
  for (const [index, { added, removed, value }] of parts.entries()) {
    const end = added ? at : at + value.length;
    if (removed && end > at)
      changes.push({ first: positions[at]! - 1, last: positions[end - 1]! + 1, text: "" });
    if (added && at > 0 && parts[index - 1]!.removed) changes.at(-1)!.text = value.join(" ");
    else if (added) {
      const gap = at > 0 ? positions[at - 1]! + 1 : (positions[0] ?? line * LINE + 1) - 1;
      changes.push({ first: gap, last: gap, text: value.join(" ") });
    }
    at = end;
  }
  return changes;
});

const writtenBy = (edit: Edit): string[] => tokensIn(changesOf(edit).map(({ text }) => text));

/** The words that an edit takes out of its lines, or else those that it brings to them. */
const gistOf = memoize(({ before, after }: Edit): string => {
  if (before.length === 0 || after.length === 0) return "";
  const wordsIn = (lines: string[]): Set<string> => new Set(lines.join("\n").match(/\w+/g));
  const [old, current] = [wordsIn(before), wordsIn(after)];
  const only = (words: Set<string>, other: Set<string>, sign: string): string =>
    [...words].flatMap((word) => (other.has(word) ? [] : sign + word)).join(" ");
  return only(old, current, "-") || only(current, old, "+");
});

const editsByGist = memoize((files: FilePatch[]) => groupBy(files.flatMap(editsOf), gistOf));

/** An edit, and all that its branch changes. */
export interface Party {
  edit: Edit;
  files: FilePatch[];
}

export const isSweep = ({ edit, files }: Party): boolean =>
  gistOf(edit) !== "" && editsByGist(files).get(gistOf(edit))!.length >= SWEEP_PLACES;

/** The other writes anew what a sweep takes out everywhere, so keeping both is wrong. */
function undoes(other: Party, sweep: Party): boolean {
  if (!isSweep(sweep)) return false;
  const written = new Set(writtenBy(other.edit).map((word) => `-${word}`));
  return gistOf(sweep.edit)
    .split(" ")
    .every((word) => written.has(word));
}

/** Both change the same tokens, and not alike. A sweep gives way, unless the other wants something else for just those. */
function collide(one: Party, other: Party): boolean {
  if (onlyAdds(one.edit) && onlyAdds(other.edit)) return false;
  return changesOf(one.edit).some((ours) =>
    changesOf(other.edit).some((theirs) =>
      ours.first === theirs.first && ours.last === theirs.last
        ? ours.text !== theirs.text
        : ours.first <= theirs.last && theirs.first <= ours.last && !isSweep(one) && !isSweep(other),
    ),
  );
}

function shareLine([one, other]: [Party, Party]): boolean {
  if ([one, other].some((party) => onlyAdds(party.edit) || isSweep(party))) return false;
  const linesBy = ({ edit }: Party): number[] => changesOf(edit).map(({ first }) => Math.floor(first / LINE));
  const areAlike = tokensIn(one.edit.after).join(" ") === tokensIn(other.edit.after).join(" ");
  return !areAlike && linesBy(one).some((line) => linesBy(other).includes(line));
}

/** Whether it takes thought to merge these pairs of touching edits of one file. */
export function takesThought(pairs: [Party, Party][]): boolean {
  const onSameLines = new Set(pairs.filter(shareLine).flatMap((pair) => pair.map(({ edit }) => edit)));
  return (
    pairs.some(([one, other]) => collide(one, other) || undoes(one, other) || undoes(other, one)) ||
    [...onSameLines].flatMap(writtenBy).length >= REWORKED_TOKENS
  );
}
