import type { Declaration } from "../outline.js";
import type { Parameter } from "../language.js";
import type { Node } from "../node.js";
import { argumentsOf } from "./references.js";
import type { Source } from "../source.js";

export interface Call {
  positional: number;
  keywords: string[];
  /** Its first argument may stand for `self`, as in `Store::open(store)`. */
  maybePassesSelf: boolean;
}

/** What a name is called with. Nothing if it is not called, or if the arguments cannot be counted. */
export function callAt(source: Source, name: Node): Call | undefined {
  const list = argumentsOf(source, name);
  if (list?.type === "token_tree") return callAmongTokens(name, list);
  if (!list || list.hasError || !/^argument(s|_list)$/.test(list.type)) return undefined;
  const parts = list.parts.filter(({ type }) => type !== "attribute_item");
  if (parts.some(({ type }) => /spread|splat|variadic|^preproc/.test(type))) return undefined;
  // Go passes on all the results of a call that is the only argument.
  if (source.language.family === "go" && parts.length === 1 && parts[0]!.type === "call_expression")
    return undefined;
  const keywords = parts.flatMap((part) => (part.type === "keyword_argument" ? part.get("name")!.text : []));
  const receiver = name.parent!.children[0]!;
  const maybePassesSelf =
    name.parent!.type === "scoped_identifier" || (receiver !== name && /(^|\.)[A-Z]\w*$/.test(receiver.text));
  return { positional: parts.length - keywords.length, keywords, maybePassesSelf };
}

/** Commas count arguments, unless a closure, a generic type or a macro's repetition may own some. */
function callAmongTokens(name: Node, list: Node): Call | undefined {
  const inside = list.children.slice(1, -1).filter(({ isComment }) => !isComment);
  if (inside.some(({ type }) => /^(\||<|\$|\.\.)$/.test(type))) return undefined;
  const commas = inside.slice(0, -1).filter(({ type }) => type === ",").length;
  return {
    positional: inside.length > 0 ? commas + 1 : 0,
    keywords: [],
    maybePassesSelf: name.sibling(-1)?.type === "::",
  };
}

/** Nothing if they are unknown: a decorator can change them, and C's `f()` leaves them open. */
export function parametersOf(declaration: Declaration): Parameter[] | undefined {
  const { source, parameters, extent } = declaration;
  const { names, family } = source.language;
  if (!names || !parameters) return undefined;
  const decorators =
    family === "python"
      ? extent.flatMap((part) => part.children.filter(({ type }) => type === "decorator"))
      : [];
  if (
    decorators.some(
      ({ text }) => !/^@(staticmethod|classmethod|(abc\.)?abstractmethod|(typing\.)?overload)\s*$/.test(text),
    )
  )
    return undefined;
  if (family === "c" && (parameters.parts.length === 0 || parameters.text.includes("#"))) return undefined;
  if (!parameters.hasError) return names.parameters(parameters);
  // `int flags UNUSED` does not parse, but commas still count.
  const written = parameters.text.slice(1, -1).replace(/\/\*[^]*?\*\//g, "");
  return family === "c" && !/[()]|\.\.\./.test(written)
    ? written.split(",").map((name) => ({ name: name.trim() }))
    : undefined;
}

export function fits(call: Call, declaration: Declaration): boolean {
  const parameters = parametersOf(declaration);
  if (!parameters) return true;
  const takesSelf = declaration.owner !== undefined && /^(self|cls)$/.test(parameters[0]?.name ?? "");
  return takesSelf
    ? accepts(call, parameters.slice(1)) || (call.maybePassesSelf && accepts(call, parameters))
    : accepts(call, parameters);
}

function accepts({ positional, keywords }: Call, parameters: Parameter[]): boolean {
  const named = parameters.filter(({ rest }) => !rest);
  const takesRest = (kind: Parameter["rest"]): boolean => parameters.some(({ rest }) => rest === kind);
  const byPosition = named.filter(({ keywordOnly }) => !keywordOnly);
  if (positional > byPosition.length && !takesRest("positions")) return false;
  const left = named.filter((parameter) => !byPosition.slice(0, positional).includes(parameter));
  const isTaken = (keyword: string): boolean =>
    left.some(({ name }) => name === keyword) ||
    (takesRest("keywords") && !named.some(({ name }) => name === keyword));
  return keywords.every(isTaken) && left.every(({ name, optional }) => optional || keywords.includes(name));
}
