import type { Span } from "../../report/words.js";
import { type Content, markup } from "./html.js";

/** The blocks of Unicode that are set aside for scripts written from right to left. */
const BLOCKS = String.raw`\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}`;
const WORD = new RegExp(String.raw`[${BLOCKS}](?:[${BLOCKS}\p{M}]|\p{Join_Control})*`, "gu");

/**
 * A browser turns round all that lies between two right-to-left words: commas, quotes, arrows, and so whole arguments.
 * These stretches are set apart, so that only they are turned. In prose, words with only spaces between are one.
 */
export function rightToLeftSpans(text: string, isProse: (at: number) => boolean = () => true): Span[] {
  const spans: Span[] = [];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const last = spans.at(-1);
    if (last && /^ +$/.test(text.slice(last[1], index)) && isProse(last[1])) last[1] = index + word.length;
    else spans.push([index, index + word.length]);
  }
  return spans;
}

/** Cuts a stretch at the ends of `spans`, and wraps the parts that are within them. */
export function wrapSpans(
  [from, to]: Span,
  spans: Span[],
  draw: (part: Span) => Content,
  wrap: (content: Content) => Content,
): Content {
  const inner = spans.filter(([start, end]) => start < to && end > from);
  const cuts = [from, ...inner.flatMap(([start, end]) => [Math.max(start, from), Math.min(end, to)]), to];
  return cuts
    .slice(1)
    .map((end, at) => (at % 2 === 1 ? wrap(draw([cuts[at]!, end])) : draw([cuts[at]!, end])));
}

export const apart = (content: Content): Content => markup`<span class="apart">${content}</span>`;

/** Text whose parts stay in the order in which they were written. */
export const inOrder = (text: string): Content =>
  wrapSpans([0, text.length], rightToLeftSpans(text), (part) => text.slice(...part), apart);
