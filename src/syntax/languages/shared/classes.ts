import { posix } from "node:path";
import type { Names } from "../../language.js";
import { bindingOf, type Use } from "../../names/bindings.js";
import { plainType } from "../../names/plain-types.js";
import type { UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import type { Source } from "../../source.js";
import { never, noLongerFits } from "./uses.js";

// What Java, Kotlin and C# have in common: packages with dotted names, overloads and written types.

/** "/com/shop", given `com.shop`. */
export const dottedAddress = (name: Node | undefined): string =>
  `/${name?.text.replace(/\s*\.\s*/g, "/") ?? ""}`.replace(/\/$/, "");

/** For a language with scopes that no tree shows: those of implicit receivers, or of a class's other parts. */
export const PARTIAL_NAMES = {
  isPartial: true,
  conventions: { names: /^[Mm]ain$/ },
  accesses: {},
  calls: {},
  sharesModule: true,
  shorthands: new Set(),
  placeholders: undefined,
  macroBody: undefined,
} satisfies Partial<Names>;

export const CLASS_USES = {
  isGuarded: never,
  breaksCall: noLongerFits,
  hidesParameters: never,
  mayExport: never,
  callsNeedImports: true,
} satisfies Partial<UseRules>;

/** Of a literal, or of a variable, given how to find the type that is written beside its declared name. */
export function plainTypeOfValue(
  use: Use,
  writtenType: (name: Node) => Node | undefined,
): string | undefined {
  const { type, text } = use.node;
  if (/string_(literal|expression)$/.test(type)) return text.endsWith("u8") ? undefined : "string";
  if (/^(true|false)$/.test(text)) return "bool";
  if (/^\d{1,9}$/.test(text)) return "int";
  const binding = bindingOf(use);
  return binding && !binding.imported ? plainType(writtenType(binding.node)) : undefined;
}

/** With a name before a position, as in `f(a = 1, 2)`, the positions are not simply the first. */
export const namesComeLast = (parts: Node[], isNamed: (part: Node) => boolean): boolean =>
  parts.every((part, at) => at === 0 || isNamed(part) || !isNamed(parts[at - 1]!));

/** Two folders may be two projects, or two variants of one, and each may declare the same names. */
export const folderOf = ({ path }: Source): string => posix.dirname(path);

/** The types by which overloads differ, whatever their spacing. */
export const overloadKey = (parts: (Node | undefined)[]): string =>
  parts.map((part) => part?.text.replace(/\s+/g, "")).join();
