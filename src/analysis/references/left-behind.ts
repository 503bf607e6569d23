import { addedLines, decode, type FilePatch, removedLines } from "../../git/patch.js";
import { roleOf } from "../../report/roles.js";
import { bindingAt, importAt, resolve, type Use } from "../../syntax/names/bindings.js";
import { declarationByName, receiverOf, targetsOf } from "../../syntax/names/references.js";
import { anyOf, type Source } from "../../syntax/source.js";
import type { BreakingChange } from "./breaking-change.js";
import type { SearchedFiles } from "./searched-files.js";
import { patchAt, type Side } from "./side.js";

// A branch was most likely built by its author. A use that seems broken in it is therefore more often a gap in
// what the resolver sees than a mistake, and needs more evidence than one that only a merge breaks.

/** Code that is never built, or is built against another version. */
export const NOT_BUILT =
  /(^|\/)_*(testdata|fixtures?|templates?|samples?|vendor|third[-_]party|archived?)_*\//;

/** Of the uses that a change of the head seems to break, those that it surely does. */
export function leftBehind(head: Side, files: SearchedFiles, cause: BreakingChange, uses: Use[]): Use[] {
  const isBuilt = ({ source: { path } }: Use): boolean =>
    path === cause.at.path || (roleOf(path) !== "docs" && !NOT_BUILT.test(path));
  const sure = uses.filter(
    (use) =>
      isBuilt(use) && !use.source.language.uses!.isConditional?.(use) && (cause.isSure?.(use, files) ?? true),
  );
  const needsName = cause.kind !== "declaration" || cause.isGone;
  return sure.length > 0 && needsName && (isNowGenerated(head, cause) || isWrittenAgain(head, cause))
    ? []
    : sure;
}

/** A deleted file may have left only the repository. */
const isNowGenerated = (head: Side, { at }: BreakingChange): boolean =>
  patchAt(head, at.path)?.status === "D" &&
  head.files.some(({ path, additions }) => path.endsWith(".gitignore") && Boolean(additions));

/**
 * An added line, in a file of any kind, has the name in a way that is not understood. That may be its new
 * declaration: in a macro, in another language, or in the input of a generator.
 */
function isWrittenAgain(head: Side, cause: BreakingChange): boolean {
  const pattern = anyOf([cause.word]);
  const holds = (line: string): boolean => pattern.test(decode(line));
  const mayDeclare = (file: FilePatch): boolean => {
    const source = head.change.current.get(file.path)?.source;
    if (source?.language.family !== cause.language.family)
      return (
        roleOf(file.path) !== "docs" &&
        file.hunks.some(({ lines }) => lines.some((line) => line[0] === "+" && holds(line)))
      );
    return cause.kind !== "file" && isUnexplainedIn(head, source, cause, holds);
  };
  return head.files.some(
    (file) => (cause.kind !== "local" || cause.paths.includes(file.path)) && mayDeclare(file),
  );
}

function isUnexplainedIn(
  head: Side,
  source: Source,
  { word, at, kind }: BreakingChange,
  holds: (line: string) => boolean,
): boolean {
  const version = head.change.current.get(source.path)!;
  const { names, uses } = source.language;
  return source.offsetsOf(word).some((offset) => {
    const [changed, node] = [version.blockAt(source.lineOf(offset)), source.tree.nodeAt(offset)];
    if (!changed || node.isComment || node.parent?.isComment) return false;
    if (node.around(({ type }) => type === "ERROR") || uses!.isInMacro?.(node)) return true;
    const isUnderstood =
      node.text !== word ||
      declarationByName(source).has(node) ||
      importAt(source, node) ||
      (names!.isVariable(node) && (bindingAt(names!, node) || resolve(source, node))) ||
      (receiverOf(source, node) && (kind === "local" || targetsOf(source, node).length > 0));
    if (isUnderstood) return false;
    // A use that was there before may stay on a line that is edited.
    const { hunk, block } = changed;
    const declares =
      at.side === "old" &&
      at.path === version.other?.source.path &&
      version.other.blockAt(at.line)?.block === block;
    return (
      addedLines(hunk, block).filter(holds).length >
      removedLines(hunk, block).filter(holds).length - Number(declares)
    );
  });
}
