import { usageError } from "../../errors.js";
import type { Trace, Traced } from "../../git/line-trace.js";
import type { LineRange } from "../../git/patch.js";

/** Splits `PATH[:LINE[-LINE]]`. The column of a quickfix entry is passed over. */
export function parseSpan(text: string): { name: string; lines?: LineRange } {
  const [, name, start, end = start] = /^(.+?):(\d+)(?:-(\d+)|:\d+:?)?$/s.exec(text) ?? [];
  if (name === undefined) return { name: text };
  const lines = { first: Number(start), last: Number(end) };
  if (lines.first >= 1 && lines.first <= lines.last && lines.last < 2 ** 31) return { name, lines };
  throw usageError(`${text} names no lines. Count from 1, and put the lower number first.`);
}

/** Why lines on disk have no place in a commit, where pushing them may not be the remedy. */
export function whyUnmapped(typed: string, ends: Traced[], filtered: boolean): string | undefined {
  if (filtered && ends.some(({ fate }) => fate !== "kept"))
    return `${typed} has no sure match in the pushed file: git stores it through a filter, such as Git LFS or one that strips notebooks, which changes its lines.`;
  if (ends.some(({ fate }) => fate === "unknown"))
    return `${typed} cannot be matched with the pushed file: it has changed, and is binary or too large to compare.`;
  return undefined;
}

/** Where a range is at the end of a trace, if all its lines are there with nothing new between them. */
export function keptRange(
  trace: Trace,
  path: string,
  { first, last }: LineRange,
): (LineRange & { path: string }) | undefined {
  const start = trace(path, first);
  for (let offset = 0; first + offset <= last; offset++) {
    const { fate, line } = trace(path, first + offset);
    if (fate !== "kept" || line !== start.line + offset) return undefined;
  }
  return { path: start.path, first: start.line, last: start.line + last - first };
}
