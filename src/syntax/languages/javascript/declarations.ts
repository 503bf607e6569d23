import { type Declared, type Language, setOf } from "../../language.js";
import type { Node } from "../../node.js";
import { declares, unescapeQuotes } from "../shared/common.js";

const FUNCTION_VALUES = setOf("arrow_function function_expression generator_function");
export const FUNCTIONS = new Set([
  ...FUNCTION_VALUES,
  ...setOf(`function_declaration generator_function_declaration method_definition function_signature
    method_signature abstract_method_signature function_type call_signature constructor_type construct_signature`),
]);

export function withValue(
  name: Node | string | undefined,
  value: Node | undefined,
  otherwise?: string,
): Declared | undefined {
  if (value?.type === "class") return { name, kind: "class", body: value.get("body") };
  if (!value || !FUNCTION_VALUES.has(value.type))
    return otherwise ? { name, kind: otherwise, body: value } : undefined;
  return {
    name,
    kind: "function",
    body: value.get("body"),
    parameters: value.get("parameters") ?? value.get("parameter"),
  };
}

const keyOf = (key: Node | undefined): Node | string | undefined =>
  key?.type === "string" ? key.text.slice(1, -1) : key;

/** The class that an object gives its methods to: `Object.assign(A.prototype, {…})`, `A = Base.extend({…})`. */
function classGiven(object: Node): Node | undefined {
  if (object.role !== "arguments." || !isAtTop(object)) return undefined;
  const [list, call] = [object.parent!, object.parent!.parent!];
  const callee = (call.get("function") ?? call.get("constructor"))!.text;
  const first = list.parts[0]!;
  if (callee === "Object.assign") return /^[\w$.]+\.prototype$/.test(first.text) ? first : undefined;
  const name = call.parent!.get(call.field === "right" ? "left" : "name");
  const makesClass = /(^|\.)(Class|create(React)?Class|[A-Z][\w$]*\.extend)$/.test(callee);
  return makesClass && first === object && /^([\w$]+\.)*[A-Z][\w$]*$/.test(name?.text ?? "")
    ? name
    : undefined;
}

/** Only an object that has a name has methods worth naming. */
const isNamedObject = (object: Node): boolean =>
  object.type !== "object" ||
  /^(variable_declarator|export_statement|assignment_expression|as_expression|satisfies_expression)$/.test(
    object.parent!.type,
  ) ||
  classGiven(object) !== undefined;

const enclosing = (statement: Node): Node | undefined =>
  statement.around(({ type }) => FUNCTIONS.has(type) || /^(for|if|try|while|switch)_/.test(type));

export const isAtTop = (statement: Node): boolean => !enclosing(statement);

/** Right in a function that stands for the whole module: `module.exports = function (app) {`, or one called at once. */
function isInModuleWrapper(statement: Node): boolean {
  const wrapper = enclosing(statement);
  if (!wrapper || !FUNCTION_VALUES.has(wrapper.type) || !isAtTop(wrapper)) return false;
  const value = wrapper.parent!.type === "parenthesized_expression" ? wrapper.parent! : wrapper;
  return value.role === "call_expression.function" || value.parent!.get("left")?.text === "module.exports";
}

/** What a named object is assigned to, where that is no declaration: a local variable, or `app.locals`. */
function holderOf(object: Node): string | undefined {
  if (object.type !== "object") return undefined;
  const holder =
    classGiven(object) ?? object.parent!.get(object.parent!.type === "variable_declarator" ? "name" : "left");
  if (!holder || !/^[\w$.]+$/.test(holder.text) || holder.text === "module.exports") return undefined;
  const statement = holder.parent!;
  return declarations[statement.type]?.(statement)
    ? undefined
    : holder.text.replace(/^(this|(module\.)?exports)\.|\.prototype$/g, "");
}

/** Of an interface, an enum, or an alias of an object type. */
export const fieldsOf: Language["fieldsOf"] = (node) => {
  const body = node.get(node.type === "type_alias_declaration" ? "value" : "body");
  if (!body || !/^(interface_body|object_type|enum_body)$/.test(body.type)) return undefined;
  const names = body.parts.flatMap((part) => {
    if (part.type === "property_identifier") return part;
    return (/^(property_signature|enum_assignment)$/.test(part.type) && part.get("name")) || [];
  });
  return { names, inherits: node.child("extends_type_clause")?.text ?? "" };
};

export const declarations: Language["declarations"] = {
  function_declaration: declares("function"),
  generator_function_declaration: declares("function"),
  function_signature: declares("function"),
  class_declaration: declares("class"),
  abstract_class_declaration: declares("class"),
  interface_declaration: declares("interface"),
  enum_declaration: declares("enum"),
  internal_module: declares("module"),
  type_alias_declaration: (node) => ({ name: node.get("name"), kind: "type", body: node.get("value") }),
  method_definition: (node) =>
    isNamedObject(node.parent!)
      ? { name: keyOf(node.get("name")), kind: "method", owner: holderOf(node.parent!) }
      : undefined,
  method_signature: (node) => (node.parent!.type === "object_type" ? undefined : declares("method")(node)),
  abstract_method_signature: declares("method"),
  field_definition: (node) => withValue(node.get("property"), node.get("value"), "field"),
  public_field_definition: (node) => withValue(node.get("name"), node.get("value"), "field"),
  pair: (node) =>
    FUNCTION_VALUES.has(node.get("value")?.type ?? "") && isNamedObject(node.parent!)
      ? { ...withValue(keyOf(node.get("key")), node.get("value"))!, owner: holderOf(node.parent!) }
      : undefined,
  variable_declarator(node) {
    const [name, value] = [node.get("name"), node.get("value")];
    if (name?.type !== "identifier" || /^require\(/.test(value?.text.slice(0, 8) ?? "")) return undefined;
    return withValue(
      name,
      value,
      isAtTop(node) ? (node.parent!.child("const") ? "constant" : "variable") : undefined,
    );
  },
  // `exports.open = function`, `Store.prototype.close = function`
  assignment_expression(node) {
    const left = node.get("left");
    if (left?.type !== "member_expression" || !/^[\w$.]+$/.test(left.text)) return undefined;
    const value = node.get("right");
    const isMethod = FUNCTION_VALUES.has(value?.type ?? "") && !/^(this|module|exports)\./.test(left.text);
    if (!isAtTop(node) && !(isMethod && isInModuleWrapper(node))) return undefined;
    if (left.text === "module.exports") return withValue(value?.get("name") ?? "module.exports", value);
    const owner = left.get("object")!.text.replace(/^(module\.)?exports(\.|$)|\.prototype$/g, "");
    const declared = withValue(left.get("property"), value, owner ? undefined : "variable");
    return declared && { ...declared, owner };
  },
  call_expression(node) {
    const word = /^(?:Deno\.)?[xf]?(it|test|describe|context|suite)\b(?=\s*[.(])/.exec(
      node.text.slice(0, 24),
    )?.[1];
    const [title, ...rest] = (word && node.get("arguments")?.parts) || [];
    const run = rest.find(({ type }) => FUNCTION_VALUES.has(type));
    if (!title || !run || !/string$/.test(title.type)) return undefined;
    const isSuite = (word !== "it" && word !== "test") || node.get("function")!.text.includes(".describe");
    return {
      name: unescapeQuotes(title.text.slice(1, -1)),
      kind: isSuite ? "suite" : "test",
      body: run.get("body"),
    };
  },
};
