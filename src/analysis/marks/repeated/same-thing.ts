import { nodesNamed, type Use, bindingOf, isName } from "../../../syntax/names/bindings.js";
import {
  isDecorated,
  isNamedClass,
  mayBeLookedUp,
  mayBeTaken,
  mayInherit,
  meaningOfName,
  readsOwnName,
} from "../../../syntax/names/conventions.js";
import { declarationByName, declarationsNamed } from "../../../syntax/names/references.js";
import type { Node } from "../../../syntax/node.js";
import { type Declaration, isValue } from "../../../syntax/outline.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import { isCode, type Token, tokensOf } from "../../../syntax/tokens/tokens.js";

// Whether what has a new name is otherwise what it was.

/** The code that declares a variable: its parameter, or its statement without any body. */
export function declaringNodes({ source, node }: Use): Node[] {
  const { binders } = source.language.names!;
  for (let part = node; part.parent; part = part.parent) {
    if (binders[part.role])
      return part.parent.children.filter(({ field, type }) => field !== "body" && type !== ";");
    if (binders[part.parent.type]) return [part];
  }
  return [node];
}

/** The declaration, and for a variable each later assignment. */
function definitionOf(use: Use): Token[] {
  const { source, node } = use;
  const declaration = declarationByName(source).get(node);
  if (declaration && !isValue(declaration)) return tokensOf(source, declaration.extent).filter(isCode);
  const binding = bindingOf(use);
  const assignments = (binding ? nodesNamed(source, node.text, binding.scope) : [])
    .filter((other) => other !== node && /assignment\w*\.left$/.test(other.role))
    .filter((other) => bindingOf({ source, node: other }) === binding)
    .sort((one, other) => one.start - other.start);
  return [
    declaration ? [declaration.node] : declaringNodes(use),
    ...assignments.map(({ parent }) => [parent!]),
  ]
    .flatMap((nodes) => tokensOf(source, nodes))
    .filter(isCode);
}

/** Its value or body differs only by the `renames`, each of which is written "old new". */
export function keepsDefinition(sides: Sides<Use>, renames: Set<string>): boolean {
  const [old, current] = [definitionOf(sides.old), definitionOf(sides.new)];
  return (
    old.length === current.length &&
    old.every(({ text, shape, node }, at) => {
      const other = current[at]!;
      const isRenamed = node !== undefined && isName(node) && renames.has(`${text} ${other.text}`);
      return shape === other.shape && (text === other.text || isRenamed);
    })
  );
}

/** A call of it may reach another method, or another's call may reach it. */
export const hasRivals = (declaration: Declaration): boolean =>
  mayInherit(declaration) ||
  (Boolean(declaration.source.language.overloads) &&
    declarationsNamed(declaration.source, declaration.name).length > 1);

/** A field is a key in JSON or a column, and so is what a getter or a setter stands for. */
function isData({ kind, owner, shortName, parameters, parent, source }: Declaration): boolean {
  if (!owner) return false;
  if (isValue({ kind }))
    return (
      !/^[#_]/.test(shortName) &&
      (kind !== "constant" || parent?.kind === "enum" || !source.language.overloads)
    );
  const count = parameters?.parts.length;
  return Boolean(source.language.overloads) && (count === 0 ? /^(get|is)[A-Z]/ : /^set[A-Z]/).test(shortName);
}

/** Something may go by either name without writing it. */
export function nameHasMeaning(old: Declaration, current: Declaration): boolean {
  const isExported = (one: Declaration): boolean | undefined => one.source.language.isExported?.("", one);
  return (
    old.kind !== current.kind ||
    mayBeLookedUp(current) ||
    mayBeTaken(current) ||
    readsOwnName(current) ||
    // Two underscores, or a small letter in a tag, change how a name is looked up.
    old.shortName.startsWith("__") !== current.shortName.startsWith("__") ||
    (/^[a-z]/.test(current.shortName) && current.source.text.includes(`<${current.shortName}`)) ||
    meaningOfName(old) !== meaningOfName(current) ||
    (old.source.language.names!.sharesModule === true && isExported(old) === true && !isExported(current)) ||
    [old, current].some((one) => isData(one) || isDecorated(one) || isNamedClass(one) || hasRivals(one))
  );
}

/**
 * The spellings by which templates and containers know a name: `cart-item` and `cartItem` for `CartItem`.
 * Also the parts from which it may be put together: `do_` in `"do_" + verb`.
 */
export function otherSpellings(name: string): string[] {
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z\d]+/g)?.map((word) => word.toLowerCase()) ?? [];
  if (words.length < 2) return [];
  const camel = words.map((word, at) => (at > 0 ? word[0]!.toUpperCase() + word.slice(1) : word)).join("");
  const parts = [/^[^_]+_/, /_[^_]+$/].flatMap((part) => part.exec(name)?.[0] ?? []);
  return [words.join("-"), words.join("_"), camel, ...parts].filter((spelling) => spelling !== name);
}
