import { usageError } from "../../errors.js";
import type { LineRange } from "../../git/patch.js";

/** Splits `PATH[:LINE[-LINE]]`. The column of a quickfix entry is passed over. */
export function parseSpan(text: string): { name: string; lines?: LineRange } {
  const [, name, start, end = start] = /^(.+?):(\d+)(?:-(\d+)|:\d+:?)?$/s.exec(text) ?? [];
  if (name === undefined) return { name: text };
  const lines = { first: Number(start), last: Number(end) };
  if (lines.first >= 1 && lines.first <= lines.last && lines.last < 2 ** 31) return { name, lines };
  throw usageError(`${text} names no lines. Count from 1, and put the lower number first.`);
}
