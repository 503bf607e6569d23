import { decode, type FilePatch, linesOf, originalPath } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import { number, type Place } from "../../phrase.js";
import { languageOf, kinOfCode } from "../../syntax/languages/index.js";
import { namesOn } from "../../syntax/names/bindings.js";
import { targetsOf } from "../../syntax/names/references.js";
import { pairDeclarations } from "../matching/index.js";
import type { Pairs } from "../matching/pairs.js";
import { readerOf } from "../change/reader.js";
import { parseChange, type ParsedChange, type Version } from "../change/versions.js";
import { type Comparison, shared } from "../comparison.js";
import { toChangedFiles } from "../files/changed-files.js";
import { baseChanges, basePatch } from "../history/base-side.js";
import { declaresOneOf } from "./base-filter.js";
import { addedWords } from "./gone/patch-words.js";

/** In characters. A name is declared near the start of its line, and the patterns are slow on a long one. */
const LONGEST_LINE = 300;

/** What the head, or the base, has done since the merge base. */
export interface Side {
  tip: string;
  isHead: boolean;
  files: FilePatch[];
  /** Of the base, only the files that may matter to the head are parsed. */
  change: ParsedChange;
  pairs: Pairs;
}

export const headSide = shared(async (comparison): Promise<Side> => {
  const [files, change, pairs] = await Promise.all([
    comparison.files,
    parseChange(comparison),
    pairDeclarations(comparison),
  ]);
  return { tip: comparison.head.oid, isHead: true, files, change, pairs };
});

export const baseSide = shared(async (comparison): Promise<Side> => {
  const { base } = comparison;
  const [head, all, changed] = await Promise.all([
    headSide(comparison),
    baseChanges(comparison),
    basePatch(comparison),
  ]);
  const ours = new Set(head.files.map(originalPath));
  const mayDeclare = declaresOneOf(changed.length > 0 ? namesAddedBy(head) : new Map<string, Set<string>>());
  const relevant = changed.filter((file) => ours.has(originalPath(file)) || mayDeclare(file));
  const patches = new Map(changed.map((file) => [file.path, file]));
  const files = [...all.values()].map((file) => patches.get(file.path) ?? file);
  return parsedIn(comparison, { tip: base.oid, isHead: false, files }, relevant);
});

/** The side, with these of its files parsed. */
async function parsedIn(
  comparison: Comparison,
  side: Omit<Side, "change" | "pairs">,
  patches: FilePatch[],
  parsed: FilePatch[] = [],
): Promise<Side> {
  if (patches.length > LIMITS.searchedFiles)
    comparison.partial.add(
      side.isHead
        ? `Only ${number(LIMITS.searchedFiles)} of the files that this branch changed were checked for names that the base uses.`
        : `Only ${number(LIMITS.searchedFiles)} of the files that the base changed were checked for names that this branch uses.`,
    );
  const files = Promise.resolve(
    toChangedFiles([...patches.slice(0, LIMITS.searchedFiles), ...parsed], () => false),
  );
  const head = side.isHead ? comparison.head : comparison.base;
  const mirrored: Comparison = { ...comparison, head, files, isContested: true };
  const [change, pairs] = await Promise.all([parseChange(mirrored), pairDeclarations(mirrored)]);
  return { ...side, change, pairs };
}

/** The side if it has these files parsed, or else one that has just these. */
export async function narrowedTo(comparison: Comparison, side: Side, files: FilePatch[]): Promise<Side> {
  const parsed = new Set([...side.change.files.keys()].map(({ path }) => path));
  return files.every(({ path }) => parsed.has(path)) ? side : parsedIn(comparison, side, files);
}

/** Adds those files that were past the report's limit, and that change a declaration whose name the base adds. */
export async function withContestedFiles(comparison: Comparison, head: Side, base: Side): Promise<Side> {
  const skipped = head.files.filter(({ path }) => readerOf(comparison).whySkipped(path)?.endsWith("in all"));
  const contested = skipped.filter((file) => {
    const kin = kinOfCode(originalPath(file));
    if (!kin) return false;
    const added = addedWords(base.files)(kin);
    const { pattern } = languageOf(originalPath(file))!.uses?.declarationLine ?? {};
    return (
      patchAt(base, file.path) !== undefined ||
      linesOf([file]).some(
        (line) => line[0] === "-" && added.has(pattern?.exec(line.slice(1, LONGEST_LINE))?.[1] ?? ""),
      )
    );
  });
  return contested.length > 0 ? parsedIn(comparison, head, contested, [...head.change.files.keys()]) : head;
}

/** The names on the head's added lines that may be declared in another file, each with words of where. */
function namesAddedBy({ change }: Side): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  for (const version of change.current.values()) {
    const { source } = version;
    for (const node of source.language.uses
      ? namesOn(source, (line) => version.blockAt(line) !== undefined)
      : []) {
      const targets = targetsOf(source, node);
      if (targets.length === 0 && source.language.names!.isVariable(node)) continue;
      const words = names.get(node.text) ?? new Set<string>();
      for (const target of targets) for (const word of target.split("/")) words.add(word);
      names.set(node.text, words);
    }
  }
  return names;
}

const patchesByPath = memoize(({ files }: Side) => new Map(files.map((file) => [file.path, file])));
const versionsByPlace = memoize(
  ({ change }: Side) =>
    new Map([...change.versions.values()].map((one) => [`${one.side} ${one.source.path}`, one])),
);

export const patchAt = (side: Side, path: string): FilePatch | undefined => patchesByPath(side).get(path);
export const versionAt = (side: Side, place: Place): Version | undefined =>
  versionsByPlace(side).get(`${place.side} ${place.path}`);

const addedLines = memoize(({ hunks }: FilePatch) => {
  const numbers = new Map<string, number[]>();
  for (const { lines, newStart } of hunks) {
    for (const [at, line] of lines.filter((one) => one[0] !== "-").entries()) {
      const text = line[0] === "+" && decode(line.slice(1)).trim();
      if (text) (numbers.get(text) ?? numbers.set(text, []).get(text)!).push(newStart + at);
    }
  }
  return numbers;
});

/** Where a side adds a line with this text to a file: of several, the nearest to `near`. */
export function addedLineOf(side: Side, path: string, text: string, near = 0): number | undefined {
  const file = patchAt(side, path);
  return (
    file &&
    addedLines(file)
      .get(text.trim())
      ?.reduce((one, other) => (Math.abs(other - near) < Math.abs(one - near) ? other : one))
  );
}
