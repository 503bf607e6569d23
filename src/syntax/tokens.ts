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
  const only = nodes.length === 1 ? nodes[0]! : undefined;
  if (only && knownTokens.has(only)) return knownTokens.get(only)!;
  const tokenizer = new Tokenizer(source, false);
  tokenizer.visitAll(nodes, 0, nodes[0]?.around(isError) ? false : undefined);
  if (only && only.parent === source.root) knownTokens.set(only, tokenizer.tokens);
  return tokenizer.tokens;
}

/** Several rules ask for the same top-level declaration's. */
const knownTokens = new WeakMap<Node, Token[]>();

interface Chunk {
  nodes: Node[];
  /** Chunks cover the file, so that no stray character between two nodes is lost. */
  start: number;
  end: number;
  sorted?: Token[];
  plain?: Token[];
  code?: Token[];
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

const chunksWithCode = perSource((source) => chunksOf(source).filter(({ nodes }) => !nodes[0]!.isComment));

/** A token for each line end that counts. The half sorts it after a token that starts at the same offset. */
const pinsOf = perSource((source): Token[] =>
  pinnedLineEnds(source).map((at) => {
    const line = source.lineOf(at);
    return { text: "\n", start: at + 0.5, end: at + 1, shape: 0, line, lastLine: line, trusted: true };
  }),
);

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
    const found = touching(this.chunks, start, end).flatMap((chunk) =>
      touching(this.tokensIn(chunk), start, end),
    );
    const pinned = touching(pinsOf(this.source), start, end);
    return pinned.length > 0 ? [...found, ...pinned].sort((one, other) => one.start - other.start) : found;
  }

  /** The first token of code that starts on `line` or later. */
  codeFrom(line: number): Token | undefined {
    const start = this.source.offsetOf(line);
    const chunks = chunksWithCode(this.source);
    for (let at = firstIndex(chunks, ({ end }) => end > start); at < chunks.length; at++) {
      const code = (chunks[at]!.code ??= this.tokensIn(chunks[at]!, "plain").filter(isCode));
      const found = code[firstIndex(code, (token) => token.start >= start)];
      if (found) return found;
    }
    return undefined;
  }

  private tokensIn(chunk: Chunk, wanted = this.order): Token[] {
    const { root, language } = this.source;
    const order = language.unordered ? wanted : "plain";
    const { nodes, start, end } = chunk;
    if (
      !chunk[order] &&
      order === "plain" &&
      !/[^ \t\r\n]/.test(
        this.source.text.slice(start, nodes[0]!.start) + this.source.text.slice(nodes.at(-1)!.end, end),
      )
    )
      chunk.plain = tokensOf(this.source, nodes);
    if (!chunk[order]) {
      const tokenizer = new Tokenizer(this.source, order === "sorted");
      tokenizer.gap(root, start, nodes[0]!.start, 0, true);
      tokenizer.visitAll(nodes, 0, isError(root) ? false : undefined);
      tokenizer.gap(root, nodes.at(-1)!.end, end, 0, true);
      chunk[order] = tokenizer.tokens;
    }
    return chunk[order];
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
