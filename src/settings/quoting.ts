import { type Document, isAlias, isPair, isSeq, type Pair, visit } from "yaml";

/** A glob or a name that YAML takes for its own syntax, because it has no quotes. */
export interface Unquoted {
  text: string;
  offset: number;
  inList: boolean;
}

/** Finds `*.snap`, which is an alias to YAML, and `!keep`, which is a tag. Their keys are left empty. */
export function removeUnquoted(document: Document): Unquoted[] {
  const found = new Map<Pair, Unquoted>();
  visit(document, {
    Node(_key, node, ancestors) {
      const text = isAlias(node)
        ? !node.resolve(document) && `*${node.source}`
        : /^!.+/.exec(node.tag ?? "")?.[0];
      const pair = ancestors.findLast(isPair);
      if (text && pair && !found.has(pair))
        found.set(pair, { text, offset: node.range![0], inList: isSeq(ancestors.at(-1)) });
    },
  });
  for (const pair of found.keys()) pair.value = null;
  return [...found.values()];
}

/** The word at a syntax error, if it is one like `[a].js`, `*.{js,ts}` or `dependabot[bot]`. */
export function unquotedAt(source: string, offset: number): Unquoted | undefined {
  const lineStart = source.slice(0, offset).lastIndexOf("\n") + 1;
  const before = source.slice(lineStart, offset).split(/\s/).at(-1)!;
  const word = before + /^\S*/.exec(source.slice(offset))![0];
  const text = withoutListMarks(word);
  if (!/^[*!@%]|[[{].*[\]}]/.test(text) || /["']/.test(text)) return undefined;
  const followsKey = /:\s+$/.test(source.slice(lineStart, offset - before.length));
  return { text, offset, inList: !followsKey || !word.startsWith(text) };
}

/** Drops the brackets and the comma that belong to a list around the word. */
function withoutListMarks(word: string): string {
  const open: number[] = [];
  let [start, end] = [0, word.replace(/,$/, "").length];
  for (let at = 0; at < end; at++) {
    if ("[{".includes(word[at]!)) open.push(at);
    if (!"]}".includes(word[at]!)) continue;
    const opener = open.pop();
    const closesList = opener === 0 && word.startsWith("[") && /^[\]},]*$/.test(word.slice(at + 1));
    if (closesList) start = 1;
    if (closesList || opener === undefined) end = at;
  }
  return word.slice(open[0] === 0 ? 1 : start, end);
}
