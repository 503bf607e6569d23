import { firstIndex } from "../first-index.js";
import { mayHold, type Words, wordsIn } from "../git/words.js";
import type { Language } from "./language.js";
import type { Node, Tree } from "./node.js";

/** Matches any of some names, as a whole word. */
export function anyOf(names: string[]): RegExp {
  const choices = [...new Set(names)].map((name) => name.replace(/\W/g, "\\$&")).join("|");
  return names.length === 0 ? /^(?!)/ : new RegExp(`(?<![\\w$])(?:${choices})(?![\\w$])`);
}

/** Past so many searches of a text, listing its words once is cheaper. */
const FEW_WORDS = 10;

/** One version of a file, parsed. Lines count from 1. */
export class Source {
  readonly root: Node;
  readonly text: string;
  private readonly lineStarts = [0, 0];
  private syntaxErrors: number[] | undefined;
  private words: Words | undefined;
  private wordsAsked = 0;
  private readonly foundWords = new Map<string, number[]>();

  constructor(
    readonly path: string,
    readonly language: Language,
    readonly tree: Tree,
    private readonly findSyntaxErrors: () => number[],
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

  /** Where a word stands in the text, be it in code, a string or a comment. */
  offsetsOf(word: string): readonly number[] {
    const { text } = this;
    if (this.foundWords.has(word)) return this.foundWords.get(word)!;
    if (++this.wordsAsked > FEW_WORDS) this.words ??= wordsIn(Buffer.from(text));
    const offsets: number[] = [];
    if (word === "" || (this.words && !mayHold(this.words, word))) return offsets;
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
      if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(at);
    if (offsets.length > 0) this.foundWords.set(word, offsets);
    return offsets;
  }

  /** The skipped bodies whose text holds a word, parsed. */
  bodiesWith(word: string): Node[] {
    const { tree } = this;
    if (tree.skipped.length === 0) return [];
    const bodies = [...new Set(this.offsetsOf(word).flatMap((at) => tree.skippedAt(at) ?? []))];
    tree.parseSkipped(bodies);
    return bodies;
  }

  isBroken(node: Node): boolean {
    const syntaxErrors = (this.syntaxErrors ??= this.findSyntaxErrors());
    return (
      node.hasError ||
      (syntaxErrors[firstIndex(syntaxErrors, (at) => at >= node.start)] ?? Infinity) < node.end
    );
  }
}

/** Makes a fact about a file that is worked out once, when first asked for. */
export function perSource<Fact>(compute: (source: Source) => Fact): (source: Source) => Fact {
  const known = new WeakMap<Source, Fact>();
  return (source) => {
    if (!known.has(source)) known.set(source, compute(source));
    return known.get(source)!;
  };
}
