// The first lines of a summary: what kind of change this is, and what a reviewer must not miss.
import { clipAtWord, code, count, list, type Phrase, say } from "../../phrase.js";
import { type Kind, kindOf } from "../../report/kind.js";
import type { Analysis } from "../../report/model.js";
import { readingOrder } from "../../report/ranking.js";

/** A sentence, whose start may be stressed. */
export type Sentence = [stressed: string, rest: Phrase];

/** Enough to tell what was lost. The list of hunks has them all. */
const MOST_TESTS_NAMED = 12;
/** In characters. Titles that are whole sentences fill it sooner than names do. */
const ROOM_FOR_TESTS = 400;
const LONGEST_TITLE = 80;

/** "53 tests go from `a` to `b`", if tests are most of what moves. */
export function describeMovedTests(analysis: Analysis): Phrase | undefined {
  const { files } = analysis;
  const from = files.flatMap(({ tests }) => tests.movedFrom);
  const others = files.flatMap(({ symbols }) =>
    symbols.filter(({ change, kind }) => change === "moved" && kind !== "test"),
  );
  if (from.length <= others.length || kindOf(analysis)?.name !== "move") return undefined;
  const to = files.flatMap(({ path, tests }) => (tests.movedFrom.length > 0 ? path : []));
  const place = ([first, ...more]: string[]): Phrase =>
    more.length === 0 ? [code(first!)] : [count(more.length + 1, "file")];
  return say`${count(from.length, "test goes", "tests go")} from ${place([...new Set(from)])} to ${place(to)}`;
}

function isRename({ files, repeatedEdits }: Analysis): boolean {
  const renamed = files.flatMap(({ symbols }) => symbols.filter(({ change }) => change === "renamed"));
  const lastWord = (name: string): string => /[\w$]*(?=\W*$)/.exec(name)![0];
  const oldNames = new Set(renamed.map(({ oldName = "" }) => lastWord(oldName)));
  return repeatedEdits.every((edit) =>
    edit.some((part) => typeof part === "object" && "code" in part && oldNames.has(lastWord(part.code))),
  );
}

function describeKind(analysis: Analysis, { name, isAll }: Kind): Phrase | undefined {
  const extent = isAll ? "Only" : "Mostly";
  switch (name) {
    case "dependencies":
    case "tests":
      return say`Only ${name} change.`;
    case "formatting":
      return say`${extent} formatting.`;
    case "imports":
      return isAll ? ["Only imports change."] : ["Mostly changes to imports."];
    case "import-order":
      // The headline tells when that is all.
      return isAll ? undefined : ["Mostly imports that are reordered."];
    case "move": {
      const tests = describeMovedTests(analysis);
      return say`${extent} a move${tests ? say`: ${tests}` : []}.`;
    }
    case "files-move": {
      const moved = analysis.files.filter(({ status }) => status === "R").length;
      return say`${extent} a move: ${count(moved, "file has a new path", "files have new paths")}.`;
    }
    case "repeated": {
      const isOne = analysis.repeatedEdits.length === 1;
      const [one, many] = isRename(analysis)
        ? ["a rename", "renames"]
        : ["one repeated edit", "repeated edits"];
      return say`${extent} ${isOne ? one : many}.`;
    }
  }
}

function nameTests(titles: string[], what: string): Sentence | undefined {
  if (titles.length === 0) return undefined;
  const shown = titles.map((title) => clipAtWord(title, LONGEST_TITLE));
  let room = ROOM_FOR_TESTS;
  const fit = shown.slice(0, MOST_TESTS_NAMED).filter(({ length }) => (room -= length) >= 0).length;
  return [`${count(titles.length, "test is", "tests are")} ${what}:`, say`${list(shown.map(code), fit)}.`];
}

export function describeLead(analysis: Analysis): Sentence[] {
  const files = readingOrder(analysis.files);
  const kind = kindOf(analysis);
  const opening = kind && describeKind(analysis, kind);
  // A new test may well be the successor of one that is gone.
  const mayBeRewritten = files.some(({ tests }) => tests.added.length > 0);
  const sentences: (Sentence | false | undefined)[] = [
    opening && ["", opening],
    nameTests(
      files.flatMap(({ tests }) => tests.gone),
      mayBeRewritten ? "gone or rewritten" : "gone",
    ),
    nameTests(
      files.flatMap(({ tests }) => tests.skipped),
      "now skipped",
    ),
    !kind && files.some(({ untested }) => untested) && ["", ["No test changed."]],
  ];
  return sentences.filter((sentence) => Array.isArray(sentence));
}
