import { setOf } from "../../language.js";
import { importsNamed, nodesNamed, type Use } from "../../names/bindings.js";
import { addressOf, declarationByName, headOf } from "../../names/references.js";
import type { LostName, UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { isCallable } from "../../outline.js";
import { perSource, type Source } from "../../source.js";
import { DECLARATION_LINE, inheritsIf, isNoVariable, never, noLongerFits } from "../shared/uses.js";
import { exports, reachOf } from "./exports.js";
import { readProject } from "./project.js";

const BUILT_INS =
  setOf(`Box Clone Copy Default Drop Eq Err Fn FnMut FnOnce From FromIterator Into IntoIterator Iterator None Ok
  Option Ord PartialEq PartialOrd Result Send Sized Some String Sync ToString TryFrom TryInto Vec AsRef Debug Hash
  Future drop size_of std core alloc str char bool u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64`);
const LOOSE_BINDERS = setOf(`const_parameter.name macro_definition.name union_item.name associated_type.name
  extern_crate_declaration.name extern_crate_declaration.alias function_signature_item.name`);
/** A macro may have the name of a function, a module or the trait that it derives. */
const MAY_SHARE_NAME =
  /^([a-z].*|Error|Display|From|Into|Deref(Mut)?|FromStr|Debug|Default|(Des|S)erialize)$/;
/** In characters. No pattern is longer, and a macro's call may be very long. */
const LONGEST_PATTERN = 200;

const macroAround = (node: Node): Node => node.around(({ type }) => type !== "token_tree")!;

/** A macro that is called outside any function makes items, and may import or declare whatever it is given. */
const isInItemMacro = (node: Node): boolean =>
  node.role === "token_tree." &&
  macroAround(node).type !== "attribute" &&
  !node.around(({ type }) => type === "function_item");

const isDeclaredAmongTokens = (node: Node): boolean =>
  node.role === "token_tree." &&
  /^(fn|struct|enum|type|trait|mod|const|static|ref|as)$/.test(node.sibling(-1)?.text ?? "");

/** Tests are always built. */
function hasCondition(item: Node): boolean {
  for (let before = item.neighbour(-1); before?.type === "attribute_item"; before = before.neighbour(-1))
    if (/^#\[cfg\((?!test\))/.test(before.text)) return true;
  return false;
}

/** A closure's parameter, a `let` or a pattern, in the arguments of a macro. */
function bindsAmongTokens(node: Node): boolean {
  const { start, end } = macroAround(node);
  const before = node.tree.text.slice(Math.max(start, node.start - LONGEST_PATTERN), node.start);
  const after = node.tree.text.slice(node.end, Math.min(end, node.end + LONGEST_PATTERN));
  return (
    /(\b(let|for)\s|[(,=]\s*(move\s*)?\|(?!\|))[\w\s,(&]*$/.test(before) ||
    /^[\w\s,]*[)\]}]*\s*(=>|if\b)/.test(after)
  );
}

function cannotMean({ source, node }: Use): (use: Node) => boolean {
  const declaration = declarationByName(source).get(node);
  if (!declaration || !addressOf(declaration))
    return node.role === "mod_item.name" ? never : isNoVariable(node);
  // A function and a module may have one address.
  return isCallable(declaration) ? (use) => use.field === "path" || use.parent!.type === "mod_item" : never;
}

function countArguments(list: Node): number | undefined {
  if (list.type !== "token_tree") return list.parts.filter(({ type }) => type !== "attribute_item").length;
  // Commas count, unless a closure, a generic type or a macro's repetition may own some.
  const inside = list.children.slice(1, -1).filter(({ isComment }) => !isComment);
  if (inside.some(({ type }) => /^(\||<|\$|\.\.)$/.test(type))) return undefined;
  return inside.length > 0 ? inside.slice(0, -1).filter(({ type }) => type === ",").length + 1 : 0;
}

/** A path may start with a crate's name. The wildcard by which tests take the file's own names adds none. */
const mayReplace = (source: Source, { name, isImport, before }: LostName): boolean =>
  nodesNamed(source, name).some(isInItemMacro) ||
  (isImport &&
    (importsNamed(source, "*").some(({ path }) => path.text !== "super") ||
      importsNamed(before, name).some(({ target }) => target === `:${name}`)));

function typedBy(node: Node): Node | undefined {
  const { type, text, parent, role } = node;
  if (/^(parenthesized|call|struct)_expression$/.test(type)) return node.parts[0];
  if (type === "reference_expression") return node.get("value");
  if (type === "generic_type" && /^(Arc|Rc|Box)</.test(text)) return node.get("type_arguments")?.parts[0];
  if (type === "reference_type" || type === "generic_type") return node.get("type");
  if (type === "dynamic_type" || type === "abstract_type") return node.get("trait");
  if (/^(field_declaration\.name|(parameter|let_declaration)\.pattern)$/.test(role))
    return parent!.get("type") ?? parent!.get("value");
  return /^function(_signature)?_item\.name$/.test(role) &&
    !/\basync\b/.test(parent!.child("function_modifiers")?.text ?? "")
    ? parent!.get("return_type")
    : undefined;
}

const movedAway = inheritsIf((_member, successor) => successor !== undefined);
const isConditional = perSource(({ text }) => text.includes("#![cfg"));

export const uses: UseRules = {
  isBuiltIn: (name) => BUILT_INS.has(name),
  isLabel: (node) =>
    node.role === "token_tree_pattern." ||
    (node.role === "token_tree." && macroAround(node).get("macro")?.text === "cfg"),
  mayBind: ({ source, node }) =>
    (LOOSE_BINDERS.has(node.role) || (node.role === "token_tree." && bindsAmongTokens(node))) &&
    source.language.names!.isVariable(node),
  bindsWithin: setOf("macro_invocation"),
  cannotMean,
  isLibraryMember: never,
  isGuarded: never,
  breaksCall: noLongerFits,
  hidesParameters: never,
  countArguments,
  typedBy,
  // A trait can supply a method from any file.
  hasSupertypes: () => true,
  mayGetFrom: ({ source, node }, { parent }) =>
    parent?.kind !== "impl" ||
    parent.node.get("trait") !== undefined ||
    !/^(struct|enum)_item$/.test(node.type) ||
    /deref|delegate/i.test(source.text),
  mayInherit: (member, successor) =>
    member.parent?.node.get("trait") !== undefined || movedAway(member, successor),
  maySupply: ({ occurrences }) => occurrences.some(({ node }) => isDeclaredAmongTokens(node)),
  isInMacro: ({ role }) => role === "token_tree.",
  isConditional: ({ source, node }) => isConditional(source) || node.around(hasCondition) !== undefined,
  mayExport: (source, name) => nodesNamed(source, name).some(isInItemMacro),
  mayReplace,
  declaringWords: "type|enum|struct|fn|const|let",
  exportsImports: true,
  readProject,
  exports,
  // A variant is as public as its enum, and a trait's method as its trait.
  reachOfMember: ({ source, node, parent }) =>
    parent?.node.type === "struct_item" || (parent?.kind === "impl" && !parent.node.get("trait"))
      ? reachOf(source, node)
      : undefined,
  importClashes({ path, name }) {
    const item = path.around(({ type }) => type === "use_declaration")!;
    return item.role === "source_file." &&
      item.neighbour(-1)?.type !== "attribute_item" &&
      !MAY_SHARE_NAME.test(name)
      ? "always"
      : undefined;
  },
  duplicateKey(declaration) {
    const { source, parent, kind } = declaration;
    const isVariant =
      parent?.node.get("trait") || isConditional(source) || headOf(declaration).includes("#[cfg");
    return isVariant ? undefined : `${kind === "field"}`;
  },
  declarationLine: DECLARATION_LINE,
};
