import { type Import, setOf } from "../../language.js";
import { importsNamed } from "../../names/bindings.js";
import { addressOf, declarationByName, headOf, inModule, isConstructor } from "../../names/references.js";
import type { LostName, UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { CLASS_USES, plainTypeOfValue } from "../shared/classes.js";
import type { Source } from "../../source.js";
import {
  classHeadHas,
  DECLARATION_LINE,
  hasWildcard,
  inheritsIf,
  isNoVariable,
  never,
  partsOf,
} from "../shared/uses.js";

export const BUILT_INS =
  setOf(`Object String StringBuilder CharSequence Boolean Byte Character Short Integer Long Float Double
  Number Void Math System Class Enum Thread Runnable Iterable Comparable AutoCloseable Throwable Error Exception
  RuntimeException IllegalArgumentException IllegalStateException NullPointerException
  UnsupportedOperationException Override Deprecated SuppressWarnings FunctionalInterface`);
const LOOSE_BINDERS = setOf("type_pattern. record_pattern_component. annotation_type_declaration.name");
const DERIVES = /\b(extends|implements)\b/;

const hasSupertypes = classHeadHas(DERIVES);

const topPackageOf = (address: string): string => /\/[^/]*\/[^/]*/.exec(address)?.[0] ?? address;

/** A superclass may have a field or a nested class of that name, and two packages need no import. */
function mayReplace(source: Source, { name, isImport, newName, before }: LostName): boolean {
  if (!isImport) return !newName && DERIVES.test(source.text);
  const needsNone = ({ target }: Import): boolean =>
    target === inModule(source, name) ||
    target.endsWith(`java/lang/${name}`) ||
    (/\/[A-Z]\w*\/\w+$/.test(target) && DERIVES.test(source.text));
  return hasWildcard(source) || importsNamed(before, name).some(needsNone);
}

/** The type beside a declared name, unless it is `var`, or brackets after the name make an array of it. */
function writtenType({ field, parent }: Node): Node | undefined {
  const holder = parent!.type === "variable_declarator" ? parent!.parent! : parent!;
  const type = field === "name" && !parent!.get("dimensions") ? holder.get("type") : undefined;
  return type?.text === "var" ? undefined : type;
}

function typedBy(node: Node): Node | undefined {
  if (node.type === "parenthesized_expression" || node.type === "generic_type") return node.parts[0];
  if (/^(object_creation|cast)_expression$/.test(node.type))
    return node.child("class_body") ? undefined : node.get("type");
  return (
    writtenType(node) ?? (node.role === "variable_declarator.name" ? node.parent!.get("value") : undefined)
  );
}

export const uses: UseRules = {
  ...CLASS_USES,
  // A build may write the project's own classes into each package, as Android's does with `R`.
  mayBeGenerated: (source, { name, target }, paths) => {
    const file = `/${/^\/?(.*?\/[A-Z]\w*)/.exec(target)?.[1]}`;
    return (
      topPackageOf(target) === topPackageOf(inModule(source, name)) &&
      !paths.some((path) => `/${path}`.replace(/\.(java|kt)$/, "").endsWith(file))
    );
  },
  isBuiltIn: (name) => BUILT_INS.has(name),
  // The constants of an enum need no import there.
  isLabel: ({ role }) => role === "switch_label.",
  mayBind: ({ node }) => node.type === "identifier" && LOOSE_BINDERS.has(node.role),
  cannotMean({ source, node }) {
    const declaration = declarationByName(source).get(node);
    return declaration && addressOf(declaration) ? never : isNoVariable(node);
  },
  isLibraryMember: (_use, targets) =>
    targets.length > 0 && targets.every((target) => /^(:|\/javax?\/)/.test(target)),
  // Lombok writes constructors.
  hidesParameters: (one) =>
    isConstructor(one) && /@(\w+ArgsConstructor|Data|Value)\b/.test(headOf(one.parent!)),
  typedBy,
  typeOfArgument: (use) => plainTypeOfValue(use, writtenType),
  countArguments: partsOf("argument_list"),
  hasSupertypes,
  mayInherit: inheritsIf(hasSupertypes),
  // Lombok writes members, and a record has a method and a field for each of its components.
  maySupply: ({ isMember, declaration, occurrences }) =>
    isMember &&
    (declaration.source.text.includes("lombok") ||
      occurrences.some(({ node }) => node.parent!.parent?.role === "record_declaration.parameters")),
  mayReplace,
  declaringWords: "interface|class|enum|var",
  importClashes: ({ path }) => (path.parent!.child("static") ? undefined : "if-different"),
  // Fields are kept apart from methods, and overloads by their types.
  duplicateKey: ({ kind, parameters }) =>
    `${kind === "field" || kind === "constant"} ${parameters?.parts.map((part) => (part.get("type") ?? part).text).join()}`,
  declarationLine: DECLARATION_LINE,
};
