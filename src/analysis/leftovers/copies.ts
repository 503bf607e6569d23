// The second copy of a bug: a line is mended, and the same line elsewhere is not.
import { posix } from "node:path";
import { decode } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { clip, code, type Place, say } from "../../phrase.js";
import { allHunks, type ChangedFile } from "../../report/model.js";
import { roleOf } from "../../report/roles.js";
import type { Comparison } from "../comparison.js";
import { listOf } from "../references/places.js";
import { isComment, type Leftover, MOST_QUOTED, type Replacement, wordsOf } from "./replacements.js";
import { findSurvivors } from "./survivors.js";

/** A line with less stands twice by chance. */
const LEAST_LENGTH = 30;
const LEAST_WORDS = 4;
/** In characters, of the line and of those of its three neighbours on each side that the copy has too. */
const LEAST_COPIED = 50;
const NEIGHBOURS = 3;
/** A line that stands more often is an idiom. */
const MOST_COPIES = 2;
/** A larger change reworks its file, and a larger block its function. Their single lines are no fixes. */
const MOST_CHANGED_IN_FILE = 30;
const LONGEST_FIX = 3;

/** Only a condition or a calculation is wrong in itself. Data, and a plain call, are right or wrong for their place. */
const LOGIC =
  /\s(==|===|!=|!==|<|<=|>|>=|&&|\|\||and|or|not|is|[-+*/%]=?)\s|^(\} )?(else ?if|elif|if|unless|while)\b/;

const withoutStrings = (line: string): string => line.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, '""');
const squeezed = (line: string): string => line.replace(/\s/g, "");

function isMended({ file, block, old, current }: Replacement): boolean {
  if (old.length < LEAST_LENGTH || block.removed > LONGEST_FIX || current.length > LONGEST_FIX) return false;
  if (file.additions! + file.deletions! > MOST_CHANGED_IN_FILE || !LOGIC.test(withoutStrings(old)))
    return false;
  const [words, now] = [new Set(wordsOf(old)), new Set(current.flatMap(wordsOf))];
  const kept = [...words].filter((word) => now.has(word)).length;
  return (
    words.size >= LEAST_WORDS &&
    4 * kept >= 3 * words.size &&
    !squeezed(current.join("")).includes(squeezed(old))
  );
}

/** Keeps the edits that could be made elsewhere as they are: no other new line has a name that they start to use. */
function selfContained(mended: Replacement[], files: ChangedFile[]): Replacement[] {
  if (mended.length === 0) return [];
  const mending = new Set(mended.flatMap(({ current }) => current));
  const others = allHunks(files.filter(({ path, generated }) => !generated && roleOf(path) === "source"))
    .flatMap(({ hunk }) => hunk.lines.filter((line) => line[0] === "+"))
    .map((line) => decode(line.slice(1)).trim())
    .filter((line) => !mending.has(line) && !isComment(line));
  const elsewhere = new Set(others.flatMap(wordsOf));
  return mended.filter(({ old, current }) =>
    current.flatMap(wordsOf).every((word) => !elsewhere.has(word) || wordsOf(old).includes(word)),
  );
}

export async function findCopies(comparison: Comparison, replacements: Replacement[]): Promise<Leftover[]> {
  const changed = await comparison.files;
  const mended = selfContained(replacements.filter(isMended), changed);
  const extensions = new Set(mended.map(({ file }) => posix.extname(file.path)));
  const wanted = new Set(mended.map(({ old }) => old));
  const isLikely = (path: string): boolean =>
    extensions.has(posix.extname(path)) && roleOf(path) === "source";
  const copies = groupBy(
    [...(await findSurvivors(comparison, [...wanted], isLikely))].flatMap(([path, lines]) =>
      lines.flatMap((text, at) => (wanted.has(text.trim()) ? { path, lines, at } : [])),
    ),
    ({ lines, at }) => lines[at]!.trim(),
  );
  const byPath = new Map(changed.map((file) => [file.path, file]));
  // An author who writes the line anew wants it so.
  const isNew = (path: string, line: number): boolean =>
    (byPath.get(path)?.hunks ?? []).some(({ blocks }) =>
      blocks.some(({ newLine, added }) => line >= newLine && line < newLine + added),
    );
  const found = mended.flatMap((replacement) => {
    const all = copies.get(replacement.old) ?? [];
    return (all.length > MOST_COPIES ? [] : all)
      .filter(
        ({ path, lines, at }) => !isNew(path, at + 1) && copiedLength(replacement, lines, at) >= LEAST_COPIED,
      )
      .map(({ path, at }) => ({ replacement, place: { path, side: "new", line: at + 1 } satisfies Place }));
  });
  return [...groupBy(found, ({ replacement }) => replacement.file).values()].map((group) => {
    const { replacement } = group[0]!;
    const places = listOf([
      ...new Map(group.map(({ place }) => [`${place.path}:${place.line}`, place])).values(),
    ]);
    const quoted = code(clip(replacement.old, MOST_QUOTED));
    const text = group.every((one) => one.replacement.old === replacement.old)
      ? say`The old line, ${quoted}, also stands at ${places}. Does it need the same edit there?`
      : say`The old lines, such as ${quoted}, also stand at ${places}. Do they need the same edit there?`;
    return { replacement, text };
  });
}

function copiedLength({ hunk, index, old }: Replacement, lines: string[], at: number): number {
  const oldLinesIn = (signed: string[]): string[] =>
    signed.filter((line) => line[0] !== "+").map((line) => decode(line.slice(1)).trim());
  const around = lines.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS + 1).map((line) => line.trim());
  return [
    ...oldLinesIn(hunk.lines.slice(0, index)).slice(-NEIGHBOURS),
    ...oldLinesIn(hunk.lines.slice(index + 1)).slice(0, NEIGHBOURS),
  ].reduce((sum, line) => sum + (around.includes(line) ? line.length : 0), old.length);
}
