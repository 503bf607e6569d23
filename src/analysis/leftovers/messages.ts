// A message is reworded, and a test still expects the old words.
import { clip, code, say } from "../../phrase.js";
import { roleOf } from "../../report/roles.js";
import { anyOf } from "../../syntax/source.js";
import type { Comparison } from "../comparison.js";
import { listOf } from "../references/places.js";
import { isComment, type Leftover, MOST_QUOTED, type Replacement } from "./replacements.js";
import { findSurvivors, placesWhere } from "./survivors.js";

const STRING = /"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|`([^`]*)`|\/((?:\\.|[^/\\])+)\//g;
/** What is filled in when the program runs, and escapes. */
const PLACEHOLDER = /[$#]?\{[^}]*\}|%[\d.+#[\]-]*[a-z]|\\./gi;
/** A test often checks only a part of a message, so it is looked for by runs of so many words. */
const RUN = 3;
const LEAST_RUN_LENGTH = 12;
/** A test with so many of the message's words in a row is about that message. */
const LEAST_SHARED_WORDS = 5;
const TEST_TITLE = /^\s*(it|test|describe|context|t\.Run|test_expect_\w+)\b|^\s*"""/;

const stringsIn = (line: string): string[] =>
  Array.from(line.matchAll(STRING), (match) => match.slice(1).find((text) => text !== undefined)!);

function runsOf(message: string, length: number): string[] {
  return message.split(PLACEHOLDER).flatMap((part) => {
    const words = [...part.matchAll(/\w+/g)];
    return words.slice(length - 1).flatMap((last, at) => {
      const run = part.slice(words[at]!.index, last.index + last[0].length);
      return run.split(" ").length >= length && run.length >= LEAST_RUN_LENGTH ? run : [];
    });
  });
}

/** Some of the old words have become a placeholder, or are now joined on, so the result may be the same. */
function canGive(template: string, message: string): boolean {
  const parts = template.split(PLACEHOLDER);
  const isOpen = parts.length > message.split(PLACEHOLDER).length || template !== template.trim();
  return isOpen && parts.every((part) => message.includes(part));
}

export async function findOldMessages(comparison: Comparison, all: Replacement[]): Promise<Leftover[]> {
  const reworded = all.flatMap((replacement) => {
    const now = replacement.current.join(" ");
    return stringsIn(replacement.old).flatMap((message) => {
      const lost = runsOf(message, RUN).filter((run) => !now.includes(run));
      const successors = stringsIn(now).filter((text) => text.includes(" "));
      const isReworded = successors.length > 0 && !successors.some((text) => canGive(text, message));
      return lost.length > 0 && isReworded ? { replacement, message, lost } : [];
    });
  });
  const runs = reworded.flatMap(({ lost }) => lost);
  const tests = await findSurvivors(comparison, runs, (path) => roleOf(path) === "tests");
  const testTexts = [...tests.values()].map((lines) => lines.join("\n"));
  const expected = runs.filter((run) => testTexts.some((text) => text.includes(run)));
  // Other code may still give the old words, and be what the test is about.
  const sources = await findSurvivors(comparison, expected, (path) => roleOf(path) === "source");
  const sourceTexts = [...sources.values()].map((lines) => lines.join("\n"));

  return reworded.flatMap(({ replacement, message, lost }) => {
    const gone = lost.filter(
      (run) => expected.includes(run) && !sourceTexts.some((text) => text.includes(run)),
    );
    if (gone.length === 0) return [];
    const [pattern, long] = [anyOf(gone), runsOf(message, LEAST_SHARED_WORDS)];
    const expects = (line: string): boolean =>
      long.some((run) => line.includes(run)) ||
      stringsIn(line).some(
        (text) => pattern.test(text) && (message.includes(text) || text.includes(message)),
      );
    const places = placesWhere(
      tests,
      (line) => pattern.test(line) && !isComment(line) && !TEST_TITLE.test(line) && expects(line),
    );
    const text = say`The old wording, ${code(clip(message, MOST_QUOTED))}, is still in a test: ${listOf(places)}.`;
    return places.length > 0 ? { replacement, text } : [];
  });
}
