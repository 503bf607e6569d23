import { firstIndex } from "../first-index.js";
import { isUtf8 } from "node:buffer";
import type { ParseResult } from "./parser/flat-tree.js";
import type { Language } from "./language.js";
import { type Node, Tree } from "./node.js";
import { parseOnce } from "./parser/cache.js";

interface Range {
  start: number;
  end: number;
}

/** Matches any of some names, as a whole word. */
export function anyOf(names: string[]): RegExp {
  const choices = [...new Set(names)].map((name) => name.replace(/\W/g, "\\$&")).join("|");
  return names.length === 0 ? /^(?!)/ : new RegExp(`(?<![\\w$])(?:${choices})(?![\\w$])`);
}

/** One version of a file, parsed. Lines count from 1. */
export class Source {
  readonly root: Node;
  readonly text: string;
  private readonly lineStarts = [0, 0];
  private syntaxErrors: number[] | undefined;

  constructor(
    readonly path: string,
    readonly language: Language,
    readonly tree: Tree,
    /** Function bodies that were not parsed. They are empty in the tree. */
    private readonly skipped: Range[] = [],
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

  /** The first offset at which a name may be used without the tree showing it. */
  hiddenUseOf(names: RegExp): number | undefined {
    return this.skipped.find(({ start, end }) => names.test(this.text.slice(start, end)))?.start;
  }

  isBroken(node: Node): boolean {
    const syntaxErrors = (this.syntaxErrors ??= this.language.syntaxErrors?.(this.root) ?? []);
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

export type Unparsed = Extract<ParseResult, string> | "not-utf-8";

/** What a caller needs of a file. A function's body may be skipped if it is on none of the lines and has none of the names. */
export interface Focus {
  lines: [line: number, endLine: number][];
  names: RegExp;
}

export interface Parsing {
  /** Of the text that goes to the parser. */
  length: number;
  run(): Promise<Source | Unparsed>;
}

export function prepareParsing(path: string, language: Language, content: Buffer, focus?: Focus): Parsing {
  // Decoding would make different bytes equal.
  if (!isUtf8(content)) return { length: 0, run: () => Promise.resolve("not-utf-8") };
  const text = content.toString();
  const skipped = focus ? bodiesOutside(focus, text, language.bodiesIn?.(text) ?? []) : [];
  const cuts: [number, number][] = [];
  let [kept, offset] = ["", 0];
  for (const { start, end } of skipped) {
    kept += text.slice(offset, start);
    cuts.push([kept.length, (offset = end) - kept.length]);
  }
  kept += text.slice(offset);
  const run = async (): Promise<Source | Unparsed> => {
    const flat = await parseOnce(language.grammar, kept, cuts);
    return typeof flat === "string" ? flat : new Source(path, language, new Tree(flat, text), skipped);
  };
  return { length: kept.length, run };
}

/** So far above its body, a function's head may start. */
const LONGEST_HEAD = 20;

function bodiesOutside({ lines, names }: Focus, text: string, bodies: Range[]): Range[] {
  let [line, offset, lastEnd] = [1, 0, 0];
  const lineAt = (wanted: number): number => {
    for (
      let next = text.indexOf("\n", offset);
      next >= 0 && next < wanted;
      next = text.indexOf("\n", (offset = next + 1))
    )
      line++;
    return line;
  };
  return bodies.filter(({ start, end }) => {
    const first = Math.max(lineAt(start) - LONGEST_HEAD, lastEnd + 1);
    const last = (lastEnd = lineAt(end));
    return !lines.some(([from, to]) => from <= last && to >= first) && !names.test(text.slice(start, end));
  });
}

export const parseSource = (path: string, language: Language, content: Buffer): Promise<Source | Unparsed> =>
  prepareParsing(path, language, content).run();
