import { dateOf } from "../../git/blame.js";
import { type Commit, readCommits } from "../../git/history.js";
import { originalPath } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { say } from "../../phrase.js";
import type { ChangedFile, Note } from "../../report/model.js";
import { parseChange } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { announcesRevert, isFix, titleOf } from "../history/messages.js";
import { type CodeBlock, type CodeLine, weightOf } from "../history/undone/code-lines.js";
import { findDroppedFixes } from "../history/undone/dropped-fixes.js";
import {
  blamedChanges,
  currentBlocks,
  LOOK_BACK,
  type PastChange,
  readPast,
  recentChanges,
} from "../history/undone/past-changes.js";
import {
  findUndoing,
  goesInRework,
  isRewritten,
  leavesPartOf,
  lineTracer,
  mayUndo,
  shareUndone,
  type Undoing,
} from "../history/undone/undoing.js";
import { isLogic, leavesCodeAround } from "../history/undone/undone-code.js";

/** Of a commit's change to a file. To put back one line of a large refactoring is not to undo it. */
const LEAST_SHARE = { fix: 0.15, other: 0.6 };

/** For a finding. Less of a fix than this may be a line that it only touched in passing. */
const LEAST_FINDING_SHARE = 0.4;
/** Fewer characters than these, such as `return nil`, can match by chance. */
const LEAST_FINDING_WEIGHT = 24;
/** Whoever writes this in a subject knows what the branch does, and has told the reader. */
const TAKES_BACK = /\b(revert|undo|back(s|ed)? out|roll(s|ed)? ?back|restore|re-?(apply|land|add|enable))/i;

export const prepareUndoing = (comparison: Comparison): Promise<unknown> => recentChanges(comparison);

/** Notes each hunk that takes back what an earlier commit did to that place. */
export async function noteUndoing(comparison: Comparison): Promise<void> {
  const blocks = await currentBlocks(comparison);
  const [changes, dropped] = await Promise.all([
    likelyUndone(comparison, blocks),
    findDroppedFixes(comparison),
  ]);
  if (changes.length + dropped.length === 0) return;
  const own = (await comparison.history).headOnly.slice(0, LIMITS.headPatches).map(({ oid }) => oid);
  const ownCommits = await readCommits(comparison.sandbox.git, own);
  const isAnnounced = (earlier: Commit): boolean =>
    ownCommits.some(({ subject, message }) => TAKES_BACK.test(subject) || announcesRevert(message, earlier));

  const told = new Set<string>();
  for (const { fix, block, test } of dropped) {
    if (isAnnounced(fix) || told.has(fix.oid)) continue;
    told.add(fix.oid);
    block.hunk.notes.push({
      kind: "undoes",
      weight: "finding",
      text: say`Removes code that came with ${titleOf(fix)} (${dateOf(fix.authoredAt)}). The tests of that fix go too, at ${{ place: test }}.`,
      at: { side: "old", line: block.removed[0]!.line },
    });
  }
  const rest = changes.filter(({ oid }) => !told.has(oid));
  if (rest.length > 0) await noteUndoneLines(comparison, rest, isAnnounced);
}

async function noteUndoneLines(
  comparison: Comparison,
  changes: PastChange[],
  isAnnounced: (earlier: Commit) => boolean,
): Promise<void> {
  const { sandbox, from } = comparison;
  const blocks = await currentBlocks(comparison);
  const oids = [...new Set(changes.map(({ oid }) => oid))].slice(0, LOOK_BACK.tracedCommits);
  const paths = changes.flatMap(({ file, path }) => [originalPath(file), path]);
  const requests = oids.map((oid) => `${oid} ${from}`);
  const [since, commits, parsed, recent] = await Promise.all([
    readPast(comparison, requests, paths, LOOK_BACK.sinceBytes),
    readCommits(sandbox.git, oids),
    parseChange(comparison),
    recentChanges(comparison),
  ]);
  const traced = new Map(commits.map((one) => [one.oid, one]));

  const everyBlock = [...blocks.values()].flat();
  // The newest commit to have written a line answers for it.
  const claimed = new Set<CodeLine>();
  for (const { oid, file, path, blocks: past } of changes) {
    const earlier = traced.get(oid);
    if (!earlier || (!since.complete && !since.diffs.has(oid))) continue;
    const patch = since.diffs.get(oid)?.find((one) => originalPath(one) === originalPath(file));
    if ((patch?.path ?? originalPath(file)) !== path) continue;
    const then = lineTracer(patch);
    const sides = parsed.files.get(file) ?? {};
    const mends = isFix(earlier.message);
    const found = [...groupBy(blocks.get(file)!, ({ hunk }) => hunk).values()].flatMap((hunk) => {
      const undoing = findUndoing(hunk, past, then);
      if (!undoing || linesOf(undoing).some((line) => claimed.has(line))) return [];
      if (!isLogic(undoing, sides)) return [];
      if (undoing.back.length > 0) return [undoing];
      // New lines close by may do the deleted ones' job. A line that is only edited seldom does.
      const deletes =
        hunk.every(
          (block) => block.added.length <= (undoing.blocks.includes(block) ? 0 : block.removed.length),
        ) && !isRewritten(undoing, everyBlock);
      return deletes && leavesCodeAround(undoing, sides.old, then) ? [undoing] : [];
    });
    for (const line of found.flatMap(linesOf)) claimed.add(line);
    const share = shareUndone(past, found);
    if (isAnnounced(earlier) || share < LEAST_SHARE[mends ? "fix" : "other"]) continue;
    const [best] = found.sort((one, other) => weightOf(linesOf(other)) - weightOf(linesOf(one)));
    if (!best) continue;
    const whole = [...new Set([...changes, ...recent])].filter((one) => one.oid === oid);
    const rest = whole.flatMap((one) => one.blocks).filter((block) => !best.undone.includes(block));
    const now = whole.flatMap((one) => blocks.get(one.file)!);
    const isFinding = mends && share >= LEAST_FINDING_SHARE && isTelling(best) && !goesInRework(rest, now);
    best.blocks[0]!.hunk.notes.push(noteOf(best, earlier, isFinding, leavesPartOf(past, blocks.get(file)!)));
  }
}

async function likelyUndone(
  comparison: Comparison,
  blocks: Map<ChangedFile, CodeBlock[]>,
): Promise<PastChange[]> {
  const recent = await recentChanges(comparison);
  const older = comparison.mayBlame ? await blamedChanges(comparison) : [];
  const tests = new Map([...blocks].map(([file, now]) => [file, mayUndo(now)]));
  const seen = new Set(recent.map(({ oid, path }) => `${oid} ${path}`));
  return [...recent, ...older.filter(({ oid, path }) => !seen.has(`${oid} ${path}`))].filter((change) =>
    change.blocks.some(tests.get(change.file)!),
  );
}

const linesOf = ({ gone, back }: Undoing): CodeLine[] => [...gone, ...back];

/** It is more than a short line, or a number that goes up and down. */
function isTelling(undoing: Undoing): boolean {
  const withoutNumbers = (lines: CodeLine[]): string =>
    lines.map(({ key }) => key.replace(/\d+/g, "")).join();
  return (
    weightOf(linesOf(undoing)) >= LEAST_FINDING_WEIGHT &&
    withoutNumbers(undoing.gone) !== withoutNumbers(undoing.back)
  );
}

function noteOf(
  { gone, back }: Undoing,
  { oid, subject, authoredAt }: Commit,
  isFinding: boolean,
  isPart: boolean,
): Note {
  const did =
    back.length === 0
      ? "added the lines removed here"
      : `${gone.length === 0 ? "removed" : "replaced"} the lines restored here`;
  return {
    kind: "undoes",
    weight: isFinding ? "finding" : "context",
    text: say`Undoes ${isPart ? "part of " : ""}${titleOf({ oid, subject })} (${dateOf(authoredAt)}), which ${did}.`,
    at: gone[0] ? { side: "old", line: gone[0].line } : { side: "new", line: back[0]!.line },
  };
}
