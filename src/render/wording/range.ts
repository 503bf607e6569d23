import type { Analysis } from "../../report/model.js";
import { code, commit, count, joined, list, type Phrase, say, size } from "../../phrase.js";
import type { Tally } from "../../report/tally.js";
import { formatRange } from "../../git/range.js";

export function headline({ from }: Analysis, totals: Tally): string {
  return from ? `${size(totals)} · ${count(totals.toRead, "line")} to read` : "No diff";
}

export function describeRange({ base, head, direct, from }: Analysis): Phrase {
  const range = code(formatRange({ base: base.name, head: head.name, direct }));
  return direct
    ? say`${range}, compared directly`
    : from
      ? say`${range} from merge base ${commit(from)}`
      : [range];
}

/** Accounts for every changed line that is not to be read. */
export function describeMechanical({ repeatedEdits }: Analysis, totals: Tally): Phrase | undefined {
  const edits =
    repeatedEdits.length === 1 ? "one repeated edit" : count(repeatedEdits.length, "repeated edit");
  const kinds: [number, Phrase][] = [
    [totals.moved, ["moved"]],
    [
      totals.repeated,
      say`in ${edits} (${joined([...repeatedEdits.slice(0, 3), ...(repeatedEdits.length > 3 ? [["…"]] : [])], "; ")})`,
    ],
    [totals.whitespace, ["formatting only"]],
    [totals.onBase, ["already on the base"]],
    [totals.generated, ["generated"]],
  ];
  const parts = kinds.filter(([lines]) => lines > 0).map(([lines, what]) => say`${lines} ${what}`);
  const lines = totals.additions + totals.deletions - totals.toRead;
  return lines === 0 ? undefined : say`${count(lines, "mechanical line")}: ${list(parts)}.`;
}
