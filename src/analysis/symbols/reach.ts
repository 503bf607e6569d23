import { changedLines } from "../../git/patch.js";
import type { ChangedFile, ChangedSymbol } from "../../report/model.js";
import { headOf } from "../../syntax/names/references.js";
import { type Declaration, declarationAt, isCallable, isLocal, isValue } from "../../syntax/outline.js";
import type { Version } from "../change/versions.js";
import { memoize } from "../../memoize.js";

/** Code outside its file, or its package, is meant to use it. */
function isExported(declaration: Declaration): boolean {
  const { source, shortName, parent } = declaration;
  // By custom or by rule, these marks make a name private.
  if (/^[_#]/.test(shortName) || (parent && parent.kind !== "impl" && !isExported(parent))) return false;
  return source.language.isExported?.(headOf(declaration), declaration) ?? false;
}

/** In Rust's `mod tests`, say. */
export function isTestCode(declaration: Declaration | undefined): boolean {
  if (!declaration) return false;
  const { kind, shortName, parent } = declaration;
  if (kind === "suite" || (kind === "module" && /(^|_)tests?$/.test(shortName))) return true;
  return isTestCode(parent);
}

export function reachOf(declaration: Declaration): NonNullable<ChangedSymbol["reach"]> {
  const { parent, node, source } = declaration;
  // As in `const View = memo(() => { … })`.
  const isInClosure =
    parent &&
    isValue(parent) &&
    node.around(({ type }) => source.language.names?.functions.has(type) ?? false);
  if (isInClosure || isLocal(declaration) || isTestCode(declaration)) return "local";
  return isExported(declaration) ? "exported" : "internal";
}

/** By side, the words on a file's changed lines. */
export const changedWords = memoize((file: ChangedFile) => {
  const lines = file.hunks.flatMap(changedLines);
  const wordsOn = (sign: string): Set<string> =>
    new Set(lines.flatMap((line) => (line[0] === sign && line.match(/[\w$]+/g)) || []));
  return { old: wordsOn("-"), new: wordsOn("+") };
});

/**
 * The other side's changed lines have the name where a declaration could stand. It may be declared there in a way that
 * the outline does not know: by `export { name } from`, `attr_reader :name` or a macro.
 */
export function mayBeRestated({ other }: Version, { shortName, owner }: Declaration): boolean {
  if (!other) return false;
  const { source } = other;
  return source.offsetsOf(shortName).some((at) => {
    const line = source.lineOf(at);
    if (!other.blockAt(line) || /^\s*(\/[/*]|\*|# )/.test(source.line(line))) return false;
    const around = declarationAt(source, at);
    if (around && isCallable(around)) {
      const isAssigned = /^\s*(self|this)\.$/.test(source.text.slice(source.offsetOf(line), at));
      return isAssigned && around.owner === owner;
    }
    return source.text[at - 1] !== "." && around?.name === owner;
  });
}
