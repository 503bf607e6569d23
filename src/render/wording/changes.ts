import { sizeOf } from "../../git/diff.js";
import { groupBy } from "../../group-by.js";
import { clip, code, count, joined, list, number, type Phrase, say, size } from "../../phrase.js";
import {
  allHunks,
  type Analysis,
  type ChangedFile,
  type ChangedSymbol,
  type FileHunk,
  type Note,
} from "../../report/model.js";
import { readingOrder, sortedBy } from "../../report/ranking.js";
import { roleOf } from "../../report/roles.js";
import { describeDependencies } from "./dependencies.js";
import { describeMovedTests } from "./lead.js";

/** A label in threedot's own words, and what follows it. */
export type Labelled = [label: string, text: Phrase];

const MOST_NAMED = 6;
const MOST_TESTS_NAMED = 3;

const quoted = (name: string): Phrase => [code(clip(name, 60))];

function once(phrases: Phrase[]): Phrase[] {
  return [...new Map(phrases.map((phrase) => [JSON.stringify(phrase), phrase])).values()];
}

const oldLabelOf = ({ oldName = "", label }: ChangedSymbol): string =>
  label.endsWith("()") ? `${oldName}()` : oldName;

const VERBS = ["Removes", "Renames", "Adds", "Changes the signature of", "Moves"] as const;
type Verb = (typeof VERBS)[number];

function verbOf({ change, kind, signatureChanged, inDoubt }: ChangedSymbol): Verb | undefined {
  // A field of the same name in another type is weak evidence of a move.
  if (inDoubt || (change === "moved" && kind === "field")) return undefined;
  if (change === "moved" || change === "changed")
    return signatureChanged ? "Changes the signature of" : change === "moved" ? "Moves" : undefined;
  return ({ added: "Adds", removed: "Removes", renamed: "Renames" } as const)[change];
}

/** The symbols under each verb, public ones first. A name is under one verb at most. */
function symbolsByVerb(files: ChangedFile[]): Map<Verb, ChangedSymbol[]> {
  const symbols = sortedBy(
    files
      .flatMap((file) => (roleOf(file.path) === "source" ? file.symbols : []))
      .filter(({ kind, reach }) => kind !== "test" && kind !== "suite" && reach !== "local"),
    ({ reach, kind }) => [Number(reach !== "exported"), Number(/^(field|variable|constant)$/.test(kind))],
  );
  const byVerb = groupBy(symbols, verbOf);
  const namesUnder = (verb: Verb): Set<string> => new Set(byVerb.get(verb)?.map(({ name }) => name));
  const [added, removed] = [namesUnder("Adds"), namesUnder("Removes")];
  const renames = byVerb.get("Renames") ?? [];
  // A name that leaves one file and turns up in another is neither new nor lost.
  const taken = new Set([
    ...[...added].filter((name) => removed.has(name)),
    ...renames.flatMap(({ name, oldName = name }) => [name, oldName]),
  ]);
  const isFirst = (key: string): boolean => !taken.has(key) && Boolean(taken.add(key));
  return new Map(
    VERBS.map((verb) => [
      verb,
      (byVerb.get(verb) ?? []).filter(({ name, oldName }) =>
        isFirst(verb === "Renames" ? `${oldName} ${name}` : name),
      ),
    ]),
  );
}

/** The labels that `describeChanges` shows, which no other line need repeat. */
export function namedIn({ files }: Analysis): Set<string> {
  const shown = [...symbolsByVerb(readingOrder(files))].flatMap(([verb, all]) =>
    all.slice(0, mostUnder(verb, all)),
  );
  return new Set(shown.map(({ label }) => label));
}

/** The renames that `describeChanges` shows, in the words of a repeated edit. */
export function renamesNamed({ files }: Analysis): string[] {
  const last = (name: string): string => name.slice(name.lastIndexOf(".") + 1);
  const shown = symbolsByVerb(readingOrder(files)).get("Renames")!.slice(0, MOST_NAMED);
  return shown.map(({ name, oldName = "" }) => `\`${last(oldName)}\` → \`${last(name)}\``);
}

/** A public name that is removed breaks someone, so more of those are shown. */
function mostUnder(verb: Verb, symbols: ChangedSymbol[]): number {
  const urgent = verb === "Removes" ? symbols.filter(({ reach }) => reach === "exported").length : 0;
  return Math.max(MOST_NAMED, Math.min(urgent, 2 * MOST_NAMED));
}

/** What the change does, by name, a line for each kind, and then what was not analysed. */
export function describeChanges(analysis: Analysis): Labelled[] {
  const files = readingOrder(analysis.files);
  const show = (symbol: ChangedSymbol): Phrase =>
    symbol.change === "renamed"
      ? say`${quoted(oldLabelOf(symbol))} to ${quoted(symbol.label)}`
      : quoted(symbol.label);
  const lines: [string, Phrase | undefined][] = [
    ...[...symbolsByVerb(files)].map(([verb, all]): Labelled => [
      verb,
      list(once(all.map(show)), mostUnder(verb, all)),
    ]),
    ["Tests:", describeTests(analysis)],
    ["Dependencies:", describeDependencies(analysis.dependencies)],
    ["Packages:", describePackages(files)],
    ["Not analysed:", describeUnanalysed(files)],
  ];
  return lines.filter((line): line is Labelled => Boolean(line[1]?.length));
}

/** What the first lines have not told. */
function describeTests(analysis: Analysis): Phrase {
  const all = (key: keyof ChangedFile["tests"]): string[] =>
    analysis.files.flatMap(({ tests }) => tests[key]);
  const [added, moved, removed] = [all("added"), all("movedFrom"), all("removed")];
  const renamed = all("renamed");
  const names = (titles: string[]): Phrase => list(once(titles.map(quoted)), MOST_TESTS_NAMED);
  const parts = [
    added.length > 0 && say`${added.length} added`,
    moved.length > 0 && !describeMovedTests(analysis) && say`${moved.length} moved between files`,
    renamed.length > 0 && say`${renamed.length} renamed (from ${names(renamed)})`,
    removed.length > 0 &&
      say`${removed.length} removed whose name or code is still found elsewhere (${names(removed)})`,
  ];
  return joined(
    parts.filter((part) => part !== false),
    ", ",
  );
}

function describePackages(files: ChangedFile[]): Phrase | undefined {
  const byPackage = groupBy(files, (file) => file.package);
  const rest = byPackage.get(undefined) ?? [];
  byPackage.delete(undefined);
  // With a file to each package, the table says the same.
  if (byPackage.size < 2 || byPackage.size === files.length - rest.length) return undefined;
  const sorted = sortedBy([...byPackage], ([, members]) => {
    const { additions, deletions } = sizeOf(members);
    return [-additions - deletions];
  });
  const others = [...sorted.splice(MOST_NAMED).flatMap(([, members]) => members), ...rest];
  return joined(
    [
      ...sorted.map(([folder, members]) => say`${code(folder!)} ${size(sizeOf(members))}`),
      ...(others.length > 0 ? [say`elsewhere ${size(sizeOf(others))}`] : []),
    ],
    " · ",
  );
}

/** "3 Elixir files and parts of 1 C file" */
function describeUnanalysed(files: ChangedFile[]): Phrase {
  const all = files.flatMap(({ unanalysed }) => unanalysed ?? []);
  const groups = [...groupBy(all, ({ language, partly }) => `${language} ${partly}`).values()];
  return list(
    sortedBy(groups, (group) => [Number(group[0]!.partly), -group.length]).map(
      (group) => `${group[0]!.partly ? "parts of " : ""}${count(group.length, `${group[0]!.language} file`)}`,
    ),
    Infinity,
  );
}

/** The names that changed in a file, but for those already `told`. Those of its tests are only counted. */
export function describeNames({ symbols }: ChangedFile, told = new Set<string>()): Phrase {
  const tests = symbols.filter(({ kind }) => kind === "test").length;
  const others = sortedBy(
    symbols.filter(({ kind, label }) => kind !== "test" && kind !== "suite" && !told.has(label)),
    ({ reach }) => [Number(reach === "local"), Number(reach !== "exported")],
  );
  const names = once(others.map(({ label }) => quoted(label)));
  const shown = names.length > 3 ? [...names.slice(0, 2), [`${number(names.length - 2)} more`]] : names;
  const also = names.length > 0 && symbols.some(({ label }) => told.has(label)) ? ["also "] : [];
  return joined(
    [
      ...shown.map((name, at) => (at === 0 ? [...also, ...name] : name)),
      ...(tests > 0 ? [[`${number(tests)} ${tests === 1 ? "test" : "tests"}`]] : []),
    ],
    ", ",
  );
}

/** A warning already tells of these. */
const TOLD_BY_WARNINGS = new Set(["conflict", "semantic-conflict", "broken-reference", "merge-edit"]);

export function findingsOf({ files }: Analysis): (FileHunk & { note: Note })[] {
  const all = allHunks(readingOrder(files)).flatMap((place) =>
    place.hunk.notes.flatMap((note) =>
      note.weight === "finding" && !TOLD_BY_WARNINGS.has(note.kind) ? { ...place, note } : [],
    ),
  );
  return [
    ...new Map(
      all.toReversed().map((one) => [`${one.file.path} ${JSON.stringify(one.note.text)}`, one]),
    ).values(),
  ].reverse();
}
