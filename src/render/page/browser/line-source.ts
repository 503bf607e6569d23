// Where more context comes from: the App, or what a page on disk carries.
import type { ContextLines, LinesRequest, Piece } from "../lines.js";
import { hostedAt } from "./dom.js";
import { pathOf, type Range, rangesIn } from "./places.js";

const head = document.querySelector("main")!.dataset.head!;
/** The end of a file may not be known, and a request must name a line. */
const MOST_ASKED = 2_000;
const parsed = new WeakMap<HTMLElement, Piece[][][]>();

/** The parts of a range that can be had. */
export function availableIn(file: HTMLElement, [from, to]: Range): Range[] {
  if (hostedAt) return [[from, to]];
  return rangesIn(file.dataset.carried)
    .map(([first, last]): Range => [Math.max(first, from), Math.min(last, to)])
    .filter(([first, last]) => first <= last);
}

function carriedLines(file: HTMLElement, [from, to]: Range): ContextLines {
  if (!parsed.has(file))
    parsed.set(file, JSON.parse(file.querySelector("script")!.textContent) as Piece[][][]);
  const ranges = rangesIn(file.dataset.carried);
  const at = ranges.findIndex(([first, last]) => first <= from && from <= last);
  const [first] = ranges[at]!;
  const lines = parsed.get(file)![at]!.slice(from - first, to - first + 1);
  return { from, lines, total: Number(file.dataset.total) };
}

const REFUSALS: Record<number, string> = {
  401: "You are no longer signed in. Reload the page.",
  404: "The pull request may have changed. Reload the page.",
  409: "The pull request has changed. Reload the page.",
  429: "There were too many requests. Try again in a minute.",
};

async function fetchedLines(file: HTMLElement, [from, to]: Range): Promise<ContextLines> {
  const request: Record<keyof LinesRequest, string> = {
    ...{ commit: head, path: pathOf(file) },
    ...{ from: String(from), to: String(Math.min(to, from + MOST_ASKED - 1)) },
  };
  const response = await fetch(`${hostedAt}/lines?${new URLSearchParams(request)}`, {
    redirect: "manual",
    headers: { accept: "application/json" },
  }).catch(() => {
    throw new Error("The server cannot be reached. Try again.");
  });
  if (response.ok) return (await response.json()) as ContextLines;
  const status = response.type === "opaqueredirect" ? 401 : response.status;
  const { message } = (await response.json().catch(() => ({}))) as { message?: string };
  throw new Error(REFUSALS[status] ?? message ?? `The server answered ${status}. Try again.`);
}

/** The first lines of an available range: all of them, or as many as come in one answer. */
export const linesOf = async (file: HTMLElement, range: Range): Promise<ContextLines> =>
  hostedAt ? await fetchedLines(file, range) : carriedLines(file, range);
