import type { HLJSApi } from "highlight.js";
import { decode } from "../../git/patch.js";
import type { Span } from "../../report/words.js";
import { visibleText } from "../visible.js";
import { indentOf } from "./browser/indent.js";
import { coloursOfText, type Token, turnedSpans } from "./colours.js";
import { highlighterFor } from "./languages.js";

/** The query of a request for more context. `commit` is the head that the page shows, and `to` is included. */
export interface LinesRequest {
  commit: string;
  path: string;
  from: number;
  to: number;
}

/** Text, with the class that it is drawn in, if any. */
export type Piece = string | [text: string, style: string];

export interface ContextLines {
  /** The number of the first of `lines`. */
  from: number;
  lines: Piece[][];
  /** How many lines the file has. */
  total: number;
}

/** In one answer. The page asks again for the rest. */
export const MOST_CONTEXT_LINES = 2_000;
/** Colouring starts this far above, so that it knows of a comment or a string that is open. */
const LEAD_LINES = 300;

/** One character for each byte, as in a hunk. */
export function rawLinesOf(content: Buffer): string[] {
  const all = content.toString("latin1").split("\n");
  return all.at(-1) === "" ? all.slice(0, -1) : all;
}

function cutLine(line: string, tokens: Token[]): Piece[] {
  const text = line.replace(/\r$/, "");
  const [indent, turned] = [indentOf(text).length, turnedSpans(text, tokens)];
  const ends = new Set([0, indent, ...tokens.map(({ end }) => end), ...turned.flat(), text.length]);
  const cuts = [...ends]
    .filter((end) => end === 0 || (end >= indent && end <= text.length))
    .sort((a, b) => a - b);
  return cuts.slice(1).map((end, at): Piece => {
    const part = visibleText(text.slice(cuts[at], end));
    if (end === indent) return [part, "lead"];
    const colour = tokens.find((token) => token.end >= end)?.colour;
    const style = [colour, turned.some(([from, to]) => from < end && end <= to) && "apart"].filter(Boolean);
    return style.length > 0 ? [part, style.join(" ")] : part;
  });
}

/** The lines of each of some ranges, which are in order. Neighbours are coloured in one go. */
export function piecesOf(path: string, all: string[], ranges: Span[], highlighter: HLJSApi): Piece[][][] {
  const batches: Span[][] = [];
  for (const range of ranges) {
    const batch = batches.at(-1);
    if (batch && range[0] - batch.at(-1)![1] <= LEAD_LINES) batch.push(range);
    else batches.push([range]);
  }
  return batches.flatMap((batch) => {
    const start = Math.max(batch[0]![0] - LEAD_LINES, 1);
    const texts = all.slice(start - 1, batch.at(-1)![1]).map(decode);
    const tokens = coloursOfText(path, texts, start, highlighter);
    return batch.map(([from, to]) =>
      texts
        .slice(from - start, to - start + 1)
        .map((text, at) => cutLine(text, tokens[from - start + at] ?? [])),
    );
  });
}

/** Some of a file's lines, in their colours. Those past its end are left out. */
export async function contextLines(
  content: Buffer,
  { path, from, to }: Omit<LinesRequest, "commit">,
): Promise<ContextLines> {
  const all = rawLinesOf(content);
  const range: Span = [from, Math.min(to, from + MOST_CONTEXT_LINES - 1)];
  const [lines = []] = piecesOf(path, all, [range], await highlighterFor([path]));
  return { from, lines, total: all.length };
}
