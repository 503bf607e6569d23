// The unchanged lines that the diff lacks: their buttons, and putting lines in their place.
import type { Piece } from "../lines.js";
import { all, element, hostedAt } from "./dom.js";
import { indentClass } from "./indent.js";
import { availableIn, linesOf } from "./line-source.js";
import { type Range, rangesIn } from "./places.js";
import { steadily } from "./steady.js";

export const STEP_LINES = 20;
const RUN_LINES = 50;

export const rangeOf = ({ dataset }: HTMLElement): Range => [Number(dataset.first), Number(dataset.last)];
export const overlaps = ([first, last]: Range, [from, to]: Range): boolean => first <= to && from <= last;

/** Those that go on into a gap. */
export function functionsIn(gap: HTMLElement): Range[] {
  const functions = rangesIn(gap.closest<HTMLElement>(".file")!.dataset.functions);
  return functions.filter((range) => overlaps(range, rangeOf(gap)));
}

export function drawGap(gap: HTMLElement): void {
  const file = gap.closest<HTMLElement>(".file")!;
  const [first, last] = rangeOf(gap);
  const has = (range: Range): boolean => availableIn(file, range).length > 0;
  const isWhole = availableIn(file, [first, last]).join() === [first, last].join();
  const size = last - first + 1;
  const isShort = isWhole && size <= STEP_LINES;
  const isLast = last === Number(file.dataset.total ?? Infinity);
  const counted = `${size.toLocaleString("en")} ${size === 1 ? "line" : "lines"}`;
  const buttons: [more: string, text: string, title: string, isOffered: boolean][] = [
    ["all", `↕ ${counted}`, "Show these lines", isShort],
    [
      "down",
      `↓ ${STEP_LINES} lines`,
      `Show from line ${first} down`,
      !isShort && first > 1 && has([first, first]),
    ],
    ["up", `↑ ${STEP_LINES} lines`, `Show from line ${last} up`, !isShort && !isLast && has([last, last])],
    ["function", "Whole function", "Show the rest of the function", functionsIn(gap).some(has)],
    ["file", "Whole file", "Show the whole file", isWhole],
  ];
  const remark = [
    !isShort && last < Infinity && `${counted} hidden`,
    !hostedAt && !has([first, last]) && "This page holds no more of this file.",
  ];
  gap.replaceChildren(
    ...buttons.flatMap(([more, text, title, isOffered]) =>
      isOffered ? [element("button", { "data-more": more, title }, text)] : [],
    ),
    element("span", {}, remark.filter(Boolean).join(". ")),
  );
}

function lineElement(file: HTMLElement, pieces: Piece[], number: number, shift: number): HTMLElement {
  const [lead] = pieces;
  const indent = typeof lead === "object" && lead[1] === "lead" ? lead[0] : "";
  const parts = pieces.map((piece) =>
    typeof piece === "string" ? piece : element("span", { class: piece[1] }, piece[0]),
  );
  const attributes = {
    ...{ class: `line context more${indentClass(indent)}`, id: `${file.id}-R${number}` },
    ...{ "data-number": String(number), "data-old": String(number + shift) },
  };
  return element("div", attributes, element("code", {}, ...parts));
}

function runsOf(lines: HTMLElement[]): HTMLElement[] {
  return Array.from({ length: Math.ceil(lines.length / RUN_LINES) }, (_, at) => {
    const own = lines.slice(at * RUN_LINES, (at + 1) * RUN_LINES);
    const run = element("div", { class: "run", "data-rows": String(own.length) }, ...own);
    run.style.setProperty("--rows", String(own.length));
    return run;
  });
}

/** Puts in lines of one gap, and leaves smaller gaps around them. */
async function fill(file: HTMLElement, gap: HTMLElement, range: Range): Promise<void> {
  const { from, lines, total } = await linesOf(file, range);
  const [first, end] = rangeOf(gap);
  if (lines.length === 0 && from <= total) throw new Error("The server sent no lines. Reload the page.");
  file.dataset.total = String(total);
  const rest = ([start, last]: Range): HTMLElement[] => {
    const smaller = gap.cloneNode() as HTMLElement;
    Object.assign(smaller.dataset, { first: start, last });
    return start <= last ? [smaller] : [];
  };
  const above = rest([first, Math.min(from - 1, total)]);
  const below = rest([from + lines.length, Math.min(end, total)]);
  const drawn = lines.map((pieces, at) => lineElement(file, pieces, from + at, Number(gap.dataset.shift)));
  steadily(() => {
    gap.replaceWith(...above, ...runsOf(drawn), ...below);
    [...above, ...below].forEach(drawGap);
    file.dispatchEvent(new Event("grown", { bubbles: true }));
  });
}

/** Shows what can be had of these lines, and says whether that was all. Calls for one file must not overlap. */
export async function showLines(file: HTMLElement, wanted: Range): Promise<boolean> {
  for (;;) {
    const gaps = all(".gap", file).filter((gap) => overlaps(rangeOf(gap), wanted));
    const [next] = gaps.flatMap((gap) => {
      const [first, last] = rangeOf(gap);
      const ranges = availableIn(file, [Math.max(first, wanted[0]), Math.min(last, wanted[1])]);
      return ranges.map((range) => ({ gap, range }));
    });
    if (!next) return gaps.length === 0;
    await fill(file, next.gap, next.range);
  }
}
