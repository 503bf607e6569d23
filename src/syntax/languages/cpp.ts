import { type Declared, type Language, setOf } from "../language.js";
import type { Node, Tree } from "../node.js";
import { inTheirBraces } from "./shared/braces.js";
import { c } from "./c/index.js";
import { isNotPrivate } from "./shared/common.js";
import { isMacroArguments, PRAGMAS, spellDirective, misplacedDirectives } from "./shared/directives.js";

const TEST_MACRO = /^(TYPED_)?TEST(_[FP])?$/;
/** The grammar reads `class EXPORT Name { … }` as a function. */
const MARKED_CLASS =
  /^(?:class|struct)\s+[A-Z][A-Z\d_]*(?:\([^()]*\))?\s+(?=(?!final\b)\w+\s*(final\s*)?(\{|:[^:]))/;

const isInFunction = (node: Node): boolean =>
  node.around(({ type }) => type === "compound_statement") !== undefined;

/** `Store`, given `Store<T>`. */
const bare = (name: Node | undefined): Node | undefined =>
  name?.type.startsWith("template_") ? name.get("name") : name;

/** `open` and its owner `Store`, given `Store::open`. */
function qualified(written: Node | undefined): Pick<Declared, "name" | "owner"> {
  const owners: string[] = [];
  let node = written;
  for (; node?.type === "qualified_identifier"; node = node.get("name")) {
    if (node.get("scope")) owners.push(bare(node.get("scope"))!.text);
  }
  const name = bare(node);
  const owner = owners.join(".") || undefined;
  if (!name || name.hasError || written!.hasError) return { name: undefined };
  if (name.type === "operator_cast") return { name: name.text.replace(/\s*\([^]*/, ""), owner };
  if (name.type === "operator_name") return { name: name.text.replace(/\s+(?=\W)/g, ""), owner };
  return { name: /identifier$|^destructor_name$/.test(name.type) ? name : undefined, owner };
}

function declaredBy(declarator: Node | undefined): Omit<Declared, "kind"> {
  let parameters: Node | undefined;
  let node = declarator;
  while (node?.type.endsWith("declarator")) {
    parameters = node.type === "function_declarator" ? node.get("parameters") : undefined;
    node = node.get("declarator") ?? node.parts.at(-1);
  }
  const [cast] = node?.tree.find((type) => type === "abstract_function_declarator", node) ?? [];
  return { ...qualified(node), parameters: parameters ?? cast?.get("parameters") };
}

const textOf = (name: Declared["name"]): string => (typeof name === "string" ? name : (name?.text ?? ""));

/** A function, a variable or a field, with or without a body. */
function member(node: Node): Declared | undefined {
  if (isInFunction(node) || node.parent!.type === "ERROR") return undefined;
  const marked = MARKED_CLASS.exec(node.text.slice(0, 200));
  if (marked) {
    const name = node.tree.nodeAt(node.start + marked[0].length);
    return node.type === "function_definition" ? { name, kind: "class" } : undefined;
  }
  // In `void lock() EXCLUDES(mutex)`, the grammar takes the macro for the name.
  const skipped = node.child("ERROR")?.child("function_declarator");
  const declarator =
    skipped && skipped.start < (node.get("declarator")?.start ?? 0) ? skipped : node.get("declarator");
  const head = node.children.filter(({ start }) => start <= (declarator?.start ?? 0));
  if (head.some((part) => part.hasError && part !== declarator?.parent)) return undefined;
  const declared = declaredBy(declarator);
  const name = textOf(declared.name);
  if (!declared.parameters) {
    if (node.hasError || node.type === "function_definition") return undefined;
    const body = declarator?.get("value") ?? node.get("default_value");
    return { ...declared, kind: node.type === "field_declaration" ? "field" : "variable", body };
  }
  if (node.get("type")) return /^[A-Z\d_]{4,}$/.test(name) ? undefined : { ...declared, kind: "function" };
  if (TEST_MACRO.test(name))
    return { name: declared.parameters.parts.map(({ text }) => text).join("."), kind: "test" };
  // With no return type, anything but a constructor, a destructor or a conversion is the use of a macro.
  const holder = node.around(({ type }) => type.endsWith("_specifier"));
  const owner = declared.owner?.split(".").at(-1) ?? textOf(qualified(holder?.get("name")).name);
  return name.replace("~", "") === owner || name.startsWith("operator ")
    ? { ...declared, kind: "function" }
    : undefined;
}

const tagged =
  (kind: string) =>
  (node: Node): Declared | undefined =>
    node.get("body") && node.parent!.type !== "type_definition" && !isInFunction(node)
      ? { ...qualified(node.get("name")), kind }
      : undefined;

const quotingMacros = new WeakMap<Tree, Set<string>>();

/** The file's macros that turn an argument into a string, white space included, or hand it to one that does. */
function quotingMacrosOf(tree: Tree): Set<string> {
  if (!quotingMacros.has(tree)) {
    const users = new Map<string, string[]>();
    for (const macro of tree.find((type) => type === "preproc_function_def")) {
      for (const word of macro.get("value")?.text.match(/\w+|#+/g) ?? []) {
        if (!users.has(word)) users.set(word, []);
        users.get(word)!.push(macro.get("name")?.text ?? "");
      }
    }
    const names = new Set(users.get("#"));
    for (const name of names) for (const user of users.get(name) ?? []) names.add(user);
    quotingMacros.set(tree, names);
  }
  return quotingMacros.get(tree)!;
}

function spell(node: Node): string | undefined {
  if (node.type === "argument_list" || node.type === "parameter_list")
    return quotingMacrosOf(node.tree).has(node.neighbour(-1)?.text ?? "") ? node.text : undefined;
  if (node.type !== ",") return spellDirective(node);
  // To a macro, a comma inside braces starts another argument.
  const isIdle =
    /^(initializer|enumerator)_list$/.test(node.parent!.type) &&
    node.neighbour(-1)?.named &&
    node.neighbour(1)?.type === "}" &&
    !node.around(({ type }) => type === "argument_list");
  return isIdle ? "" : undefined;
}

/** It has a family of its own, as whatever is in C's must be able to resolve names. */
export const cpp: Language = {
  family: "cpp",
  grammar: "cpp",
  extensions: ["cc", "cpp", "cxx", "hh", "hpp", "hxx"],
  atoms: new Set([...c.atoms, "raw_string_literal", "user_defined_literal"]),
  spell,
  syntaxErrors: misplacedDirectives,
  blocks: new Set([...c.blocks, "preproc_elif"]),
  lists: new Set([...c.lists, "declaration_list"]),
  imports: c.imports,
  declarations: inTheirBraces({
    function_definition: member,
    declaration: member,
    field_declaration: member,
    class_specifier: tagged("class"),
    struct_specifier: tagged("class"),
    union_specifier: tagged("type"),
    enum_specifier: tagged("enum"),
    type_definition: (node) =>
      node.hasError || isInFunction(node)
        ? undefined
        : { name: declaredBy(node.get("declarator")).name, kind: "type", body: node.get("type") },
    alias_declaration: (node) =>
      isInFunction(node) ? undefined : { name: node.get("name"), kind: "type", body: node.get("type") },
    concept_definition: (node) => ({ name: node.get("name"), kind: "type", body: node.parts.at(-1) }),
    preproc_def: c.declarations.preproc_def!,
    preproc_function_def: c.declarations.preproc_function_def!,
  }),
  wrappers: setOf("template_declaration friend_declaration"),
  // In a class, the place gives the access, the layout and the order of virtual functions.
  placement: (node) =>
    node.type.startsWith("preproc") || node.around(({ type }) => type === "field_declaration_list")
      ? undefined
      : "before-use",
  overloads: true,
  nameIn: c.nameIn,
  keepsSpacing: isMacroArguments,
  directives: PRAGMAS,
  isExported: isNotPrivate,
};
