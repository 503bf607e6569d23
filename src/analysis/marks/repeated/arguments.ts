import { clip, code, say } from "../../../phrase.js";
import { isName, resolve } from "../../../syntax/names/bindings.js";
import { type Declaration, declarationAt, labelOf } from "../../../syntax/outline.js";
import type { Parameter } from "../../../syntax/language.js";
import type { Node } from "../../../syntax/node.js";
import { addressOf, argumentsOf, receiverOf, targetsOf } from "../../../syntax/names/references.js";
import type { Source } from "../../../syntax/source.js";
import { type Token, tokensOf } from "../../../syntax/tokens/tokens.js";
import type { Pairs } from "../../matching/pairs.js";
import type { Cause } from "./edits.js";

/** A function has gained or lost one parameter. */
export interface ParameterChange {
  /** The side that has it. */
  side: "old" | "new";
  declaration: Declaration;
  parameters: Parameter[];
  index: number;
  /** By the argument's tokens. */
  causes: Map<string, ArgumentCause>;
}

export interface ArgumentCause extends Cause {
  change: ParameterChange;
  argument: string;
}

const parametersOf = ({ source, parameters }: Declaration): Parameter[] | undefined =>
  parameters && !parameters.hasError ? source.language.names?.parameters(parameters) : undefined;

export function findParameterChanges(pairs: Pairs): ParameterChange[] {
  return [...pairs.newOf].flatMap(([old, current]): ParameterChange[] => {
    if (old.parameters?.text === current.parameters?.text) return [];
    const [before, after] = [parametersOf(old), parametersOf(current)];
    if (!before || !after || Math.abs(before.length - after.length) !== 1) return [];
    const side = after.length > before.length ? "new" : "old";
    const [more, fewer] = side === "new" ? [after, before] : [before, after];
    const index = more.findIndex(({ name }, at) => name !== fewer[at]?.name);
    const restIsEqual = more.slice(index + 1).every(({ name }, at) => name === fewer[index + at]!.name);
    return restIsEqual
      ? [{ side, declaration: side === "new" ? current : old, parameters: more, index, causes: new Map() }]
      : [];
  });
}

/** The arguments among these tokens that are there only for a changed parameter, each with its comma. */
export function argumentsFor(
  changes: ParameterChange[],
  source: Source,
  tokens: Token[],
): { start: number; end: number; cause: ArgumentCause }[] {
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
      changes.find(
        ({ declaration }) =>
          declaration.shortName === callee.text &&
          targetsOf(source, callee).includes(addressOf(declaration)!),
      );
    const argument = change && argumentFor(change, source, callee, list);
    if (!argument) return [];
    const isLast = list.parts.at(-1) === argument;
    const comma = [argument.neighbour(isLast ? -1 : 1)].find((node) => node?.type === ",") ?? argument;
    return {
      start: Math.min(argument.start, comma.start),
      end: Math.max(argument.end, comma.end),
      cause: causeOf(change, source, argument),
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
  const byKeyword = list.parts.find(
    (part) => part.type === "keyword_argument" && part.get("name")?.text === parameters[index]!.name,
  );
  const passesSelf =
    /^(self|cls)$/.test(parameters[0]!.name) &&
    receiverOf(source, callee) &&
    callee.parent!.type !== "scoped_identifier";
  const position = index - (passesSelf ? 1 : 0);
  const isPlain = list.parts.slice(0, position + 1).every(({ type }) => !/keyword|spread|splat/.test(type));
  // With an argument in its position as well, the keyword takes over what that one was meant for.
  if (byKeyword && isPlain && list.parts[position]) return undefined;
  return byKeyword ?? (isPlain ? list.parts[position] : undefined);
}

/** A name that one caller has as a parameter, and another lacks, is not the same argument. */
function standingOf(source: Source, { node, text }: Token): string {
  if (!node || !source.language.names!.isVariable(node)) return text;
  const binding = resolve(source, node);
  const inStatic = /\bstatic\b/.test(declarationAt(source, node.start)?.node.child("modifiers")?.text ?? "");
  const isLocal = binding && binding.scope !== source.root && !binding.scope.type.endsWith("body");
  return `${text}:${!binding ? "outside" : !isLocal ? `shared ${inStatic}` : binding.node.start < node.start ? "local" : "later"}`;
}

function causeOf(change: ParameterChange, source: Source, written: Node): ArgumentCause {
  const node = written.type === "keyword_argument" ? written.get("value")! : written;
  const key = tokensOf(source, [node])
    .map((token) => standingOf(source, token))
    .join(" ");
  if (!change.causes.has(key)) {
    const argument = clip(node.text.replace(/\s+/g, " "), 50);
    const text = say`${code(labelOf(change.declaration))} ${change.side === "new" ? "is now" : "is no longer"} given ${code(argument)}`;
    change.causes.set(key, { text, change, argument });
  }
  return change.causes.get(key)!;
}
