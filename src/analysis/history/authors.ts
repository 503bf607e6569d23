import {
  type BlamedLine,
  type BlameRequest,
  blameWithSources,
  rangesOf,
  type TracedLine,
} from "../../git/blame.js";
import { narrowTo } from "../../git/diff.js";
import { pastDiffs } from "../../git/past-diffs.js";
import { type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";
import { type Git, GitError } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import { type EarlierLines, formattedLines, moveFinder } from "./earlier-lines.js";

const MOST_STEPS_BACK = 3;
const MOST_COMMITS_READ = 50;
const MOST_PATCH_BYTES = 4 * 2 ** 20;

/** How far back one of the requested lines has been followed. A line that was joined from several has several. */
interface Trail {
  asked: number;
  at: TracedLine;
  /** Set if the commit only formatted or moved it. */
  earlier?: EarlierLines | undefined;
}

/**
 * Like `blame`, but looks through commits that only formatted or moved a line. It takes three git processes,
 * and ten at most: a blame and two diffs, the same for each step back, and no diffs after the last.
 */
export async function logicAuthors(git: Git, request: BlameRequest): Promise<BlamedLine[]> {
  const asked = await blameWithSources(git, { ...request, ignoreSpace: true });
  let fresh = asked.map((at): Trail => ({ asked: at.line, at }));
  let trails = fresh;
  for (let step = 0; step < MOST_STEPS_BACK; step++) {
    await findEarlierLines(git, fresh);
    const groups = groupBy(
      trails.filter(({ earlier }) => earlier),
      ({ at, earlier }) => `${at.commit.oid} ${earlier!.path}`,
    );
    const [largest] = [...groups.values()].sort((one, other) => other.length - one.length);
    if (!largest) break;
    fresh = await stepBack(git, request, largest);
    const followed = new Set(largest);
    trails = [...trails.filter((trail) => !followed.has(trail)), ...fresh];
  }
  const byLine = groupBy(trails, (trail) => trail.asked);
  return asked.map(({ line, text }) => {
    const commits = byLine.get(line)!.map(({ at }) => at.commit);
    return { line, text, commit: commits.sort((one, other) => other.authoredAt - one.authoredAt)[0]! };
  });
}

async function findEarlierLines(git: Git, trails: Trail[]): Promise<void> {
  const open = trails.filter(({ at }) => !at.commit.boundary);
  const byCommit = [...groupBy(open, ({ at }) => at.commit.oid)]
    .sort(([, one], [, other]) => other.length - one.length)
    .slice(0, MOST_COMMITS_READ);
  const oids = byCommit.map(([oid]) => oid);
  const pathspecs = narrowTo(open.flatMap(({ at }) => [at.source.path, (at.previous ?? at.source).path]));
  // A formatter's whole commit may be too large to read, but its change to one file is not.
  const [own, whole] = await Promise.all([
    pastDiffs(git, oids, { mostBytes: MOST_PATCH_BYTES, pathspecs, context: 3 }),
    pastDiffs(git, oids, { mostBytes: MOST_PATCH_BYTES }),
  ]);
  for (const [oid, group] of byCommit) {
    const { path } = group[0]!.at.source;
    const formatted = formatFinder(own.diffs.get(oid)?.find((file) => file.path === path));
    let moved: ReturnType<typeof moveFinder> | undefined;
    for (const trail of group.filter(({ at }) => at.source.path === path)) {
      const { line } = trail.at.source;
      trail.earlier = formatted(line) ?? (moved ??= moveFinder(whole.diffs.get(oid) ?? [], path))(line);
    }
  }
}

function formatFinder(file: FilePatch | undefined): (line: number) => EarlierLines | undefined {
  const known = new Map<PatchHunk, Map<number, number[]>>();
  return (line) => {
    const hunk = file?.hunks.find(({ newStart, newLines }) => line >= newStart && line < newStart + newLines);
    if (!file || !hunk || hunk.oldLines === 0) return undefined;
    if (!known.has(hunk)) known.set(hunk, formattedLines(hunk));
    const lines = known.get(hunk)!.get(line);
    return lines && { path: originalPath(file), lines };
  };
}

/** Blames the earlier lines of trails that share a commit and an earlier file. If git cannot, they end where they are. */
async function stepBack(git: Git, request: BlameRequest, trails: Trail[]): Promise<Trail[]> {
  const { at, earlier } = trails[0]!;
  const { stopAt = [] } = request;
  const older = await blameWithSources(git, {
    ...request,
    // Git refuses to start at a commit that it must stop at, so it stops at that one's parents.
    stopAt: stopAt.map((oid) => `${oid}^@`),
    commit: `${at.commit.oid}^`,
    path: earlier!.path,
    ranges: rangesOf(trails.flatMap((trail) => trail.earlier!.lines)),
    ignoreSpace: true,
  }).catch((error: unknown) => {
    if (error instanceof GitError) return [];
    throw error;
  });
  for (const { commit } of older) commit.boundary ||= stopAt.includes(commit.oid);
  const byLine = new Map(older.map((traced) => [traced.line, traced]));
  return trails.flatMap(({ asked, at, earlier }) =>
    earlier!.lines.map((line) => ({ asked, at: byLine.get(line) ?? at })),
  );
}
