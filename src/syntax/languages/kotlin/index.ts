import { type Declared, type Language, setOf } from "../../language.js";
import { kotlinRequirements } from "../requirements/kotlin.js";
import type { Node } from "../../node.js";
import { ascending } from "../shared/lines.js";
import { withLayout } from "./layout.js";
import { hasModifier, modifiersOf, names } from "./names.js";
import { uses } from "./uses.js";

const ATOMS = setOf("string_literal multiline_string_literal character_literal");
const KEYWORDS = setOf("class interface object fun val var typealias");
const TEST = /@(\w+\.)*(Parameterized|Repeated)?Test\b/;

const membersOf = (node: Node): Node | undefined => node.child("class_body") ?? node.child("enum_class_body");

/** It is declared in a file or in a class with a name. An `object : A {}` is part of the code around it. */
const isMember = ({ parent }: Node): boolean =>
  /^(source_file|(enum_)?class_body)$/.test(parent!.type) && parent!.parent?.type !== "object_literal";

/** `List`, for `fun <T> List<T>?.second()`. */
function receiverOf(node: Node): string | undefined {
  const type = node.child(".")?.neighbour(-1);
  const bare = type?.type === "nullable_type" ? type.parts.at(-1) : type;
  return bare?.parts.findLast((part) => part.type === "identifier")?.text;
}

function kindOfClass(node: Node): string {
  if (node.child("interface") || hasModifier(node, "annotation")) return "interface";
  return hasModifier(node, "enum") ? "enum" : "class";
}

function declaredFunction(node: Node): Declared | undefined {
  if (node.parent!.parent?.type === "object_literal") return undefined;
  const name = node.get("name");
  const isTest = modifiersOf(node).some(({ text }) => TEST.exec(text)?.index === 0);
  return {
    // A test's name in backticks is its title.
    name: isTest && name?.text.startsWith("`") ? name.text.slice(1, -1) : name,
    kind: isTest ? "test" : "function",
    owner: receiverOf(node),
    body: node.child("function_body"),
    parameters: node.child("function_value_parameters"),
  };
}

function declaredProperty(node: Node): Declared | undefined {
  if (!isMember(node)) return undefined;
  const owner = receiverOf(node);
  const isField = owner !== undefined || node.parent!.type !== "source_file";
  return {
    name: node.child("variable_declaration")?.child("identifier"),
    kind: hasModifier(node, "const") ? "constant" : isField ? "field" : "variable",
    owner,
    body: node.child("=")?.neighbour(1) ?? node.child("property_delegate") ?? node.child("getter"),
  };
}

/** The grammar can take `@Throws(A::class)` for an expression that stands before its declaration. */
const followsLooseAnnotation = (node: Node): boolean => node.neighbour(-1)?.type === "annotated_expression";

/** After annotations, it can also take `open class A {}` for a call of an infix function. */
const keywordsAsNames = (root: Node): number[] =>
  root.tree
    .find((type) => type === "infix_expression")
    .flatMap(({ parts }) => parts.filter(({ type, text }) => type === "identifier" && KEYWORDS.has(text)))
    .map(({ start }) => start);

export const kotlin: Language = {
  family: "kotlin",
  platform: "jvm",
  grammar: "@tree-sitter-grammars/tree-sitter-kotlin/tree-sitter-kotlin.wasm",
  extensions: ["kt", "kts"],
  requirements: kotlinRequirements,
  atoms: ATOMS,
  trailingCommas: setOf(
    "value_arguments function_value_parameters class_parameters collection_literal enum_class_body",
  ),
  spell: (node) => (node.children.length === 0 || ATOMS.has(node.type) ? withLayout(node) : undefined),
  unordered: ({ type, named }) => type === "import" && named,
  syntaxErrors: (root) => ascending(keywordsAsNames(root)),
  blocks: setOf("block lambda_literal"),
  lists: setOf("class_body enum_class_body when_expression value_arguments collection_literal"),
  imports: setOf("import"),
  declarations: {
    class_declaration: (node) => ({
      name: node.get("name"),
      kind: kindOfClass(node),
      body: membersOf(node),
      parameters: node.child("primary_constructor")?.child("class_parameters"),
    }),
    object_declaration: (node) => ({ name: node.get("name"), kind: "class", body: membersOf(node) }),
    companion_object: (node) => ({
      name: node.get("name") ?? "Companion",
      kind: "class",
      body: membersOf(node),
    }),
    type_alias: (node) => ({ name: node.get("type"), kind: "type", body: node.parts.at(-1) }),
    function_declaration: declaredFunction,
    secondary_constructor: (node) => ({
      name: node.child("constructor"),
      kind: "method",
      body: node.child("block"),
      parameters: node.child("function_value_parameters"),
    }),
    property_declaration: declaredProperty,
    class_parameter: (node) =>
      (node.child("val") ?? node.child("var")) && {
        name: node.child("identifier"),
        kind: "field",
        body: node.child("=")?.neighbour(1),
      },
    enum_entry: (node) => ({ name: node.child("identifier"), kind: "field", body: membersOf(node) }),
  },
  bodies: setOf("function_body class_body enum_class_body"),
  // Properties are set in order, and a local function is not known before it is declared.
  placement: (node, kind) =>
    isMember(node) && !/^(field|variable|constant)$/.test(kind) && !followsLooseAnnotation(node)
      ? "anywhere"
      : undefined,
  overloads: true,
  isExported: (_head, { node }) => !hasModifier(node, "private") && !hasModifier(node, "internal"),
  skippedTests: { head: /@(\w+\.)*(Disabled|Ignore)\b/ },
  names,
  uses,
};
