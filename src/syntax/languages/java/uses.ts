import { setOf } from "../../language.js";
import { addressOf, declarationByName } from "../../names/references.js";
import type { UseRules } from "../../names/use-rules.js";
import {
  classHeadHas,
  DECLARATION_LINE,
  hasWildcard,
  inheritsIf,
  isNoVariable,
  never,
  noLongerFits,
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

export const uses: UseRules = {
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
  isGuarded: never,
  breaksCall: noLongerFits,
  hidesParameters: never,
  countArguments: partsOf("argument_list"),
  hasSupertypes,
  mayInherit: inheritsIf(hasSupertypes),
  // Lombok writes members, and a record has a method and a field for each of its components.
  maySupply: ({ isMember, declaration, occurrences }) =>
    isMember &&
    (declaration.source.text.includes("lombok") ||
      occurrences.some(({ node }) => node.parent!.parent?.role === "record_declaration.parameters")),
  mayExport: never,
  // A superclass may have a field of a removed variable's name.
  mayReplace: (source, { isImport, newName }) =>
    isImport ? hasWildcard(source) : !newName && DERIVES.test(source.text),
  declaringWords: "interface|class|enum|var",
  callsNeedImports: true,
  // Fields are kept apart from methods, and overloads by their types.
  duplicateKey: ({ kind, parameters }) =>
    kind === "interface"
      ? undefined
      : `${kind === "field"} ${parameters?.parts.map((part) => (part.get("type") ?? part).text).join()}`,
  declarationLine: DECLARATION_LINE,
};
