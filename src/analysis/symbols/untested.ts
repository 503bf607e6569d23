import { changedLines, originalPath } from "../../git/patch.js";
import { type ChangedFile, MARK } from "../../report/model.js";
import { roleOf } from "../../report/roles.js";
import { languageOf } from "../../syntax/languages/index.js";
import { declarationAt, declarationsOf, isCallable, isValue } from "../../syntax/outline.js";
import { filesOf } from "../change/search.js";
import { parseChange, type Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { isTestCode } from "./reach.js";

/** Wider than the role of a path, as a doubt is enough to say nothing. */
const TEST_PATH = /(?<!la|con)test|spec(?!i)|e2e|snap|golden|fixture|stories|\.feature$/i;
/** Also tests that no outline shows: in a macro, a comment or a language with no grammar. */
const TEST_LINE = /(?<![a-z])(test|Test|assert|Assert)|\bexpect\(.*\)\.to|>>> |^.\s*\/\/[/!] .*(```|;\s*$)/;
const COMMENT = /^.\s*(\/[/*]|\*|#|$)/;

const mayHoldTest = (file: ChangedFile): boolean =>
  [file.path, originalPath(file)].some((path) => roleOf(path) === "tests" || TEST_PATH.test(path)) ||
  (roleOf(file.path) === "source" &&
    !file.generated &&
    ((file.hunks.length === 0 && Boolean(file.additions || file.deletions)) ||
      file.hunks.some((hunk) => changedLines(hunk).some((line) => TEST_LINE.test(line)))));

function touchesTest(version: Version): boolean {
  const { source } = version;
  return version.blocks.some(({ block }) => {
    const around = declarationAt(source, source.offsetOf(version.span(block)[0]));
    return around?.kind === "test" || isTestCode(around);
  });
}

/** In changed lines of code. Nobody asks where the test is for less. */
const LEAST_LOGIC = 20;

const changesLogic = ({ path, symbols }: ChangedFile): boolean =>
  roleOf(path) === "source" &&
  symbols.some(
    (one) => (one.change === "added" && !isValue(one)) || (one.change === "changed" && isCallable(one)),
  );

const codeToRead = ({ hunks }: ChangedFile): string[] =>
  hunks.flatMap(({ lines, marks }) =>
    lines.filter(
      (line, at) => line[0] !== " " && marks[at] === MARK.toRead && /\w/.test(line) && !COMMENT.test(line),
    ),
  );

/** If no test changes, marks the files whose logic does, in a language that the repository has tests in. */
export async function addUntested(comparison: Comparison): Promise<void> {
  const [files, change] = await Promise.all([comparison.files, parseChange(comparison)]);
  const changed = files.filter(changesLogic);
  if (
    changed.flatMap(codeToRead).length < LEAST_LOGIC ||
    files.some(mayHoldTest) ||
    [...change.versions.values()].some(touchesTest)
  )
    return;
  const [before, after] = await Promise.all([
    filesOf(comparison, comparison.from),
    filesOf(comparison, comparison.head.oid),
  ]);
  const listed = new Set(files.flatMap((file) => [file.path, originalPath(file)]));
  const paths = [...before.keys(), ...after.keys()];
  // The user's paths may have narrowed the files, and left the tests out.
  if (paths.some((path) => !listed.has(path) && before.get(path) !== after.get(path))) return;
  const tested = new Set(paths.map((path) => roleOf(path) === "tests" && languageOf(path)?.family));
  for (const file of changed) {
    const source = change.current.get(file.path)?.source;
    if (source && (tested.has(source.language.family) || declarationsOf(source).some(isTestCode)))
      file.untested = true;
  }
}
