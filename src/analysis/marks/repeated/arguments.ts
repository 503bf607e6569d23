import { groupBy } from "../../../group-by.js";
import { memoize } from "../../../memoize.js";
import { clip, code, say } from "../../../phrase.js";
import { isName, resolve } from "../../../syntax/names/bindings.js";
import { followsType, startsWithSelf } from "../../../syntax/names/calls.js";
import { type Declaration, declarationAt, labelOf } from "../../../syntax/outline.js";
import { exactNames, type Parameter } from "../../../syntax/language.js";
import type { Node } from "../../../syntax/node.js";
import { addressOf, argumentsOf, receiverOf, targetsOf } from "../../../syntax/names/references.js";
import type { Source } from "../../../syntax/source.js";
import { type Token, tokensOf } from "../../../syntax/tokens/tokens.js";
import type { Version } from "../../change/versions.js";
import type { Pairs } from "../../matching/pairs.js";
import type { Cause } from "./edits.js";
import { declaringNodes } from "./same-thing.js";
import { isSteady } from "./steady.js";

/** A function has gained or lost one parameter. */
export interface ParameterChange {
  /** The side that has it. */
  side: "old" | "new";
  declaration: Declaration;
  /** The function as it is in the head. */
  current: Declaration;
  parameters: Parameter[];
  index: number;
  /** By the argument's tokens. */
  causes: Map<string, ArgumentCause>;
}

export interface ArgumentCause extends Cause {
  change: ParameterChange;
  argument: string;
}

/** In characters. A longer argument would bury its sentence. */
const LONGEST_ARGUMENT = 50;

const writtenParameters = ({ source, parameters }: Declaration): Parameter[] | undefined =>
  parameters && !parameters.hasError ? exactNames(source.language)?.parameters(parameters) : undefined;

export function findParameterChanges(pairs: Pairs): ParameterChange[] {
  return pairs.touchedPairs().flatMap(([old, current]): ParameterChange[] => {
    if (old.parameters?.text === current.parameters?.text) return [];
    const [before, after] = [old, current].map(writtenParameters);
    if (!before || !after || Math.abs(before.length - after.length) !== 1) return [];
    const side = after.length > before.length ? "new" : "old";
    const [more, fewer] = side === "new" ? [after, before] : [before, after];
    const index = more.findIndex(({ name }, at) => name !== fewer[at]?.name);
    const restIsEqual = more.slice(index + 1).every(({ name }, at) => name === fewer[index + at]!.name);
    return restIsEqual
      ? [
          {
            side,
            declaration: side === "new" ? current : old,
            current,
            parameters: more,
            index,
            causes: new Map(),
          },
        ]
      : [];
  });
}

const byAddress = memoize((changes: ParameterChange[]) =>
  groupBy(changes, ({ side, declaration }) => `${side} ${addressOf(declaration)}`),
);

/** The arguments among these tokens that are there only for a changed parameter, each with its comma. */
export function argumentsFor(
  changes: ParameterChange[],
  { side, source }: Version,
  tokens: Token[],
): { start: number; end: number; cause: ArgumentCause; isUnsure: boolean }[] {
  const lists = new Set(
    tokens.flatMap(
      ({ node }) =>
        (node?.parent?.field === "arguments"
          ? node.parent
          : node?.around(({ field }) => field === "arguments")) ?? [],
    ),
  );
  return [...lists].flatMap((list) => {
    const callee = calleeOf(source, list);
    const change =
      callee &&
      targetsOf(source, callee)
        .flatMap((target) => byAddress(changes).get(`${side} ${target}`) ?? [])
        .find(({ declaration }) => declaration.shortName === callee.text);
    const argument = change && argumentFor(change, source, callee, list);
    if (!argument) return [];
    const value = source.language.names!.keywordArgument?.(argument)?.value ?? argument;
    const isLast = list.parts.at(-1) === argument;
    const comma = [argument.neighbour(isLast ? -1 : 1)].find((node) => node?.type === ",") ?? argument;
    return {
      start: Math.min(argument.start, comma.start),
      end: Math.max(argument.end, comma.end),
      cause: causeOf(change, source, value),
      isUnsure: !isSteady(source, value, callee, side === "old"),
    };
  });
}

function calleeOf(source: Source, list: Node): Node | undefined {
  const { calls = {}, accesses = {} } = source.language.names ?? {};
  const callee = list.parent!.get(calls[list.parent!.type] ?? "none");
  const name = callee && (isName(callee) ? callee : callee.get(accesses[callee.type]?.[1] ?? "none"));
  return name && argumentsOf(source, name) === list ? name : undefined;
}

function argumentFor(
  { parameters, index }: ParameterChange,
  source: Source,
  callee: Node,
  list: Node,
): Node | undefined {
  const names = source.language.names!;
  const byKeyword = list.parts.find(
    (part) => names.keywordArgument?.(part)?.name === parameters[index]!.name,
  );
  const passesSelf =
    startsWithSelf(source, parameters) && receiverOf(source, callee) && !followsType(source, callee);
  const position = index - (passesSelf ? 1 : 0);
  const isPlain = list.parts
    .slice(0, position + 1)
    .every((part) => !names.spreads.has(part.type) && !names.keywordArgument?.(part));
  // With an argument in its position as well, the keyword takes over what that one was meant for.
  if (byKeyword && isPlain && list.parts[position]) return undefined;
  return byKeyword ?? (isPlain ? list.parts[position] : undefined);
}

const bare = (name: string): string => name.replace(/_/g, "").toLowerCase();

/** What a token of an argument stands for. One name may be a user's id in one caller and an order's in the next. */
function standingOf(source: Source, { node, text }: Token, parameter: string): string {
  const names = source.language.names!;
  const around = node && declarationAt(source, node.start);
  if (node && (names.isSelf?.(node) || /^(this|self)$/.test(text))) return `${text}:${around?.owner}`;
  if (!node || !names.isVariable(node)) return text;
  const binding = resolve(source, node);
  if (!binding || binding.imported || binding.scope === source.root)
    return `${text}:${targetsOf(source, node)[0]}`;
  if (binding.scope.type.endsWith("body"))
    return `${text}:${around?.owner} ${Boolean(around && names.isStatic?.(around.node))}`;
  const declared = tokensOf(source, declaringNodes({ source, node: binding.node })).map(
    (token) => token.text,
  );
  // Its name or its type says what it is. Otherwise only calls that share the variable are alike.
  const isTelling =
    bare(text) === bare(parameter) ||
    declared.some((word) => /^(?!String$|Long$|Integer$|UUID$)[A-Z]|^struct$/.test(word));
  const where = isTelling ? binding.node.start < node.start : `${source.path} ${binding.node.start}`;
  return `${declared.join(" ")}:${text}:${where}`;
}

function causeOf(change: ParameterChange, source: Source, node: Node): ArgumentCause {
  const key = tokensOf(source, [node])
    .map((token) => standingOf(source, token, change.parameters[change.index]!.name))
    .join(" ");
  if (!change.causes.has(key)) {
    const argument = clip(node.text.replace(/\s+/g, " "), LONGEST_ARGUMENT);
    const text = say`${code(labelOf(change.declaration))} ${change.side === "new" ? "is now" : "is no longer"} given ${code(argument)}`;
    change.causes.set(key, { text, change, argument });
  }
  return change.causes.get(key)!;
}
