import { type FilePatch, originalPath } from "../../../git/patch.js";
import { groupBy } from "../../../group-by.js";
import { LIMITS } from "../../../limits.js";
import { memoize } from "../../../memoize.js";
import { number } from "../../../phrase.js";
import { languageOf } from "../../../syntax/languages/index.js";
import { type Member, type Shape, shapesOf } from "../../../syntax/requirements.js";
import type { Source } from "../../../syntax/source.js";
import { readerOf } from "../../change/reader.js";
import { holdersOf } from "../../change/search.js";
import type { Comparison } from "../../comparison.js";
import type { Side } from "../side.js";
import { isDistinctive } from "../subject.js";

/** A type that asks for something else after a side's change than before it. */
export interface ChangedShape {
  file: FilePatch;
  /** The side's own version of the file. */
  source: Source;
  old: Shape;
  current: Shape;
}

/** In characters. A type is declared near the start of its line. */
const LONGEST_LINE = 300;
/** What such a type holds is often given under another name: a subtype's, a function's or a component's. */
const CONTRACT = /\b(interface|trait|abstract|enum|sealed|Protocol|ABC|BaseModel)\b|\btype \w+.*=/;

export const keyOf = ({ name, slot }: Pick<Shape, "name" | "slot">): string => `${name} ${slot ?? ""}`;

export const addedWords = memoize(
  ({ hunks }: FilePatch): Set<string> =>
    new Set(
      hunks.flatMap(({ lines }) => lines.flatMap((line) => (line[0] === "+" && line.match(/[\w$]+/g)) || [])),
    ),
);

export const filesWithRules = (side: Side): FilePatch[] =>
  side.files.filter(({ path, hunks }) => hunks.length > 0 && languageOf(path)?.requirements);

export const editedWithRules = (side: Side): FilePatch[] =>
  filesWithRules(side).filter(({ status }) => status === "M" || status === "R");

/** A test of the patch's text: it edits a type whose name, or one of whose members, the other side writes. */
function mayMatter({ path, hunks }: FilePatch, words: Set<string>): boolean {
  const { declares } = languageOf(path)!.requirements!;
  if (words.has(/([\w$]+)\.\w+$/.exec(path)?.[1] ?? "")) return true;
  return hunks.some(({ section, lines }) => {
    const text = [section, ...lines.map((line) => line.slice(1, LONGEST_LINE))].join("\n");
    return (
      [...text.matchAll(declares)].some(([, name]) => words.has(name!)) ||
      (CONTRACT.test(text) &&
        (text.match(/(?<![\w$])[\w$]+(?=\??[(:,]|"$)/gm) ?? []).some((word) => words.has(word)))
    );
  });
}

const demandsOf = ({ members, parents = [] }: Shape): string[] => [
  ...members.map(({ kind, name, arity, isRequired }) => `${isRequired ? "!" : ""}${kind} ${name} ${arity}`),
  ...parents.map(({ path }) => `!${path.join()}`),
];

function asksOtherwise(old: Shape, current: Shape): boolean {
  const [before, after] = [new Set(demandsOf(old)), new Set(demandsOf(current))];
  return (
    [...after].some((one) => one[0] === "!" && !before.has(one)) || [...before].some((one) => !after.has(one))
  );
}

/** Those of `side` that may matter to what `user` adds. */
export async function changedShapes(comparison: Comparison, side: Side, user: Side): Promise<ChangedShape[]> {
  const edited = editedWithRules(side);
  const words = new Set(
    edited.length > 0 ? filesWithRules(user).flatMap((file) => [...addedWords(file)]) : [],
  );
  const likely = edited.filter((file) => mayMatter(file, words));
  if (likely.length > LIMITS.searchedFiles)
    comparison.partial.add(
      `Only ${number(LIMITS.searchedFiles)} changed files were checked for new requirements.`,
    );
  return shapesChangedIn(comparison, side, likely.slice(0, LIMITS.searchedFiles));
}

export async function shapesChangedIn(
  comparison: Comparison,
  side: Side,
  files: FilePatch[],
): Promise<ChangedShape[]> {
  const sources = await Promise.all(
    readerOf(comparison).load(
      files.flatMap((file) =>
        [
          { path: originalPath(file), oid: file.oldOid },
          { path: file.path, oid: file.newOid },
        ].map((blob) => (side.isHead ? blob : { ...blob, lines: [] })),
      ),
    ),
  );
  return files.flatMap((file, at) => {
    const [before, source] = [sources[2 * at], sources[2 * at + 1]];
    if (!before || !source) return [];
    const olds = new Map(shapesOf(before).map((shape) => [keyOf(shape), shape]));
    const counts = new Map<string, number>();
    for (const shape of [...shapesOf(before), ...shapesOf(source)])
      counts.set(keyOf(shape), (counts.get(keyOf(shape)) ?? 0) + 1);
    return shapesOf(source).flatMap((current) => {
      const old = counts.get(keyOf(current)) === 2 && current.name && olds.get(keyOf(current));
      return old && asksOtherwise(old, current) ? { file, source, old, current } : [];
    });
  });
}

/**
 * The new members that no library's class is likely to have: the name has several words, is no accessor's, and
 * was nowhere in the code before.
 */
export async function coinedNames(comparison: Comparison, changes: ChangedShape[]): Promise<Set<string>> {
  const words = changes
    .flatMap(({ old, current }) => lostFrom(current.members, old))
    .flatMap(({ kind, name, isRequired }) => (kind === "member" && isRequired ? name : []))
    .filter((name) => isDistinctive(name) && /^(?!(get|set|is)[A-Z_])\w+$/.test(name));
  const within = (path: string): boolean => languageOf(path)?.requirements !== undefined;
  const holders = await holdersOf(comparison, { tree: comparison.from, words, within });
  return new Set(words.filter((word) => holders?.get(word)!.length === 0));
}

/** Those of the members whose names the shape does not have. */
export const lostFrom = (members: Member[], shape: Shape): Member[] =>
  members.filter(({ name }) => !shape.members.some((one) => one.name === name));

/** Code that such a change can break has every word of one of these lists. */
export function signsOf({ old, current }: ChangedShape): string[][] {
  const required = old.members.filter(({ isRequired }) => isRequired);
  const given =
    required.length > 0
      ? [...groupBy(required, ({ kind }) => kind).values()]
      : old.members.filter(({ kind }) => kind === "member").map((one) => [one]);
  const lost = lostFrom(old.members, current).map((one) => [one]);
  return [[old], ...lost, ...given].map((all) => all.map(({ name }) => name));
}
