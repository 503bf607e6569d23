import type { Analysis, Since } from "../../report/model.js";
import {
  code,
  commit,
  count,
  joined,
  list,
  number,
  type Phrase,
  plainText,
  say,
  size,
} from "../../phrase.js";
import { kindOf } from "../../report/kind.js";
import { isData, roleOf } from "../../report/roles.js";
import { fileToRead, inlineTestsToRead, tally, type Tally } from "../../report/tally.js";
import { formatRange } from "../../git/range.js";
import { renamesNamed } from "./changes.js";

export function headline(analysis: Analysis, totals: Tally): string {
  return analysis.from ? `${size(totals)} · ${describeToRead(analysis)}` : "No diff";
}

/** The roles that have lines to read, source first. */
function toReadByRole({ files }: Analysis): [role: string, lines: number][] {
  const lines = { source: 0, tests: 0, docs: 0, "other files": 0 };
  for (const file of files) {
    const inTests = inlineTestsToRead(file);
    lines[isData(file.path) ? "other files" : roleOf(file.path)] += fileToRead(file) - inTests;
    lines.tests += inTests;
  }
  return Object.entries(lines).filter(([, some]) => some > 0);
}

/** `describeToRead` as an offer: "Read the 262 lines that matter", then "96 in source, 166 in tests". */
export function offerToRead(analysis: Analysis): { offer: string; detail: string | undefined } {
  const { toRead, additions, deletions } = tally(analysis.files);
  if (toRead === 0) return { offer: "Open the review", detail: describeToRead(analysis) };
  const roles = toReadByRole(analysis);
  const lines =
    toRead < additions + deletions
      ? count(toRead, "line that matters", "lines that matter")
      : count(toRead, "changed line");
  const shares = roles.map(([role, some]) => `${roles.length > 1 ? number(some) : "all"} in ${role}`);
  const isPlain = roles.length === 1 && ["source", "other files"].includes(roles[0]![0]);
  return { offer: `Read the ${lines}`, detail: isPlain ? undefined : shares.join(", ") };
}

/** "96 lines of source to read, 166 of tests, 39 of docs" */
export function describeToRead(analysis: Analysis): string {
  const kind = kindOf(analysis);
  const aside = kind?.name === "import-order" && kind.isAll ? " · only imports were reordered" : "";
  const [first, ...rest] = toReadByRole(analysis);
  if (!first) return `nothing to read${aside}`;
  if (first[0] === "other files") return `${count(first[1], "line")} to read${aside}`;
  return (
    [
      `${count(first[1], "line")} of ${first[0]} to read`,
      ...rest.map(([role, some]) => `${number(some)} ${role === "other files" ? "in" : "of"} ${role}`),
    ].join(", ") + aside
  );
}

const LEAST_WORTH_A_SENTENCE = 10;
/** Of the lines to read. Fewer mechanical ones than this say nothing of the change. */
const SLIVER = 0.1;

export function describeRange({
  base,
  head,
  direct,
  from,
  includesWork,
  since,
}: Analysis & { includesWork?: true }): Phrase {
  if (since) return describeSince(since);
  const range = say`${code(formatRange({ base: base.name, head: head.name, direct }))}${includesWork ? " with uncommitted work" : ""}`;
  return direct
    ? say`${range}, compared directly`
    : from
      ? say`${range} from merge base ${commit(from)}`
      : range;
}

function describeSince({ old, baseMoved, conflicted }: Since): Phrase {
  const range = say`What the author changed since ${commit(old.oid)}${baseMoved ? ", with the base's changes left out" : ""}`;
  if (conflicted.length === 0) return range;
  return say`${range}. That version conflicts with the new base in ${list(conflicted.map(code))}, so the old side there is git's attempt to merge them, with any conflict markers`;
}

/** Accounts for every changed line that is not to be read, if there are enough to matter. */
export function describeMechanical(analysis: Analysis, totals: Tally): Phrase | undefined {
  const { repeatedEdits } = analysis;
  const told = new Set(renamesNamed(analysis));
  const untold = repeatedEdits.filter((edit) => !told.has(plainText(edit)));
  const shown = [
    ...untold.slice(0, 3),
    ...(repeatedEdits.length > Math.min(untold.length, 3) ? [["…"]] : []),
  ];
  const edits =
    repeatedEdits.length === 1 ? "one repeated edit" : count(repeatedEdits.length, "repeated edit");
  const kinds: [number, Phrase][] = [
    [totals.moved, ["moved"]],
    [totals.repeated, untold.length > 0 ? say`in ${edits} (${joined(shown, "; ")})` : say`in ${edits}`],
    [totals.whitespace, ["formatting only"]],
    [totals.onBase, ["already on the base"]],
    [totals.generated, ["generated"]],
  ];
  const present = kinds.filter(([lines]) => lines > 0);
  const lines = totals.additions + totals.deletions - totals.toRead;
  // The table already calls a file generated.
  if (lines === totals.generated || (lines < LEAST_WORTH_A_SENTENCE && lines < totals.toRead))
    return undefined;
  // Data repeats itself, so git pairs its lines badly, and some then seem moved or indented anew.
  const inData = tally(analysis.files.filter(({ path }) => isData(path)));
  const doubtful = inData.moved + inData.whitespace;
  const sure = lines - totals.generated - (doubtful < inData.toRead ? doubtful : 0);
  if (sure < SLIVER * totals.toRead) return undefined;
  const parts = present.map(([some, what]) => (present.length > 1 ? say`${some} ${what}` : what));
  return say`${count(lines, "mechanical line")}${lines === totals.repeated ? ", all" : ":"} ${list(parts)}.`;
}
