import { nodesNamed, resolve } from "./bindings.js";
import { type Declaration, declarationsOf } from "./declarations.js";
import { setOf } from "./language.js";
import { FUNCTIONS } from "./languages/javascript-declarations.js";
import type { Node } from "./node.js";
import { addressOf, targetsOf } from "./references.js";
import type { Source } from "./source.js";

// JavaScript lets a call leave out any argument. Only the function's body tells whether it can do without.

/** An argument is followed through so many calls in its file. */
const MOST_CALLS = 2;
/** `undefined` throws there. */
const THROWING = setOf(`member_expression.object subscript_expression.object call_expression.function
  new_expression.constructor`);

/** How a piece of code ends without the argument. Nothing if the code after it runs. */
type Outcome = "fails" | "may-leave" | undefined;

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
    ? nodesNamed(source, name.text).filter(
        (node) =>
          body.holds(node) && source.language.names!.isVariable(node) && resolve(source, node) === binding,
      )
    : [];
}

export const readsArguments = ({ source, body }: Declaration): boolean =>
  !body || nodesNamed(source, "arguments").some((node) => node.type === "identifier" && body.holds(node));

/** Without this argument, every way through the function throws, or computes with `undefined`. */
export function needsArgument(declaration: Declaration, index: number, calls = 0): boolean {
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
  return failing.length > 0 && !uses.some(isFilledIn) && alwaysFails(body);
}

const operatorOf = (node: Node): string => node.get("operator")?.type ?? "";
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
  const test = condition?.text.replaceAll(use.text, "_").replace(/\s/g, "") ?? "";
  return (
    first?.type === "throw_statement" &&
    /^\((!_|_===?undefined|_==null|typeof_!==?["'](?!undefined)\w+["'])(\)$|\|\|)/.test(test)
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

function isPassedToOneInNeed(source: Source, use: Node, calls: number): boolean {
  const list = use.parent!;
  const callee = list.type === "arguments" && !list.child("spread_element") && list.parent!.get("function");
  const [target] = callee ? targetsOf(source, callee) : [];
  const called = target ? declarationsOf(source).filter((one) => addressOf(one) === target) : [];
  return called.length === 1 && needsArgument(called[0]!, list.parts.indexOf(use), calls + 1);
}

/** Follows a body in the order in which it runs. Loops and callbacks are taken to run, and branches not. */
class Walk {
  private readonly entered = new Set<Node>();

  constructor(
    private readonly source: Source,
    private readonly body: Node,
    private readonly failing: Set<Node>,
  ) {}

  through(node: Node | undefined): Outcome {
    if (!node) return undefined;
    if (this.failing.has(node)) return "fails";
    if (FUNCTIONS.has(node.type))
      return node === this.body ||
        /^(arguments|return_statement|parenthesized_expression)$/.test(node.parent!.type)
        ? this.enter(node)
        : undefined;
    switch (node.type) {
      case "identifier":
        return this.enter(this.localFunction(node));
      case "if_statement":
      case "ternary_expression":
        return this.through(node.get("condition")) ?? this.either(node);
      case "return_statement":
      case "break_statement":
      case "continue_statement":
        return this.through(node.parts[0]) ?? "may-leave";
      case "try_statement":
      case "switch_statement":
        if (node.get("finalizer") && !node.get("handler")) break;
        return this.through(node.get("value")) ?? (/\breturn\b/.test(node.text) ? "may-leave" : undefined);
    }
    const mayStop =
      /^(&&|\|\||\?\?)=?$/.test(operatorOf(node)) ||
      (/^(call|subscript)_expression$/.test(node.type) && node.text.includes("?."));
    for (const part of mayStop ? node.parts.slice(0, 1) : node.parts) {
      const outcome = this.through(part);
      if (outcome) return outcome;
    }
    return undefined;
  }

  private either(node: Node): Outcome {
    const outcomes = ["consequence", "alternative"].map((field) => this.through(node.get(field)));
    if (outcomes.includes("may-leave")) return "may-leave";
    return outcomes.includes(undefined) ? undefined : "fails";
  }

  private enter(inner: Node | undefined): Outcome {
    if (!inner || this.entered.has(inner)) return undefined;
    this.entered.add(inner);
    if (this.through(inner.get("body")) !== "fails") return undefined;
    this.failing.add(inner);
    return "fails";
  }

  private localFunction(name: Node): Node | undefined {
    const declared = resolve(this.source, name)?.node;
    if (!declared || declared === name || declared.field !== "name" || !this.body.holds(declared))
      return undefined;
    return [declared.parent!, declared.parent!.get("value")].find((one) => one && FUNCTIONS.has(one.type));
  }
}
