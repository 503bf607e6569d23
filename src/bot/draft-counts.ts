import { omissionsOf, toChangedFiles } from "../analysis/files/changed-files.js";
import { diffTrees } from "../git/diff.js";
import { findMergeBases, readDivergence } from "../git/history.js";
import { keptNeighbours } from "../render/neighbours.js";
import type { Analysis } from "../report/model.js";
import { countsOnlyCheck } from "./check.js";
import { NO_WRITES } from "./draft-comments.js";
import { type Draft, type DraftRequest, lastMarker, linksOf } from "./draft.js";
import { type Ignoring, ignoringOf } from "./ignore.js";
import type { Scene } from "./scene.js";
import { keptSince } from "./since.js";
import { summaryBody } from "./summary-comment.js";

const LEFT_OUT =
  "Only the files and their counts are given: no line was folded, nothing was checked, and any comments on hunks are from an earlier run.";

/**
 * What a pull request gets when its analysis was cut short. The comments and their record stay as they are.
 * There is no link to the page, which would be cut short too.
 */
export async function draftCounts(
  scene: Scene,
  { posted, reason, takesCommands }: DraftRequest & { reason: string },
): Promise<Draft | Ignoring> {
  const { pull, head, rules } = scene;
  const ignoring = ignoringOf(pull, rules.settings);
  if (ignoring) return ignoring;

  const before = lastMarker(scene, posted);
  const analysis = await countRange(scene, `${reason} ${LEFT_OUT}`, before.forkPoint);
  const links = linksOf(pull, analysis);
  const since = before.head === head.oid ? keptSince(posted.summaries[0]!.body) : undefined;
  const neighbours = keptNeighbours(posted.summaries[0]?.body ?? "");
  return {
    summary: summaryBody(analysis, before, { links, since, neighbours, takesCommands }),
    check: countsOnlyCheck(analysis, links),
    comments: NO_WRITES,
    held: false,
    crashes: [],
  };
}

/** Git's own numstat. No file's content enters this process. */
async function countRange(
  { sandbox: { git, shallow }, pull, base, head, rules }: Scene,
  omission: string,
  knownForkPoint: string | undefined,
): Promise<Analysis> {
  const [mergeBases, { ahead, behind }] = await Promise.all([
    findMergeBases(git, base.oid, head.oid),
    readDivergence(git, base.oid, head.oid, shallow),
  ]);
  const [from] = mergeBases;
  const diff = await diffTrees(git, from ?? head.oid, head.oid, { detail: "counts" });
  return {
    base,
    head,
    direct: false,
    mergeBases,
    from,
    // The next full analysis needs it to tell that the base was rewritten.
    forkPoint: knownForkPoint ?? from,
    ahead,
    behind,
    files: toChangedFiles(diff.files, () => false),
    warnings: [],
    dependencies: [],
    repeatedEdits: [],
    alikeEdits: [],
    moves: [],
    partial: [omission, ...omissionsOf(diff)],
    rulesRun: [],
    crashes: [],
    settings: rules.settings,
    settingsProblems: rules.problems,
    stack: pull.stack,
  };
}
