import type { Node } from "../../syntax/node.js";
import { type Declaration, isCallable } from "../../syntax/outline.js";
import { codeOf } from "../matching/same-code.js";

/** Annotations, and modifiers that concern only the body. */
const UNSEEN_BY_CALLERS = /@ ?\w+( \. \w+)*( \([^()]*\))?|\bfinal\b|^mut\b|:/g;

const wordsOf = ({ source }: Declaration, nodes: Node[]): string =>
  codeOf(source, nodes)
    .map(({ text }) => text)
    .join(" ");

const resultsOf = ({ node, parameters }: Declaration): Node[] => [
  ...new Set(
    [node, parameters!.parent!].flatMap(({ children }) =>
      children.filter(({ field }) => /^(return_type|result|type|type_parameters)$/.test(field)),
    ),
  ),
];

const parametersOf = ({ parameters }: Declaration): Node[] =>
  parameters!.children.length > 0 ? parameters!.parts : [parameters!];

/** Its parameters and its result. */
export function signatureOf(one: Declaration): string {
  if (!one.parameters || (one.kind === "test" && !one.nameNode)) return "";
  return [...parametersOf(one), ...resultsOf(one)].map((part) => wordsOf(one, [part])).join(",");
}

/** Each parameter and its type, in turn, and last the result. A type that is not written is empty. */
function piecesOf(one: Declaration, areSwapped: boolean): { text: string; isType: boolean }[] {
  const piece = (nodes: Node[], isType: boolean): { text: string; isType: boolean } => ({
    text: wordsOf(one, nodes).replace(UNSEEN_BY_CALLERS, "").replaceAll(" ", ""),
    isType,
  });
  const { names } = one.source.language;
  const hidesNames = names !== undefined && !names.keywordArgument && !areSwapped;
  const parameters = parametersOf(one).flatMap((part) => {
    const type = part.get("type");
    // Where calls cannot name a parameter, its name is the body's own affair.
    const isSeen = ({ field, children }: Node): boolean =>
      field !== "type" && !(hidesNames && children.length === 0 && /^(name|pattern)$/.test(field));
    return [piece(type ? part.children.filter(isSeen) : [part], false), piece(type ? [type] : [], true)];
  });
  // A `result` is never left to inference, so a new one is news.
  const results = resultsOf(one);
  return [...parameters, piece(results, !results.some(({ field }) => field === "result"))];
}

/** The signatures differ by more than annotations, and types that only one of them spells out. */
export function callersNotice(old: Declaration, current: Declaration): boolean {
  if (![old, current].every((one) => isCallable(one) && one.parameters)) return false;
  const namesOf = (one: Declaration): (string | undefined)[] =>
    parametersOf(one).map((part) => (part.get("name") ?? part.get("pattern"))?.text);
  const [was, is] = [namesOf(old), namesOf(current)];
  const areSwapped = is.some((name, at) => name !== was[at] && was.includes(name));
  const [before, after] = [piecesOf(old, areSwapped), piecesOf(current, areSwapped)];
  return (
    before.length !== after.length ||
    before.some((one, at) => {
      const other = after[at]!;
      return one.text !== other.text && !(one.isType && other.isType && !(one.text && other.text));
    })
  );
}
