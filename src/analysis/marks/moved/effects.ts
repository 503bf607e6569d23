import type { Node } from "../../../syntax/node.js";

// Whether the order of two statements matters cannot be proved from syntax. These tell the pairs that are worth
// a reader's time from those that are swapped every day.

const LOGS = /^(\w+\.)*_?(log|logger|logging|console|slog|tracing|trace|debug|print|println|printf)\b/i;
const DEFINES = /function|method|class|type|struct|interface|_item$|import|export|use_/;
const DECLARES = /declaration/;
/** `a = `, `a.b = `, `a, b := ` */
const ASSIGNS = /^([\w$@.>, -]+?)\s*:?=(?!=)/;
const LEAVES = /\b(return|throw|raise|break|continue|goto)\b/;
/** A call that others rely on having run, or on not having run yet. */
const GUARDS =
  /check|require|assert|verify|valid|ensure|auth|permi|allow|guard|sanit|escape|lock|acquire|release|begin|commit|rollback|open|close|flush|init/i;
const KEYWORD = /^(const|let|var|val|mut|new|await|this|self|if|else|return|true|false|null|nil|none|err)$/i;
/** In characters. What a longer statement does is not told by its words. */
const MOST_READ = 2000;

const textOf = ({ text }: Node): string => text.slice(0, MOST_READ);
const namesIn = (text: string): string[] =>
  (text.replace(/"[^"\n]*"|'[^'\n]*'/g, "").match(/[A-Za-z_$][\w$]*/g) ?? []).filter(
    (name) => !KEYWORD.test(name),
  );
const isInert = (node: Node): boolean =>
  !node.named || node.isComment || DEFINES.test(node.type) || LOGS.test(textOf(node));
/** It gives a name a value, and perhaps does no more. */
const stores = (node: Node): boolean => DECLARES.test(node.type) || ASSIGNS.test(textOf(node));
const targetOf = (node: Node): string[] => namesIn(textOf(node).split("=", 1)[0]!).slice(-1);
const valueOf = (node: Node): string[] => namesIn(textOf(node).replace(/^[^=]*/, ""));

/** `other` uses what is stored, or may change what is read for it. */
function dependsOn(store: Node, other: Node): boolean {
  const touched = new Set(namesIn(textOf(other)));
  if (!DECLARES.test(store.type) && targetOf(store).some((name) => touched.has(name))) return true;
  if (stores(other)) return false;
  // Only a field outlives an early exit.
  if (LEAVES.test(textOf(other))) return /[.@>]/.test(ASSIGNS.exec(textOf(store))?.[1] ?? "");
  return valueOf(store).some((name) => touched.has(name));
}

/** One guards what the other does, or stores what it touches. Two early exits may come in any order. */
export function orderMatters(one: Node, other: Node): boolean {
  if (isInert(one) || isInert(other)) return false;
  if (!stores(one) && !stores(other)) {
    const exits = [one, other].filter((node) => LEAVES.test(textOf(node))).length;
    return (
      exits === 1 || (exits === 0 && [one, other].some((node) => GUARDS.test(textOf(node).split("(", 1)[0]!)))
    );
  }
  return (stores(one) && dependsOn(one, other)) || (stores(other) && dependsOn(other, one));
}

/** It does more than log, or declare a name. */
export const acts = (node: Node): boolean => !isInert(node) && !DECLARES.test(node.type);

/** It acts beyond setting local variables, which are often hoisted out of a branch to no effect. */
export const callsOrLeaves = (node: Node): boolean =>
  acts(node) &&
  (LEAVES.test(textOf(node)) ||
    /\w[(!]|[.@>]\w+\s*\S?=(?!=)/.test(textOf(node).replace(/(["'`]).*?\1/g, "")));
