// The lines that a comment is on.
import type { Lines } from "../../exchange.js";
import { all } from "../dom.js";
import { commentRanges, fileAt, lineAt, type Side } from "../places.js";
import { seen } from "./app.js";
import type { CommentDraft } from "./drafts.js";

const LONGEST_QUOTE = 300;

export function nameOf({ side, first, last }: Lines): string {
  return `${side === "old" ? "old " : ""}${first < last ? `lines ${first}–${last}` : `line ${last}`}`;
}

function numberOn(line: HTMLElement, side: Side): number | undefined {
  const { number, old } = line.dataset;
  const onOldSide = line.matches(".removed, .twin");
  const found = side === "old" ? (onOldSide ? number : old) : onOldSide ? undefined : number;
  return found === undefined ? undefined : Number(found);
}

const numbered = (file: Element, side: Side): [HTMLElement, number][] =>
  all(".line", file).flatMap((line): [HTMLElement, number][] => {
    const number = numberOn(line, side);
    return number === undefined ? [] : [[line, number]];
  });

export function elementsOf(path: string, { side, first, last }: Lines): HTMLElement[] {
  return numbered(fileAt(path)!, side).flatMap(([line, number]) =>
    first <= number && number <= last ? line : [],
  );
}

/** A range is on one side: the one that the line at which it ends has alone, or else the one at which it began. */
export function linesBetween(from: HTMLElement, to: HTMLElement): Lines {
  const telling = [to, from].find((line) => line.matches(".added, .removed, .twin"));
  const side = telling && !telling.matches(".added") ? "old" : "new";
  const lines = all(".line", to.closest(".file")!);
  const ends = [lines.indexOf(from), lines.indexOf(to)];
  const numbers = lines
    .slice(Math.min(...ends), Math.max(...ends) + 1)
    .flatMap((line) => numberOn(line, side) ?? []);
  return { side, first: numbers[0]!, last: numbers.at(-1)! };
}

export function whyNot(file: HTMLElement, { side, first, last }: Lines): string | undefined {
  const ranges = commentRanges(file, side);
  if (ranges.some(([start, end]) => start <= first && last <= end)) return undefined;
  if (side === "old" && ranges.length === 0)
    return "GitHub takes no comment here: this old side is not the one in the pull request's diff.";
  return ranges.some(([start, end]) => start <= last && first <= end)
    ? "GitHub takes a comment only on lines within one hunk of its diff, and these go beyond one."
    : "GitHub takes no comment here, as this is outside the pull request's diff.";
}

const textOf = (line: HTMLElement | undefined): string => line?.textContent.slice(0, LONGEST_QUOTE) ?? "";

export function quoteOf(path: string, { side, first, last }: Lines): [string, string] {
  return [textOf(lineAt({ path, side, line: first })), textOf(lineAt({ path, side, line: last }))];
}

/** Where a draft's lines are now. After a push that is only where its first and last line are found, and found once. */
export function findAgain({ path, lines, quote, head, base }: CommentDraft): Lines | undefined {
  const file = fileAt(path);
  if (!file || !lines || !quote) return undefined;
  const { side, first, last } = lines;
  const texts = new Map(numbered(file, side).map(([line, number]) => [number, textOf(line)]));
  const starts = [...texts.keys()].filter(
    (start) => texts.get(start) === quote[0] && texts.get(start + last - first) === quote[1],
  );
  if (head === seen.head && base === seen.base) return starts.includes(first) ? lines : undefined;
  // A lone brace or an empty line is no evidence.
  if (starts.length !== 1 || !/[\p{L}\p{N}]/u.test(quote.join(""))) return undefined;
  return { side, first: starts[0]!, last: starts[0]! + last - first };
}
