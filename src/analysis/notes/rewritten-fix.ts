import { diffTrees } from "../../git/diff.js";
import { type Phrase, say, short } from "../../phrase.js";
import type { FileHunk, Hunk } from "../../report/model.js";
import { roleOf } from "../../report/roles.js";
import type { Comparison } from "../comparison.js";
import { isFix, titleOf } from "../history/messages.js";
import type { Share } from "./origin.js";

/** An older fix has become the code's ordinary past. */
const RECENT_SECONDS = 30 * 24 * 60 * 60;
/** Most lines of a larger commit are not what mended the fault. */
const LARGEST_FIX = 30;
/** The part of a fix's lines that must go. */
const LEAST_SHARE = 0.25;

const TIDYING =
  /^(refactor|style|chore)\b|\b(refactor\w*|clean ?up|lint(er|ing)?|clippy|warnings|typos?|rename[sd]?)\b/i;
/** Such a fix mends nothing that happens when the code runs. */
const OF_THE_BUILD =
  /\b(build|compil\w+|ci|tests?|types?|typings?|mypy|pyright|docs?|review|merge|imports?)\b/i;

/** "wip", "fix tests" or a tidying up tells a reviewer nothing of the lines. */
export function isInformative(subject: string): boolean {
  const words = subject.replace(/^\S+: /, "").match(/\p{L}{2,}\S*/gu)?.length ?? 0;
  return words >= 4 && !TIDYING.test(subject);
}

/** The hunks that take out much of a small, recent fix, each with what to say. */
export async function findRewrittenFixes(
  comparison: Comparison,
  edits: FileHunk[],
  shares: Map<Hunk, Share | undefined>,
): Promise<Map<Hunk, Phrase>> {
  const found = new Map<Hunk, Phrase>();
  const { git } = comparison.sandbox;
  for (const { file, hunk } of edits) {
    const share = shares.get(hunk);
    if (!share) continue;
    const { commit, lines } = share;
    const { subject } = commit;
    const parent = lines[0]!.previous?.commit;
    if (!parent || !isFix(subject) || !isInformative(subject) || OF_THE_BUILD.test(subject)) continue;
    const added = file.hunks.flatMap((one) => one.lines.filter((line) => line[0] === "+"));
    const lost = lines.filter(({ text }) => !survives(text, added));
    if (lost.length === 0 || keepsItsCase(lost, added) || !(await isNews(comparison, share))) continue;

    const { files } = await diffTrees(git, parent, commit.oid, { detail: "counts" });
    const size = files.reduce(
      (sum, one) => sum + (roleOf(one.path) === "source" ? (one.additions ?? 0) : 0),
      0,
    );
    if (size > LARGEST_FIX || lost.length < LEAST_SHARE * size) continue;
    found.set(
      hunk,
      say`${hunk.additions > 0 ? "Replaces" : "Removes"} lines of a recent fix, ${titleOf(commit)} (${commit.date}). Check that its case is still handled.`,
    );
  }
  return found;
}

const wordsOf = (text: string): string[] => text.match(/\w+|[!<>=]=+|&&|\|\||!/g) ?? [];

/** A line that was wrapped, added to, or had one word of many changed still does what it did. */
function survives(line: string, added: string[]): boolean {
  const words = wordsOf(line);
  const now = new Set(added.flatMap(wordsOf));
  const missing = words.filter((word) => !now.has(word)).length;
  return missing === 0 || (missing === 1 && words.length > 3);
}

/** A fix names its case by the numbers and strings that it tests for. With all of those kept, it was only respelt. */
function keepsItsCase(lost: { text: string }[], added: string[]): boolean {
  const literals = lost.flatMap(({ text }) => text.match(/(["'])[^"']+\1|\b\d{2,}\b/g) ?? []);
  const now = new Set(added.flatMap(wordsOf));
  return literals.length > 0 && literals.flatMap(wordsOf).every((word) => now.has(word));
}

/** The fix is recent, and the branch's own subjects do not speak of it. */
async function isNews({ history }: Comparison, { commit }: Share): Promise<boolean> {
  const { headOnly } = await history;
  const pull = /\((#\d+)\)$/.exec(commit.subject)?.[1];
  const names = new RegExp(`${short(commit.oid)}${pull ? `|${pull}\\b` : ""}`);
  return headOnly.every(
    ({ subject, authoredAt }) => authoredAt - commit.authoredAt < RECENT_SECONDS && !names.test(subject),
  );
}
