import { importsNamed, isName, nodesNamed } from "../../names/bindings.js";
import { type Call, fits, parametersOf } from "../../names/calls.js";
import { headOf, receiverOf } from "../../names/references.js";
import type { GoneDeclaration, LostName, UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { type Declaration, isCallable } from "../../outline.js";
import type { Source } from "../../source.js";
import { BUILT_INS, uses as javaUses } from "../java/uses.js";
import { CLASS_USES, folderOf, namesComeLast, overloadKey, plainTypeOfValue } from "../shared/classes.js";
import { hasWildcard, inheritsIf, never, noLongerFits } from "../shared/uses.js";
import { hasModifier, isKeyword, lastName, names, writtenType } from "./names.js";

/** These need no import, or have a namesake that needs none. */
const DEFAULT_IMPORTS =
  /^\/(kotlin(\/(annotation|collections|comparisons|io|ranges|sequences|text|jvm))?|java\/lang)\/\w+$|\/((Array)?(List|Deque)|\w*(Map|Set|Exception)|Comparator|Result|Pair)$/;

const isExtension = ({ node }: Declaration): boolean => node.child(".") !== undefined;
const hasSupertypes = ({ parent }: Declaration): boolean =>
  parent?.node.child("delegation_specifiers") !== undefined;

function typedBy(node: Node): Node | undefined {
  if (/^(parenthesized|call)_expression$/.test(node.type)) return node.parts[0];
  if (node.type === "unary_expression") return node.get("argument");
  if (node.type === "as_expression") return node.parts.at(-1);
  if (!isName(node)) return lastName(node) === node ? undefined : lastName(node);
  const property = node.parent!.type === "variable_declaration" ? node.parent!.parent! : undefined;
  return (
    writtenType(node) ??
    (property?.type === "property_declaration" ? property.child("=")?.neighbour(1) : undefined)
  );
}

/** Java sees an extension as a static method, and a default only through `@JvmOverloads`. */
function breaksCall(call: Call, old: Declaration, current: Declaration): boolean {
  if (call.language.uses === uses) return noLongerFits(call, old, current);
  const suits = (one: Declaration): boolean =>
    fits(call, one) &&
    (call.positional === 0 ||
      headOf(one).includes("JvmOverloads") ||
      call.positional >= (parametersOf(one) ?? []).filter(({ rest }) => !rest).length);
  return !isExtension(old) && !isExtension(current) && suits(old) && !suits(current);
}

/** Java calls a property by its accessors. */
function mayBeAccessor({ shortName, source: { path } }: Declaration, sources: Source[]): boolean {
  const property = /^[gs]et([A-Z]\w*)$/.exec(shortName)?.[1];
  if (!property) return false;
  const declares = new RegExp(`\\bva[lr]\\s+(is)?${property}\\b|[gs]et:JvmName`, "i");
  const home = sources.find((one) => one.path === path);
  return !home || declares.test(home.text);
}

/** A smart cast reaches the members of a subclass. */
const maySupply = ({
  declaration,
  declaration: { parent },
  isMember,
  namesakes,
  sources,
}: GoneDeclaration): boolean =>
  isMember &&
  (mayBeAccessor(declaration, sources) ||
    namesakes.some(
      (one) => parent && one.parent?.node.child("delegation_specifiers")?.text.includes(parent.shortName),
    ));

/** An implicit receiver may have any name in lower case, unless the file shows that the import was used so. */
function mayReplace(source: Source, { name, isImport, newName, before }: LostName): boolean {
  if (!isImport) return !newName;
  const wasUsedBare = nodesNamed(before, name).some((node) => names.isVariable(node));
  return (
    hasWildcard(source) ||
    /^(R|BuildConfig)$/.test(name) ||
    (/^[a-z]/.test(name) && !wasUsedBare) ||
    importsNamed(before, name).some(
      ({ target }) => DEFAULT_IMPORTS.test(target) || /\/[A-Z]\w*\/\w+$/.test(target),
    )
  );
}

function duplicateKey(declaration: Declaration): string | undefined {
  const { source, node, parameters } = declaration;
  if (
    hasModifier(node, "expect") ||
    hasModifier(node, "actual") ||
    /JvmName|HIDDEN/.test(headOf(declaration))
  )
    return undefined;
  const types = parameters?.parts.flatMap((part) => (part.type === "parameter" ? part.parts.at(-1)! : []));
  const receiver = node.child(".")?.neighbour(-1);
  const rest = [
    receiver,
    ...(isCallable(declaration) ? [node.child("type_parameters"), ...(types ?? [])] : []),
  ];
  return `${folderOf(source)} ${overloadKey(rest)}`;
}

export const uses: UseRules = {
  ...CLASS_USES,
  isBuiltIn: (name) => BUILT_INS.has(name) || name === "it" || name === "field",
  isLabel: never,
  mayBind: never,
  cannotMean: () => never,
  isLibraryMember: (use, targets) =>
    javaUses.isLibraryMember(use, targets) || isOfOtherVendor(use.source, targets),
  breaksCall,
  // `Store(path)` may call the companion.
  hidesParameters: ({ kind, node, parent, shortName }) =>
    (kind === "class" ? node : shortName === "constructor" ? parent!.node : undefined)?.text.includes(
      "fun invoke",
    ) ?? false,
  countArguments: ({ type, parts }) => {
    if (type === "annotated_lambda") return 0;
    const isPlain = !parts.some((part) => part.child("spread_expression") ?? part.text.startsWith("*"));
    return isPlain && namesComeLast(parts, (part) => part.parts.some(isKeyword)) ? parts.length : undefined;
  },
  hasTrailingLambda: ({ parent }) =>
    parent!.child("annotated_lambda") !== undefined || parent!.neighbour(1)?.type === "annotated_lambda",
  typedBy,
  typeOfArgument: ({ source, node }) =>
    plainTypeOfValue({ source, node: node.parts.at(-1) ?? node }, writtenType),
  isExtension,
  hasSupertypes,
  mayInherit: inheritsIf(hasSupertypes),
  maySupply,
  mayReplace,
  declaringWords: "interface|class|object|fun|val|var|typealias",
  // A bare name may then be an implicit receiver's, or a library's.
  isConditional: ({ source, node }) =>
    !receiverOf(source, node) &&
    (hasWildcard(source) || node.around(({ type }) => type === "lambda_literal") !== undefined),
  mayBeExternal: () => true,
  duplicateKey,
  declarationLine: {
    movesAll: /^package\s/,
    pattern: /\b(?:fun|class) +(?:<.*?> *)?(?:[\w<>?, *]+\.)*(\w+)/,
  },
};

const vendorOf = (address: string): string => address.split("/", 3).join("/");

const isOfOtherVendor = (source: Source, targets: string[]): boolean =>
  targets.length > 0 &&
  targets.every((target) => vendorOf(target) !== vendorOf(names.moduleOf(source.path, source.root)));
