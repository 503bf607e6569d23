import { pinnedLineEnds } from "./comments.js";
import type { Node } from "../node.js";
import { firstIndex } from "../../first-index.js";
import { perSource, type Source } from "../source.js";
import { isError, type Token, Tokenizer, unorderedRun } from "./tokenizer.js";

export type { Token };

export const isSameToken = (one: Token, other: Token): boolean =>
  one.text === other.text && one.shape === other.shape;

export const areSameTokens = (one: Token[], other: Token[]): boolean =>
  one.length === other.length && one.every((token, at) => isSameToken(token, other[at]!));

export const isCode = ({ shape }: Token): boolean => shape !== 0;

/** They are the same in the "sorted" and the "plain" order. */
export const hasNoRun = (tokens: Token[]): boolean => !tokens.some(({ isRun }) => isRun);

/** The tokens of some neighbouring nodes, with shapes that do not depend on where those stand. */
export function tokensOf(source: Source, nodes: Node[], leftOut?: Set<Node>): Token[] {
  const tokenizer = new Tokenizer(source, false, undefined, leftOut);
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
  /** What tokenizing parts of it has cost so far. */
  work: number;
}

/** A file's top-level nodes, which are tokenized only when asked for. */
const chunksOf = perSource((source): Chunk[] => {
  const { root } = source;
  const chunks: Chunk[] = [];
  for (let at = 0; at < root.children.length; at += chunks.at(-1)!.nodes.length) {
    const run = unorderedRun(source, root.children, at);
    const nodes = run.length > 0 ? run : [root.children[at]!];
    const end = root.children[at + nodes.length]?.start ?? source.text.length;
    chunks.push({ nodes, start: chunks.at(-1)?.end ?? 0, end, work: 0 });
  }
  return chunks;
});

const chunksWithCode = perSource((source) => chunksOf(source).filter(({ nodes }) => !nodes[0]!.isComment));

/** A token for each line end that counts. The half sorts it after a token that starts at the same offset. */
const pinsOf = perSource((source): Token[] =>
  pinnedLineEnds(source).map((at) => {
    const line = source.lineOf(at);
    return { text: "\n", start: at + 0.5, end: at + 1, shape: 0, line, lastLine: line, trusted: true };
  }),
);

/** So many characters nearly always reach the next token. */
const FIRST_LOOK = 32;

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
    const [start, end] = [this.source.offsetOf(line), this.source.offsetOf(endLine)];
    // `flatMap` is several times slower.
    const found: Token[] = [];
    for (const chunk of touching(this.chunks, start, end))
      for (const token of this.tokensIn(chunk, start, end)) found.push(token);
    const pinned = touching(pinsOf(this.source), start, end);
    return pinned.length > 0 ? [...found, ...pinned].sort((one, other) => one.start - other.start) : found;
  }

  /** The first token of code that starts on `line` or later. */
  codeFrom(line: number): Token | undefined {
    const start = this.source.offsetOf(line);
    const chunks = chunksWithCode(this.source);
    for (let at = firstIndex(chunks, ({ end }) => end > start); at < chunks.length; at++) {
      const chunk = chunks[at]!;
      for (let end = Math.max(start, chunk.start), step = FIRST_LOOK; end < chunk.end; step *= 4) {
        const tokens = this.tokensIn(chunk, start, (end += step), "plain");
        const found = tokens.find((token) => token.start >= start && isCode(token));
        if (found) return found;
      }
    }
    return undefined;
  }

  /** Most chunks are asked for a few lines. Once that has cost a step for each character, the whole is kept. */
  private tokensIn(chunk: Chunk, start: number, end: number, wanted = this.order): Token[] {
    const { root, language } = this.source;
    const order = language.unordered ? wanted : "plain";
    if (chunk[order]) return touching(chunk[order], start, end);
    const [first, last] = [chunk.nodes[0]!, chunk.nodes.at(-1)!];
    const isWhole = chunk.work >= chunk.end - chunk.start || (start <= first.start && end >= chunk.end);
    const tokenizer = new Tokenizer(this.source, order === "sorted", isWhole ? undefined : { start, end });
    tokenizer.gap(root, chunk.start, first.start, 0, true);
    tokenizer.visitAll(chunk.nodes, 0, isError(root) ? false : undefined);
    tokenizer.gap(root, last.end, chunk.end, 0, true);
    chunk.work += tokenizer.work;
    if (isWhole) chunk[order] = tokenizer.tokens;
    if (isWhole && order === "sorted" && hasNoRun(tokenizer.tokens)) chunk.plain = tokenizer.tokens;
    return touching(tokenizer.tokens, start, end);
  }
}

function touching<Span extends { start: number; end: number }>(
  spans: Span[],
  start: number,
  end: number,
): Span[] {
  const first = firstIndex(spans, (span) => span.end > start);
  const afterLast = firstIndex(spans, (span) => span.start >= end);
  return spans.slice(first, afterLast);
}
