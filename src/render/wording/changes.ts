import { sizeOf } from "../../git/diff.js";
import { groupBy } from "../../group-by.js";
import { clipAtWord, code, count, joined, list, number, type Phrase, say, size } from "../../phrase.js";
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
import { isValue } from "../../syntax/outline.js";
import { describeDependencies } from "./dependencies.js";
import { describeMovedTests } from "./lead.js";

/** A label in threedot's own words, and what follows it. */
export type Labelled = [label: string, text: Phrase];

const MOST_NAMED = 6;
const MOST_TESTS_NAMED = 3;

const MOST_PATHS_NAMED = 2;
const LONGEST_NAME = 70;

/** A long name loses its owners before any of its own letters. */
function quoted(name: string): Phrase {
  const isTooLong = name.length > LONGEST_NAME && !name.includes(" ");
  return [code(clipAtWord(isTooLong ? name.replace(/^.*\.(?=.)/, "") : name, LONGEST_NAME))];
}

/** Not a test, the module that holds tests, or a name that every file has. */
const isWorthNaming = ({ name, kind, reach }: ChangedSymbol): boolean =>
  kind !== "test" &&
  kind !== "suite" &&
  !(kind === "module" && reach === "local") &&
  name !== "module.exports";

function once(phrases: Phrase[]): Phrase[] {
  return [...new Map(phrases.map((phrase) => [JSON.stringify(phrase), phrase])).values()];
}

const oldLabelOf = ({ oldName = "", label }: ChangedSymbol): string =>
  label.endsWith("()") ? `${oldName}()` : oldName;

const VERBS = ["Removes", "Renames", "Adds", "Changes the signature of", "Moves"] as const;
type Verb = (typeof VERBS)[number];

function verbOf({ change, kind, callersNotice, inDoubt }: ChangedSymbol): Verb | undefined {
  // A field of the same name in another type is weak evidence of a move.
  if (inDoubt || (change === "moved" && kind === "field")) return undefined;
  if (change === "moved" || change === "changed")
    return callersNotice ? "Changes the signature of" : change === "moved" ? "Moves" : undefined;
  return ({ added: "Adds", removed: "Removes", renamed: "Renames" } as const)[change];
}

/** When one of two like declarations goes, the other can seem to move to its place. */
const mayBeMerged = (one: ChangedSymbol, { symbols }: ChangedFile): boolean =>
  one.change === "moved" &&
  !one.oldPath &&
  !one.oldName &&
  !one.callersNotice &&
  symbols.some(({ change, kind }) => change === "removed" && kind === one.kind);

/** The symbols under each verb, public ones first. A name is under one verb at most. */
function symbolsByVerb(files: ChangedFile[]): Map<Verb, ChangedSymbol[]> {
  const symbols = sortedBy(
    files
      .flatMap((file) =>
        roleOf(file.path) === "source" ? file.symbols.filter((one) => !mayBeMerged(one, file)) : [],
      )
      .filter((one) => isWorthNaming(one) && one.reach !== "local"),
    (one) => [
      // What is new is best told by what can be called.
      Number(
        one.change === "added" &&
          (isValue(one) || (one.reach !== "exported" && /^(type|interface)$/.test(one.kind))),
      ),
      Number(one.reach !== "exported"),
      Number(isValue(one)),
      Number(one.change === "added" && /^(type|interface)$/.test(one.kind)),
    ],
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

/** "3 Elixir files and parts of 1 C file", or the paths of a few. */
function describeUnanalysed(files: ChangedFile[]): Phrase {
  const skipped = files.filter(({ unanalysed }) => unanalysed);
  if (skipped.length <= MOST_PATHS_NAMED)
    return list(
      skipped.map(({ path, unanalysed }) => say`${unanalysed!.partly ? "parts of " : ""}${code(path)}`),
    );
  const all = skipped.map(({ unanalysed }) => unanalysed!);
  const groups = [...groupBy(all, ({ language, partly }) => `${language} ${partly}`).values()];
  return list(
    sortedBy(groups, (group) => [Number(group[0]!.partly), -group.length]).map(
      (group) => `${group[0]!.partly ? "parts of " : ""}${count(group.length, `${group[0]!.language} file`)}`,
    ),
    Infinity,
  );
}

/** The names that changed in a file. Those of its tests are only counted. */
export function describeNames({ symbols, status }: ChangedFile): Phrase {
  const tests = symbols.filter(({ kind }) => kind === "test").length;
  const others = sortedBy(symbols.filter(isWorthNaming), (one) => [
    Number(one.reach === "local"),
    Number(isValue(one)),
    Number(one.reach !== "exported"),
  ]);
  const fate = ({ change, inDoubt }: ChangedSymbol): string =>
    inDoubt || /[AD]/.test(status)
      ? ""
      : change === "removed"
        ? " (removed)"
        : change === "added"
          ? " (new)"
          : "";
  const names = once(others.map((one) => say`${quoted(one.label)}${fate(one)}`));
  const shown = names.length > 3 ? [...names.slice(0, 2), [`${number(names.length - 2)} more`]] : names;
  return joined([...shown, ...(tests > 0 ? [[count(tests, "test")]] : [])], ", ");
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
