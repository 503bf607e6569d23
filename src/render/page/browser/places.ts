// From a path and a line number to the page's elements, and back.
import { all } from "./dom.js";

export type Side = "old" | "new";
export type Range = [first: number, last: number];

export interface LinePlace {
  /** The file's new path, on either side, as GitHub names it. */
  path: string;
  side: Side;
  line: number;
}

/** The old side is then an earlier head, whose line numbers are not GitHub's. */
const isSince = document.querySelector("main[data-since]") !== null;

export const files = all(".file");
const byPath = new Map(files.map((file) => [pathOf(file), file]));

/** A path is kept as JSON, since HTML cannot hold every character as it is. */
export function pathOf(file: HTMLElement): string {
  return JSON.parse(file.dataset.path!) as string;
}

export const fileAt = (path: string): HTMLElement | undefined => byPath.get(path);

export function lineAt({ path, side, line }: LinePlace): HTMLElement | undefined {
  const file = fileAt(path);
  if (!file || (side === "old" && isSince)) return undefined;
  const own = document.getElementById(`${file.id}-${side === "old" ? "L" : "R"}${line}`);
  if (own || side === "new") return own ?? undefined;
  return file.querySelector<HTMLElement>(`.line[data-old="${line}"]:not(.twin)`) ?? undefined;
}

/** Side by side, a line of context has a twin on the old side. */
export function placeOf(line: HTMLElement): LinePlace {
  return {
    path: pathOf(line.closest<HTMLElement>(".file")!),
    side: line.matches(".removed, .twin") ? "old" : "new",
    line: Number(line.dataset.number),
  };
}

export const rangesIn = (text = ""): Range[] =>
  [...text.matchAll(/(\d+)-(\d+)/g)].map(([, first, last]) => [Number(first), Number(last)]);

/** GitHub takes a comment on lines that are all within one of these. */
export const commentRanges = (file: HTMLElement, side: Side): Range[] =>
  rangesIn(side === "old" ? file.dataset.commentOld : file.dataset.commentNew);

/** Puts a thread or a form below a line and what is there already, in either view, and opens the line's fold. */
export function putUnder(line: HTMLElement, part: HTMLElement): void {
  let last: Element = line.matches(".twin") ? line.nextElementSibling! : line;
  while (last.nextElementSibling?.matches(":not(.line)")) last = last.nextElementSibling;
  last.after(part);
  line.closest(".fold > details")?.setAttribute("open", "");
  line.dispatchEvent(new Event("reshaped", { bubbles: true }));
}
