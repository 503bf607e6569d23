import { moduleOf, type Use } from "../../names/bindings.js";
import { plainType } from "../../names/plain-types.js";
import { declarationByName, headOf, isConstructor } from "../../names/references.js";
import type { GoneDeclaration, UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { type Declaration, isCallable, isValue } from "../../outline.js";
import { CLASS_USES, folderOf, namesComeLast, overloadKey, plainTypeOfValue } from "../shared/classes.js";
import { classHeadHas, inheritsIf, never, noLongerFits } from "../shared/uses.js";
import { lastName, withTypeArguments, writtenType } from "./names.js";

const GLOBAL_USING = "global using";
/** A parent, or another part of the class, may have any member. */
const IS_OPEN = /\bpartial\s|\b(class|struct|record|interface)\s[^{;]*:/;

const hasSupertypes = classHeadHas(IS_OPEN);

function typedBy(node: Node): Node | undefined {
  if (/^(parenthesized|postfix_unary|invocation)_expression$/.test(node.type)) return node.parts[0];
  if (/^(object_creation|cast)_expression$/.test(node.type)) return node.get("type");
  if (node.type === "as_expression") return node.get("right");
  if (node.type !== "identifier") return lastName(node) === node ? undefined : lastName(node);
  return writtenType(node) ?? (node.role === "variable_declarator.name" ? node.parent!.parts[1] : undefined);
}

function typeOfArgument({ source, node }: Use): string | undefined {
  const value = node.parts.at(-1) ?? node;
  const first = value.get("operator")?.type === "??" ? value.get("left")! : value;
  return /^(as|cast)_expression$/.test(first.type)
    ? plainType(typedBy(first))
    : plainTypeOfValue({ source, node: value }, writtenType);
}

/** A property often has the name of its type, so where one may be inherited, only a type's place or a static member shows a type. */
function cannotMean({ source, node }: Use): (use: Node) => boolean {
  const declaration = declarationByName(source).get(node);
  if (!declaration || isValue(declaration) || isCallable(declaration)) return never;
  const statics = new Set(
    declaration.children
      .filter((one) => /\b(static|const)\s/.test(headOf(one)))
      .map(({ shortName }) => shortName),
  );
  return (use) =>
    !(use.role === "member_access_expression.expression" && statics.has(lastName(use.parent)!.text)) &&
    !/\.(type|returns|name)$|^(base_list|type_argument_list|primary_constructor_base_type)\./.test(
      withTypeArguments(use).role,
    ) &&
    use.around(({ type, children }) => type.endsWith("_declaration") && children.some(opensClass)) !==
      undefined;
}

const opensClass = ({ type, text }: Node): boolean =>
  type === "base_list" || (type === "modifier" && text === "partial");

function maySupply({ declaration, successor, isMember, occurrences, sources }: GoneDeclaration): boolean {
  // A generator writes other parts of a class, and a record has a property for each of its parameters.
  if (isMember)
    return (
      /\bpartial\s/.test(headOf(declaration.parent ?? declaration)) ||
      occurrences.some(
        ({ node }) =>
          node.parent!.parent?.parent?.type === "record_declaration" && node.role === "parameter.name",
      )
    );
  // Any `using` may bring a library's type of that name.
  if (!successor) return true;
  const namespace = moduleOf(successor.source).slice(1).replaceAll("/", ".");
  const isGlobal = new RegExp(`${GLOBAL_USING}\\s+(global::)?${namespace.replace(/\W/g, "\\$&")}\\s*;`);
  return successor.shortName === declaration.shortName && sources.some(({ text }) => isGlobal.test(text));
}

function duplicateKey(declaration: Declaration): string | undefined {
  const { source, node, parameters, extent } = declaration;
  if (extent.some(({ children }) => children.some(({ text }) => text === "partial" || text === "file")))
    return undefined;
  const types = (isCallable(declaration) ? (parameters?.parts ?? []) : []).flatMap((part) =>
    part.type === "parameter"
      ? [part.child("modifier"), part.get("type")]
      : part.field === "type"
        ? part
        : [],
  );
  const isStaticConstructor =
    node.type === "constructor_declaration" && /\bstatic\s/.test(headOf(declaration));
  const rest = [node.child("explicit_interface_specifier"), node.child("type_parameter_list"), ...types];
  return `${folderOf(source)} ${isStaticConstructor} ${overloadKey(rest)}`;
}

export const uses: UseRules = {
  ...CLASS_USES,
  isBuiltIn: (name) => /^(value|field|args|_)$/.test(name),
  isLabel: never,
  mayBind: ({ node }) =>
    /_clause$|_designation$/.test(node.parent!.type) && node.around(isQueryOrPattern) !== undefined,
  cannotMean,
  // A struct can always be made with no arguments.
  breaksCall: (call, old, current) =>
    noLongerFits(call, old, current) &&
    (call.positional > 0 ||
      call.keywords.length > 0 ||
      !(isConstructor(old) ? old.parent! : old).node.child("struct")),
  // A `using` does not tell which of its namespaces a type is from.
  isLibraryMember: (_use, targets) => targets.length > 0,
  countArguments: ({ parts }) =>
    namesComeLast(parts, (part) => part.get("name") !== undefined) ? parts.length : undefined,
  typedBy,
  typeOfArgument,
  // The constructors are in its other parts.
  isAlias: (one) =>
    one.kind === "class" &&
    /\bpartial\s/.test(headOf(one)) &&
    !one.parameters &&
    !one.children.some(isConstructor),
  isExtension: ({ parameters }) =>
    parameters?.parts[0]?.children.some(({ text }) => text === "this") ?? false,
  hasSupertypes,
  mayInherit: inheritsIf(hasSupertypes),
  maySupply,
  // The grammar does not call a lambda's only parameter a name.
  mayReplace: (source, { name, isImport, newName }) =>
    isImport ||
    (!newName && IS_OPEN.test(source.text)) ||
    source.offsetsOf(name).some((at) => source.tree.nodeAt(at).type === "implicit_parameter"),
  declaringWords: "interface|class|struct|record|enum|var",
  isConditional: ({ node }) => node.around(({ type }) => type.startsWith("preproc_")) !== undefined,
  mayBeExternal: () => true,
  wildcardExport: GLOBAL_USING,
  importClashes: ({ path }) => (path.parent!.role === "compilation_unit." ? "always" : undefined),
  duplicateKey,
  declarationLine: {
    movesAll: /^\W*namespace\s/,
    pattern: /^\s*(?!(?:return|await|new|throw|else|var)\b)(?:[\w.?[\]]+(?:<.*>\??)? +)+(\w+)(?:<[^(]*>)?\(/,
  },
};

const isQueryOrPattern = ({ type }: Node): boolean =>
  type === "query_expression" || type.endsWith("_pattern");
