import { groupBy } from "../../../group-by.js";
import { nodesNamed, resolve } from "../../names/bindings.js";
import { type Declaration, declarationsOf } from "../../outline.js";
import { operatorOf, Walk } from "./walk.js";
import { setOf } from "../../language.js";
import { FUNCTIONS } from "./declarations.js";
import type { Node } from "../../node.js";
import { addressOf, targetsOf } from "../../names/references.js";
import { perSource, type Source } from "../../source.js";

// JavaScript lets a call leave out any argument. Only the function's body tells whether it can do without.

/** An argument is followed through so many calls in its file. */
const MOST_CALLS = 2;
/** `undefined` throws there. */
const THROWING = setOf(`member_expression.object subscript_expression.object call_expression.function
  new_expression.constructor`);

export function parameterAt({ parameters }: Declaration, index: number): Node | undefined {
  const part = parameters?.type === "identifier" ? [parameters][index] : parameters?.parts[index];
  return part?.type === "required_parameter" && !part.get("value") ? part.get("pattern") : part;
}

/** Where the body names a parameter. */
export function usesOfParameter(declaration: Declaration, index: number): Node[] {
  const { source, body } = declaration;
  const part = parameterAt(declaration, index);
  const name = part?.get("left") ?? part?.get("pattern") ?? part;
  const binding = name?.type === "identifier" && resolve(source, name);
  return binding && body
    ? nodesNamed(source, name.text, body).filter(
        (node) => source.language.names!.isVariable(node) && resolve(source, node) === binding,
      )
    : [];
}

export function readsArguments({ source, body }: Declaration): boolean {
  const isOwn = (node: Node): boolean =>
    node.around(({ type }) => FUNCTIONS.has(type) && type !== "arrow_function") === body!.parent;
  return (
    !body || nodesNamed(source, "arguments", body).some((node) => node.type === "identifier" && isOwn(node))
  );
}

const knownNeeds = perSource(() => new Map<string, boolean>());

/** Without this argument the function throws, or computes with `undefined`. */
export function needsArgument(declaration: Declaration, index: number, calls = 0): boolean {
  const [known, key] = [knownNeeds(declaration.source), `${declaration.node.index} ${index} ${calls}`];
  if (!known.has(key)) known.set(key, failsWithout(declaration, index, calls));
  return known.get(key)!;
}

function failsWithout(declaration: Declaration, index: number, calls: number): boolean {
  const { source, body } = declaration;
  const parameter = parameterAt(declaration, index);
  if (!parameter || /^(object|array)_pattern$/.test(parameter.type)) return parameter !== undefined;
  if (parameter.type !== "identifier" || readsArguments(declaration)) return false;
  const uses = usesOfParameter(declaration, index);
  const isOptional = uses.some(isTested);
  const failing = uses.filter(
    (use) =>
      throwsAt(use) ||
      isRefused(use) ||
      (!isOptional && isComputedWith(use)) ||
      (calls < MOST_CALLS && isPassedToOneInNeed(source, use, calls)),
  );
  const alwaysFails = (node: Node | undefined): boolean =>
    node !== undefined && new Walk(source, body!, new Set(failing)).through(node) === "fails";
  const isFilledIn = (use: Node): boolean =>
    /^(left|name)$/.test(use.field) && use.parent!.type !== "binary_expression"
      ? !alwaysFails(use.parent!.get("right"))
      : /pattern/.test(use.type + use.parent!.type);
  if (failing.length === 0 || uses.some(isFilledIn)) return false;
  const callbacks = isOptional ? [] : failing.filter(({ role }) => role === "call_expression.function");
  return alwaysFails(body) || new Walk(source, body!, new Set(callbacks), true).through(body) === "fails";
}

const isArithmetic = (node: Node): boolean =>
  node.type === "binary_expression" && /^[-+*/%]$/.test(operatorOf(node));
const isOptionalChain = (node: Node): boolean =>
  node.children.some(({ type }) => type === "optional_chain" || type === "?.");

function throwsAt({ role, field, parent }: Node): boolean {
  if (THROWING.has(role)) return !isOptionalChain(parent!);
  if (role === "spread_element.") return parent!.parent!.type !== "object";
  if (role === "variable_declarator.value") return parent!.get("name")!.type !== "identifier";
  const operators = parent!.type === "for_in_statement" ? /^of$/ : /^(in|instanceof)$/;
  return field === "right" && operators.test(operatorOf(parent!));
}

/** `if (!name) throw …` */
function isRefused(use: Node): boolean {
  const guard = use.around(({ type }) => type.endsWith("statement"));
  const [condition, then] = [guard?.get("condition"), guard?.get("consequence")];
  const first = then?.type === "statement_block" ? then.parts[0] : then;
  if (first?.type !== "throw_statement" || !condition?.holds(use)) return false;
  const { text } = use.tree;
  const test = `${text.slice(condition.start, use.start)}@${text.slice(use.end, condition.end)}`;
  return /^\((!@|@===?undefined|@==null|typeof@!==?["'](?!undefined)\w+["'])(\)$|\|\|)/.test(
    test.replace(/\s/g, ""),
  );
}

function isTested(node: Node): boolean {
  const parent = node.parent!;
  if (parent.type === "parenthesized_expression" || isArithmetic(parent)) return isTested(parent);
  return (
    node.field === "condition" || /^(binary|unary)_expression$/.test(parent.type) || isOptionalChain(parent)
  );
}

const isComputedWith = ({ parent }: Node): boolean =>
  isArithmetic(parent!) ||
  (parent!.type === "template_substitution" && parent!.parent!.field !== "arguments");

const byAddress = perSource((source) => groupBy(declarationsOf(source), addressOf));

function isPassedToOneInNeed(source: Source, use: Node, calls: number): boolean {
  const list = use.parent!;
  const callee = list.type === "arguments" && !list.child("spread_element") && list.parent!.get("function");
  const [target] = callee ? targetsOf(source, callee) : [];
  const called = (target && byAddress(source).get(target)) || [];
  return called.length === 1 && needsArgument(called[0]!, list.parts.indexOf(use), calls + 1);
}
