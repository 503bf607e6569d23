import { CONTEXT_LINES, isRegularFile, NO_NEWLINE } from "../../git/patch.js";
import type { ChangedFile, Hunk } from "../../report/model.js";
import type { Span } from "../../report/words.js";

/** Unchanged lines that the diff lacks, by their new numbers. */
export interface Gap {
  kind: "gap";
  first: number;
  /** Infinity if it runs to the end of a file whose length is not known. */
  last: number;
  /** Added to a new number, it gives the old one. */
  shift: number;
}

export function gapsOf(file: ChangedFile, total = Infinity): Gap[] {
  const { hunks, status } = file;
  if (!/[MR]/.test(status) || !isRegularFile(file)) return [];
  // A side of a hunk is empty only if that side of the file is.
  if (hunks.length === 0 || hunks.some(({ oldLines, newLines }) => oldLines === 0 || newLines === 0))
    return [];
  const { lines } = hunks.at(-1)!;
  const mayGoOn = lines.slice(-CONTEXT_LINES).every((line) => line[0] === " " && !line.endsWith(NO_NEWLINE));
  return [undefined, ...hunks]
    .map((above, at): Gap => {
      const first = above ? above.newStart + above.newLines : 1;
      const last = at < hunks.length ? hunks[at]!.newStart - 1 : mayGoOn ? total : 0;
      return { kind: "gap", first, last, shift: above ? above.oldStart + above.oldLines - first : 0 };
    })
    .filter(({ first, last }) => first <= last);
}

/** The functions, or other declarations, that a hunk changes. */
export const functionsOf = ({ scopes = [] }: Hunk): Span[] =>
  scopes.flatMap(({ lines }) => (lines ? [lines] : []));

/** As the script reads them. */
export const rangesText = (ranges: Span[]): string =>
  ranges.map(([first, last]) => `${first}-${last}`).join(" ");
