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

export const prepareUndoing = (comparison: Comparison): Promise<unknown> => recentChanges(comparison);

/** Notes each hunk that takes back what an earlier commit did to that place. */
export async function noteUndoing(comparison: Comparison): Promise<void> {
  const { sandbox, from } = comparison;
  const blocks = await currentBlocks(comparison);
  const changes = await likelyUndone(comparison, blocks);
  if (changes.length === 0) return;

  const oids = [...new Set(changes.map(({ oid }) => oid))].slice(0, LOOK_BACK.tracedCommits);
  const own = (await comparison.history).headOnly.slice(0, LIMITS.headPatches).map(({ oid }) => oid);
  const paths = changes.flatMap(({ file, path }) => [originalPath(file), path]);
  const requests = oids.map((oid) => `${oid} ${from}`);
  const [since, commits, parsed] = await Promise.all([
    readPast(comparison, requests, paths, LOOK_BACK.sinceBytes),
    readCommits(sandbox.git, [...oids, ...own]),
    parseChange(comparison),
  ]);
  const ownCommits = commits.splice(oids.length);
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
    if (ownCommits.some(({ message }) => announcesRevert(message, earlier))) continue;
    if (shareUndone(past, found) < LEAST_SHARE[mends ? "fix" : "other"]) continue;
    const [best] = found.sort((one, other) => weightOf(linesOf(other)) - weightOf(linesOf(one)));
    best?.blocks[0]!.hunk.notes.push(noteOf(best, earlier, mends, leavesPartOf(past, blocks.get(file)!)));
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

function noteOf(
  { gone, back }: Undoing,
  { oid, subject, authoredAt }: Commit,
  mends: boolean,
  isPart: boolean,
): Note {
  const did =
    back.length === 0
      ? "added the lines removed here"
      : `${gone.length === 0 ? "removed" : "replaced"} the lines restored here`;
  return {
    kind: "undoes",
    weight: mends ? "finding" : "context",
    text: say`Undoes ${isPart ? "part of " : ""}${titleOf({ oid, subject })} (${dateOf(authoredAt)}), which ${did}.`,
    at: gone[0] ? { side: "old", line: gone[0].line } : { side: "new", line: back[0]!.line },
  };
}
