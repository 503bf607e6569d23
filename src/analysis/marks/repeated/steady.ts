import { isName, nodesNamed, resolve } from "../../../syntax/names/bindings.js";
import type { Node } from "../../../syntax/node.js";
import { declarationAt } from "../../../syntax/outline.js";
import type { Source } from "../../../syntax/source.js";
import { tokensOf } from "../../../syntax/tokens/tokens.js";

// Reading one call covers another only if the argument cannot depend on what has run before it.

/** Tokens that call, store, wait or look something up. */
const ACTS = /^(\(|\+\+|--|<-|\*|&|=|new|await|yield|this|self|super)$/;
const CONSTANT = /^[A-Z]/;
/** Types of nodes whose code runs again, later or elsewhere. */
const OUT_OF_TURN = /^(for|enhanced_for|while|do|loop|defer|go|labeled|async|generator)_|comprehension$/;

/** A literal, a constant, or a parameter that is still as the caller gave it. */
export function isSteady(source: Source, argument: Node, callee: Node, isDropped: boolean): boolean {
  const names = source.language.names!;
  const around = declarationAt(source, argument.start);
  // A call from the function itself starts from other values than the rest.
  if (around?.shortName === callee.text) return false;
  const binding = isName(argument) ? resolve(source, argument) : undefined;
  if (!binding || !around?.parameters?.holds(binding.node)) return isConstant(source, argument);
  if (isDropped) return true;

  const isOutOfTurn = (node: Node): boolean =>
    node !== binding.scope &&
    binding.scope.holds(node) &&
    (names.functions.has(node.type) || OUT_OF_TURN.test(node.type));
  if (argument.around(isOutOfTurn)) return false;
  const others = nodesNamed(source, argument.text, binding.scope).filter(
    (use) => use !== argument && use !== binding.node && names.isVariable(use),
  );
  if (names.borrowed && !names.borrowed.test(binding.node.parent!.text)) return others.length === 0;
  // An earlier use may have assigned, used up or freed it, and a later one may be the check that it needs.
  return others.every(
    (use) => use.start > argument.start && use.parent!.field === "arguments" && !use.around(isOutOfTurn),
  );
}

function isConstant(source: Source, argument: Node): boolean {
  if (tokensOf(source, [argument]).some(({ text }) => ACTS.test(text))) return false;
  const written = isName(argument) ? [argument] : source.tree.find((type) => isName({ type }), argument);
  return written.every((node) => {
    const binding = source.language.names!.isVariable(node) ? resolve(source, node) : undefined;
    if (binding && binding.scope !== source.root && !binding.scope.type.endsWith("body")) return false;
    if (binding && binding.node.start > node.start) return false;
    // The module before a constant: `time` in `time.Second`.
    return CONSTANT.test(node.text) || (binding?.imported !== undefined && node.end < argument.end);
  });
}
