import type { Declared, Language } from "../../language.js";
import type { Node } from "../../node.js";
import { declarations, withValue } from "./declarations.js";

/** `export default { … }`, or with a call around it, as `defineComponent({ … })`. */
const isOptions = (object: Node): boolean =>
  (object.role === "arguments." ? object.parent!.parent! : object).role === "export_statement.value";

/** The option that holds a function, as `methods` does. Empty for one that is itself an option. */
function optionAround({ parent: object }: Node): string | undefined {
  if (isOptions(object!)) return "";
  const key = object!.role === "pair.value" ? object!.parent!.get("key")!.text : "";
  return /^(methods|computed|watch)$/.test(key) && isOptions(object!.parent!.parent!) ? key : undefined;
}

export const isOption = (node: Node): boolean =>
  node.parent?.type === "object" && optionAround(node) !== undefined;

function declaresOption(node: Node): Declared | undefined {
  if (!isOption(node)) return declarations[node.type]!(node);
  const declared =
    node.type === "pair"
      ? withValue(node.get("key"), node.get("value"))
      : { name: node.get("name"), kind: "method" };
  return declared && { ...declared, owner: optionAround(node) || undefined };
}

/** With the functions of Vue's Options API. */
export const declarationsWithOptions: Language["declarations"] = {
  ...declarations,
  method_definition: declaresOption,
  pair: declaresOption,
};
