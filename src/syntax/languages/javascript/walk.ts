import { isName, resolve } from "../../names/bindings.js";
import { FUNCTIONS } from "./declarations.js";
import type { Node } from "../../node.js";
import type { Source } from "../../source.js";

/** How a piece of code ends. Nothing if the code after it runs. */
type Outcome = "fails" | "may-leave" | undefined;

export const operatorOf = (node: Node): string => node.get("operator")?.type ?? "";

/**
 * Follows a body in the order in which it runs, to see whether it must reach a failing node. Loops and callbacks
 * are taken to run. A branch is not, unless `followsResults` and it turns only on how the function's work went.
 */
export class Walk {
  private readonly entered = new Set<Node>();

  constructor(
    private readonly source: Source,
    private readonly body: Node,
    private readonly failing: Set<Node>,
    private readonly followsResults = false,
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
    if (this.followsResults && this.testsResult(node.get("condition")!))
      return outcomes.includes("fails") ? "fails" : undefined;
    if (outcomes.includes("may-leave")) return "may-leave";
    return outcomes.includes(undefined) ? undefined : "fails";
  }

  /** `if (error)` in a callback, or `if (!found)` after `found = search()`: no caller can rule it out. */
  private testsResult(condition: Node): boolean {
    const inside = this.source.tree.find((type) => type === "this" || isName({ type }), condition);
    const isResult = (name: Node): boolean => {
      const declared = name.type === "identifier" ? resolve(this.source, name)?.node : undefined;
      if (!declared || !this.body.holds(declared)) return false;
      return declared.field === "name"
        ? /^(call|await)_expression$/.test(declared.parent!.get("value")?.type ?? "")
        : declared.around(({ type }) => FUNCTIONS.has(type))!.role === "arguments.";
    };
    return inside.length === 1 && isResult(inside[0]!);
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
