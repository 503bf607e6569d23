import { pinnedLineEnds } from "./comments.js";
import type { Node } from "./node.js";
import { firstIndex, perSource, type Source } from "./source.js";
import { isError, type Token, Tokenizer, unorderedRun } from "./tokenizer.js";

export type { Token };

export const isSameToken = (one: Token, other: Token): boolean =>
  one.text === other.text && one.shape === other.shape;

export const areSameTokens = (one: Token[], other: Token[]): boolean =>
  one.length === other.length && one.every((token, at) => isSameToken(token, other[at]!));

export const isCode = ({ shape }: Token): boolean => shape !== 0;

/** The tokens of some neighbouring nodes, with shapes that do not depend on where those stand. */
export function tokensOf(source: Source, nodes: Node[]): Token[] {
  const tokenizer = new Tokenizer(source, false);
  tokenizer.visitAll(nodes, 0, nodes[0]?.around(isError) ? false : undefined);
  return tokenizer.tokens;
}

interface Chunk {
  nodes: Node[];
  /** Chunks cover the file, so that no stray character between two nodes is lost. */
  start: number;
  end: number;
  sorted?: Token[];
  plain?: Token[];
}

/** A file's top-level nodes, which are tokenized only when asked for. */
const chunksOf = perSource((source): Chunk[] => {
  const { root } = source;
  const chunks: Chunk[] = [];
  for (let at = 0; at < root.children.length; at += chunks.at(-1)!.nodes.length) {
    const run = unorderedRun(source, root.children, at);
    const nodes = run.length > 0 ? run : [root.children[at]!];
    const end = root.children[at + nodes.length]?.start ?? source.text.length;
    chunks.push({ nodes, start: chunks.at(-1)?.end ?? 0, end });
  }
  return chunks;
});

/** A file's tokens. In the "sorted" order, a run of imports whose order means nothing is one token. */
export class TokenList {
  private readonly chunks: Chunk[];

  constructor(
    readonly source: Source,
    private readonly order: "sorted" | "plain",
  ) {
    this.chunks = chunksOf(source);
  }

  /** Those that touch the lines from `line` up to, but not including, `endLine`. */
  between(line: number, endLine: number): Token[] {
    const { source } = this;
    const [start, end] = [source.offsetOf(line), source.offsetOf(endLine)];
    const found: Token[] = [];
    for (const token of this.from(start, end)) found.push(token);
    const pins = pinnedLineEnds(source);
    const first = firstIndex(pins, (at) => at >= start);
    const pinned = pins.slice(
      first,
      firstIndex(pins, (at) => at >= end),
    );
    for (const at of pinned) {
      const line = source.lineOf(at);
      found.push({ text: "\n", start: at + 0.5, end: at + 1, shape: 0, line, lastLine: line, trusted: true });
    }
    return pinned.length > 0 ? found.sort((one, other) => one.start - other.start) : found;
  }

  /** The first token of code that starts on `line` or later. */
  codeFrom(line: number): Token | undefined {
    const start = this.source.offsetOf(line);
    for (const token of this.from(start, Infinity)) if (isCode(token) && token.start >= start) return token;
    return undefined;
  }

  private *from(start: number, end: number): Generator<Token, void> {
    const { chunks } = this;
    for (let next = firstIndex(chunks, (chunk) => chunk.end > start); next < chunks.length; next++) {
      if (chunks[next]!.start >= end) return;
      const tokens = this.tokensIn(chunks[next]!);
      for (let at = firstIndex(tokens, (token) => token.end > start); at < tokens.length; at++) {
        if (tokens[at]!.start >= end) return;
        yield tokens[at]!;
      }
    }
  }

  private tokensIn(chunk: Chunk): Token[] {
    const order = this.source.language.unordered ? this.order : "plain";
    if (!chunk[order]) {
      const tokenizer = new Tokenizer(this.source, order === "sorted");
      const { root } = this.source;
      const { nodes, start, end } = chunk;
      tokenizer.gap(root, start, nodes[0]!.start, 0, true);
      tokenizer.visitAll(nodes, 0, isError(root) ? false : undefined);
      tokenizer.gap(root, nodes.at(-1)!.end, end, 0, true);
      chunk[order] = tokenizer.tokens;
    }
    return chunk[order];
  }
}
