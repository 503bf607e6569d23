import { removedLines } from "../../../git/patch.js";
import { memoize } from "../../../memoize.js";
import { MARK } from "../../../report/model.js";
import { declarationAt, declarationsOf, isValue, lineOfName } from "../../../syntax/outline.js";
import { holdsLogic } from "../../../syntax/logic.js";
import type { Version } from "../../change/versions.js";
import { namesVersion, type CodeLine } from "./code-lines.js";
import type { Tracer, Undoing } from "./undoing.js";

/** Some of the lines are to be read, and are not inside a comment, a docstring or an import. */
export function isLogic({ blocks, gone, back }: Undoing, sides: { old?: Version; new?: Version }): boolean {
  const counts = ({ line, index }: CodeLine, version: Version | undefined): boolean =>
    blocks[0]!.hunk.marks[index] === MARK.toRead &&
    (!version || holdsLogic(version.source, version.source.tree.nodeAt(startOf(version, line))));
  return gone.some((line) => counts(line, sides.old)) || back.some((line) => counts(line, sides.new));
}

const startOf = ({ source }: Version, line: number): number =>
  source.offsetOf(line) + source.line(line).search(/\S/);

export const declaringLines = memoize(
  ({ source }: Version) =>
    new Set(
      declarationsOf(source)
        .filter((one) => !isValue(one))
        .map(lineOfName),
    ),
);

/** No whole declaration goes, and the commit did not create the one around the lines. */
export function leavesCodeAround(
  { blocks, gone, undone }: Undoing,
  old: Version | undefined,
  then: Tracer,
): boolean {
  const texts = blocks.flatMap(({ hunk, removed }) =>
    removed.map(({ index }) => hunk.lines[index]!.slice(1)),
  );
  // Where no grammar knows it, a definition still shows: it starts at the margin and goes on indented.
  const opensDefinition = (text: string, at: number): boolean =>
    /^(?!\s|#?if\b)/.test(text) && /^\s/.test(texts[at + 1] ?? "");
  if (texts.some(opensDefinition)) return false;
  // Settings that go with a version are a whole dependency.
  if (!old) return !blocks.some(({ hunk, block }) => removedLines(hunk, block).some(namesVersion));
  const deleted = new Set(blocks.flatMap(({ removed }) => removed.map(({ line }) => line)));
  if ([...deleted].some((line) => declaringLines(old).has(line))) return false;
  const around = declarationAt(old.source, startOf(old, gone[0]!.line));
  const createdAt = around && !deleted.has(lineOfName(around)) ? then(lineOfName(around)) : undefined;
  return !undone.some(({ added }) => added.some(({ line }) => line === createdAt));
}
