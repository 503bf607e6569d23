import { clip, code, joined, list, number, type Phrase, say } from "../../phrase.js";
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

/** A label in threedot's own words, and what follows it. */
export type Labelled = [label: string, text: Phrase];

const MOST_NAMED = 6;
const MOST_TESTS_NAMED = 2;

const quoted = (name: string): Phrase => [code(clip(name, 60))];

function once(phrases: Phrase[]): Phrase[] {
  return [...new Map(phrases.map((phrase) => [JSON.stringify(phrase), phrase])).values()];
}

/** What the change does, by name, a line for each kind. Exported names come first. */
export function describeChanges(analysis: Analysis): Labelled[] {
  const files = readingOrder(analysis.files);
  const symbols = sortedBy(
    files
      .flatMap((file) => (roleOf(file.path) === "source" ? file.symbols : []))
      .filter(({ kind, reach }) => kind !== "test" && kind !== "suite" && reach !== "local"),
    ({ reach, kind }) => [Number(reach !== "exported"), Number(/^(field|variable|constant)$/.test(kind))],
  );
  const named = (
    test: (symbol: ChangedSymbol) => boolean,
    show = ({ label }: ChangedSymbol): Phrase => quoted(label),
  ): Phrase => list(once(symbols.filter(test).map(show)), MOST_NAMED);
  const lines: [string, Phrase | undefined][] = [
    ["Adds", named(({ change }) => change === "added")],
    ["Removes", named(({ change }) => change === "removed")],
    [
      "Renames",
      named(
        ({ change }) => change === "renamed",
        ({ oldName = "", label }) =>
          say`${quoted(label.endsWith("()") ? `${oldName}()` : oldName)} to ${quoted(label)}`,
      ),
    ],
    ["Moves", named(({ change }) => change === "moved")],
    ["Changes the signature of", named(({ signatureChanged = false }) => signatureChanged)],
    ["Tests:", describeTests(files)],
    ["Dependencies:", describeDependencies(analysis.dependencies)],
  ];
  return lines.filter((line): line is Labelled => Boolean(line[1]?.length));
}

function describeTests(files: ChangedFile[]): Phrase {
  const parts = (
    [
      ["added", "added"],
      ["removed", "removed"],
      ["skipped", "now skipped"],
    ] as const
  ).flatMap(([key, what]) => {
    const titles = files.flatMap(({ tests }) => tests[key]);
    const which = key === "added" ? [] : say` (${list(titles.map(quoted), MOST_TESTS_NAMED)})`;
    return titles.length > 0 ? [say`${number(titles.length)} ${what}${which}`] : [];
  });
  return joined(parts, ", ");
}

/** The names that changed in a file. Those of its tests are only counted. */
export function describeNames({ symbols }: ChangedFile): Phrase {
  const tests = symbols.filter(({ kind }) => kind === "test").length;
  const others = sortedBy(
    symbols.filter(({ kind }) => kind !== "test" && kind !== "suite"),
    ({ reach }) => [Number(reach === "local"), Number(reach !== "exported")],
  );
  const names = once(others.map(({ label }) => quoted(label)));
  const shown = names.length > 3 ? [...names.slice(0, 2), [`${number(names.length - 2)} more`]] : names;
  return joined(
    [...shown, ...(tests > 0 ? [[`${number(tests)} ${tests === 1 ? "test" : "tests"}`]] : [])],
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
