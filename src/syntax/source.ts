import { isUtf8 } from "node:buffer";
import type { ParseResult } from "./flat-tree.js";
import type { Language } from "./language.js";
import { type Node, Tree } from "./node.js";
import { parse } from "./parser.js";

/** One version of a file, parsed. Lines count from 1. */
export class Source {
  readonly root: Node;
  readonly text: string;
  private readonly lineStarts = [0, 0];
  private faults: number[] | undefined;

  constructor(
    readonly path: string,
    readonly language: Language,
    readonly tree: Tree,
  ) {
    this.root = tree.node(0);
    this.text = tree.text;
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1))
      this.lineStarts.push(at + 1);
  }

  lineOf(offset: number): number {
    return firstIndex(this.lineStarts, (start) => start > offset) - 1;
  }

  lastLineOf({ start, end }: { start: number; end: number }): number {
    return this.lineOf(Math.max(start, end - 1));
  }

  offsetOf(line: number): number {
    return this.lineStarts[line] ?? this.text.length;
  }

  line(line: number): string {
    return this.text.slice(this.offsetOf(line), this.offsetOf(line + 1));
  }

  isBroken(node: Node): boolean {
    const faults = (this.faults ??= this.language.faults?.(this.root) ?? []);
    return node.hasError || (faults[firstIndex(faults, (at) => at >= node.start)] ?? Infinity) < node.end;
  }
}

/** Where a sorted list starts to pass a test, or its length. */
export function firstIndex<Item>(items: Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Makes a fact about a file that is worked out once, when first asked for. */
export function perSource<Fact>(compute: (source: Source) => Fact): (source: Source) => Fact {
  const known = new WeakMap<Source, Fact>();
  return (source) => {
    if (!known.has(source)) known.set(source, compute(source));
    return known.get(source)!;
  };
}

export type Unparsed = Extract<ParseResult, string> | "not-utf-8";

export async function parseSource(
  path: string,
  language: Language,
  content: Buffer,
): Promise<Source | Unparsed> {
  // Decoding would make different bytes equal.
  if (!isUtf8(content)) return "not-utf-8";
  const text = content.toString();
  const flat = await parse(language.grammar, text);
  return typeof flat === "string" ? flat : new Source(path, language, new Tree(flat, text));
}
