import { memoize } from "../../memoize.js";
import type { Declaration } from "../outline.js";
import type { Language, Parameter } from "../language.js";
import type { Node } from "../node.js";
import { passesAs } from "./plain-types.js";
import { argumentsOf, receiverOf } from "./references.js";
import type { Source } from "../source.js";

export interface Call {
  /** That of the caller. */
  language: Language;
  positional: number;
  /** Of the arguments by position, where they are known. */
  types: (string | undefined)[];
  hasTrailingLambda: boolean;
  keywords: string[];
  /** Its first argument may stand for `self`, as in `Store::open(store)`. */
  maybePassesSelf: boolean;
}

/** By custom, only a type's name starts with a capital. */
const TYPE_NAME = /(^|\.)[A-Z]\w*$/;

/** What a name is called with. Nothing if it is not called, or if the arguments cannot be counted. */
export function callAt(source: Source, name: Node): Call | undefined {
  const { names, uses } = source.language;
  const list = argumentsOf(source, name);
  if (!list || list.hasError || list.parts.some(({ type }) => names!.spreads.has(type))) return undefined;
  const count = uses?.countArguments?.(list);
  if (count === undefined) return undefined;
  const keywords = list.parts.flatMap((part) => names!.keywordArgument?.(part)?.name ?? []);
  const [positional, receiver] = [count - keywords.length, receiverOf(source, name)];
  return {
    language: source.language,
    positional,
    types: list.parts.slice(0, positional).map((node) => uses!.typeOfArgument?.({ source, node })),
    hasTrailingLambda: uses!.hasTrailingLambda?.(list) ?? false,
    keywords,
    maybePassesSelf:
      followsType(source, name) || (receiver ? TYPE_NAME.test(receiver.text) : Boolean(names!.callOnSelf)),
  };
}

/** The name is `open` in `Store::open`. */
export const followsType = ({ language }: Source, name: Node): boolean =>
  language.names!.self?.afterType !== undefined && name.sibling(-1)?.type === language.names!.self.afterType;

/** The first of a method's parameters is its receiver. */
export const startsWithSelf = ({ language }: Source, parameters: Parameter[]): boolean =>
  language.names!.self?.parameters.has(parameters[0]?.name ?? "") ?? false;

/** What a call must suit. Nothing if that is unknown. */
export const parametersOf = memoize((declaration: Declaration): Parameter[] | undefined => {
  const { source, parameters } = declaration;
  const { names, uses } = source.language;
  if (!parameters || !uses || uses.hidesParameters(declaration)) return undefined;
  return parameters.hasError
    ? uses.namesInBrokenList?.(parameters)?.map((name) => ({ name }))
    : names!.parameters(parameters);
});

export function fits(call: Call, declaration: Declaration): boolean {
  const parameters = parametersOf(declaration);
  if (!parameters) return true;
  return declaration.owner !== undefined && startsWithSelf(declaration.source, parameters)
    ? accepts(call, parameters.slice(1)) || (call.maybePassesSelf && accepts(call, parameters))
    : accepts(call, parameters);
}

function accepts({ positional, keywords, types, hasTrailingLambda }: Call, all: Parameter[]): boolean {
  if (hasTrailingLambda && (all.length === 0 || !passesAs("lambda", all.at(-1)!.type))) return false;
  const parameters = hasTrailingLambda ? all.slice(0, -1) : all;
  const named = parameters.filter(({ rest }) => !rest);
  const takesRest = (kind: Parameter["rest"]): boolean => parameters.some(({ rest }) => rest === kind);
  const byPosition = named.filter(({ keywordOnly }) => !keywordOnly);
  if (positional > byPosition.length && !takesRest("positions")) return false;
  if (byPosition.some(({ type }, at) => !passesAs(types[at], type))) return false;
  const given = new Set(byPosition.slice(0, positional));
  const left = named.filter((parameter) => !given.has(parameter));
  const isTaken = (keyword: string): boolean =>
    left.some(({ name }) => name === keyword) ||
    parameters.some(({ name, rest }) => rest && name === keyword) ||
    (takesRest("keywords") && !named.some(({ name }) => name === keyword));
  return keywords.every(isTaken) && left.every(({ name, optional }) => optional || keywords.includes(name));
}
