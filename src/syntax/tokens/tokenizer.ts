import { createHash } from "node:crypto";
import { commentPieces } from "./comments.js";
import type { Piece } from "../language.js";
import type { Node } from "../node.js";
import type { Source } from "../source.js";

/** Two runs of code are the same program if their tokens have the same texts and shapes. */
export interface Token extends Piece {
  /** A hash of the nodes around it, and of how many of them start here. A comment's is 0. */
  shape: number;
  line: number;
  lastLine: number;
  /** The declaration around it parses. */
  trusted: boolean;
  node?: Node;
  /** It stands for several nodes whose order means nothing. */
  isRun?: true;
}

const LONGEST_RUN = 2000;
const BRACKET = /^[(){}]$/;
const CLOSER = /^[)\]}>|]$/;
/** A compiler reads these as one token. A grammar splits them if only that parses, as in `1in a` and `a--b`. */
const GLUED = /(?<=\w)[\w"']|(?<=')\w|(?<=\+)\+|(?<=[-<])-|(?<=\/)[/*]|(?<=\b0x\w*e)[-+]/iy;
/** No space comes before it, and it is not at the edge of an argument. */
const TIGHT = /(?<=[^\s(,])[^(),]/y;
const NOT_SPACE = /[^ \t\r\n\f](?:[^]*[^ \t\r\n\f])?/;

const typeHashes = new Map<string, number>();
const mix = (hash: number, value: number): number =>
  (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value) | 0;

function hashOfType(type: string): number {
  if (!typeHashes.has(type)) typeHashes.set(type, mix(0x9e3779b9, typeHashes.size * 7919));
  return typeHashes.get(type)!;
}

/** Walks nodes and writes down their tokens. `path` is a hash of the types of the nodes around. */
export class Tokenizer {
  readonly tokens: Token[] = [];
  /** How many nodes have started since the last token. */
  private opened = 0;
  private keepsSpacing = false;
  /** How many nodes, and words of comments, it has looked at. */
  work = 0;

  /** Tokens that do not touch the `window` may be left out. The others are as they would be without it. */
  constructor(
    private readonly source: Source,
    private readonly sorts: boolean,
    private readonly window = { start: 0, end: Infinity },
    private readonly leftOut?: Set<Node>,
  ) {}

  /** With `parent`, text that lies between the nodes and belongs to none is taken too, as `10` in CSS's `10px`. */
  visitAll(nodes: Node[], path: number, trusted: boolean | undefined, parent?: Node, bare = false): void {
    let offset = parent?.start ?? 0;
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at]!;
      this.work++;
      if (parent) this.gap(parent, offset, node.start, path, trusted!);
      if (node.start > this.window.end) return;
      const run = this.sorts ? unorderedRun(this.source, nodes, at) : undefined;
      if (run && run.length > 1) {
        this.visitSorted(run, path, trusted);
        at += run.length - 1;
      } else if (!this.canSkipTo(node.end) && !(bare && !node.named && BRACKET.test(node.type)))
        this.visit(node, path, trusted);
      offset = nodes[at]!.end;
    }
    if (parent) this.gap(parent, offset, parent.end, path, trusted!);
  }

  /** Code before the window matters only while it decides the next token's shape. */
  private canSkipTo(offset: number): boolean {
    return offset < this.window.start && this.opened === 0;
  }

  private visit(node: Node, path: number, inherited: boolean | undefined): void {
    if (this.leftOut?.has(node)) return void (this.opened = 0);
    const { language } = this.source;
    const isUnit = inherited === undefined || (!inherited && standsAlone(this.source, node));
    const trusted = isUnit ? !this.source.isBroken(node) : inherited;
    if (node.isComment) {
      const pieces = commentPieces(node, language.exactComment?.(node) ?? false);
      for (const piece of pieces) this.push(piece, 0, trusted, node);
      this.work += pieces.length;
      return;
    }
    const spelt = this.isTrailingComma(node) ? "" : language.spell?.(node);
    if (Array.isArray(spelt)) for (const piece of spelt) this.emit(piece, path, trusted, node);
    else if (spelt !== undefined || node.children.length === 0 || language.atoms.has(node.type)) {
      const text = spelt ?? (node.named ? node.text : node.text.trim());
      if (text !== "") this.emit({ text, start: node.start, end: node.end }, path, trusted, node);
    } else if (language.transparent?.(node)) this.visitAll(node.children, path, trusted, node, true);
    else if (language.isFlat?.(node)) this.visitAll(node.children, path, trusted, node);
    else {
      const wasSpaced = this.keepsSpacing;
      this.keepsSpacing ||= language.keepsSpacing?.(node) ?? false;
      this.opened++;
      this.visitAll(node.children, mix(path, hashOfType(node.type)), trusted, node);
      this.keepsSpacing = wasSpaced;
      this.opened = Math.max(this.opened - 1, 0);
    }
  }

  /** The run becomes one token, as no line of it can be judged alone. */
  private visitSorted(run: Node[], path: number, inherited: boolean | undefined): void {
    if (this.canSkipTo(run.at(-1)!.end)) return;
    const items = run.filter(({ named }) => named);
    const texts = items.map((item) => {
      const inner = new Tokenizer(this.source, true);
      inner.visit(item, 0, true);
      this.work += inner.work;
      return inner.tokens.map(({ text }) => text).join(" ");
    });
    const trusted = inherited ?? !items.some((item) => this.source.isBroken(item));
    // Each changed line of the run compares this token, so it has to be short.
    const joined = texts.sort().join("\n");
    const text = joined.length > LONGEST_RUN ? createHash("sha256").update(joined).digest("hex") : joined;
    this.emit({ text, start: run[0]!.start, end: run.at(-1)!.end }, path, trusted);
    this.tokens.at(-1)!.isRun = true;
  }

  private isTrailingComma(node: Node): boolean {
    if (node.type !== "," || !this.source.language.trailingCommas?.has(node.parent!.type)) return false;
    // The second comma of `[a,,]` makes a hole.
    return node.neighbour(-1)?.named === true && CLOSER.test(node.neighbour(1)?.type ?? ")");
  }

  /** Text between two of a node's children. */
  gap(parent: Node, start: number, end: number, path: number, trusted: boolean): void {
    if (start >= end || this.canSkipTo(end)) return;
    const text = this.source.text.slice(start, end);
    const found = (this.source.language.verbatim?.has(parent.type) ? /[^]+/ : NOT_SPACE).exec(text);
    if (!found) return;
    const at = start + found.index;
    this.emit({ text: found[0], start: at, end: at + found[0].length }, path, trusted);
  }

  private emit(piece: Piece, path: number, trusted: boolean, node?: Node): void {
    GLUED.lastIndex = piece.start;
    TIGHT.lastIndex = piece.start;
    const isGlued = GLUED.test(this.source.text) || (this.keepsSpacing && TIGHT.test(this.source.text));
    this.push(piece, mix(mix(path, this.opened), Number(isGlued)) || 1, trusted, node);
    this.opened = 0;
  }

  private push(piece: Piece, shape: number, trusted: boolean, node?: Node): void {
    const { text, start, end } = piece;
    const line = this.source.lineOf(start);
    const lastLine = end <= this.source.offsetOf(line + 1) ? line : this.source.lastLineOf(piece);
    this.tokens.push({ text, start, end, shape, line, lastLine, trusted, node });
  }
}

/** A sound method is trusted although another in its class is not. */
function standsAlone({ language }: Source, node: Node): boolean {
  if (!Object.hasOwn(language.declarations, node.type)) return false;
  const body = node.get("body") ?? node.children.find(({ type }) => language.bodies?.has(type));
  return body !== undefined && !node.around(isError);
}

export const isError = ({ type }: Node): boolean => type === "ERROR";

/** The nodes from `from` on whose order means nothing, with the commas between them. */
export function unorderedRun({ language }: Source, nodes: Node[], from: number): Node[] {
  let end = from;
  for (
    let at = from;
    nodes[at] && language.unordered?.(nodes[at]!);
    at = end + Number(nodes[end]?.type === ",")
  )
    end = at + 1;
  return nodes.slice(from, end);
}
