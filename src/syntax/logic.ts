import type { Node } from "./node.js";
import type { Source } from "./source.js";

/** The node is in no comment, docstring or import. */
export function holdsLogic({ language }: Source, node: Node): boolean {
  const saysNothing = (one: Node): boolean =>
    one.isComment || Boolean(language.imports?.has(one.type) || language.isDocstring?.(one));
  return !saysNothing(node) && !node.around(saysNothing);
}
