import { firstIndex } from "../../first-index.js";
import { type BlamedLine, type BlameRequest, rangesOf, tryBlame } from "../../git/blame.js";
import { diffMany, narrowTo } from "../../git/diff.js";
import { type FilePatch, originalPath } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { traceMovedLines } from "../matching/index.js";
import { formattedLines, squeezed } from "./reformatting.js";

/** Each step costs three git processes, and few lines have been through more formatters and moves than this. */
const MOST_STEPS_BACK = 3;
/** Of the commits that wrote the most lines. The others are taken at blame's word. */
const MOST_COMMITS_READ = 50;
const READING = { mostBytes: 4 * 2 ** 20, bestEffort: true };

/** Lines of a commit's parent. */
interface EarlierLines {
  path: string;
  lines: number[];
}

/** How far back one of the requested lines has been followed. A line that was joined from several has several. */
interface Trail {
  asked: number;
  at: BlamedLine;
  /** Set if the commit only formatted or moved it. */
  earlier?: EarlierLines | undefined;
}

/**
 * Like `tryBlame`, but looks through commits that only formatted or moved a line. It takes three git processes,
 * and ten at most: a blame and two diffs, the same for each step back, and no diffs after the last.
 */
export async function logicAuthors(git: Git, request: BlameRequest): Promise<BlamedLine[] | undefined> {
  const asked = await tryBlame(git, { ...request, ignoreSpace: true });
  if (!asked) return undefined;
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
  return asked.map((blamed) => {
    const commits = byLine.get(blamed.line)!.map(({ at }) => at.commit);
    return { ...blamed, commit: commits.sort((one, other) => other.authoredAt - one.authoredAt)[0]! };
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
    diffMany(git, oids, { ...READING, pathspecs }),
    diffMany(git, oids, { ...READING, context: 0 }),
  ]);
  for (const [oid, group] of byCommit) {
    const { path } = group[0]!.at.source;
    const file = own.diffs.get(oid)?.find((one) => one.path === path);
    let moves: ReturnType<typeof traceMovedLines> | undefined;
    for (const trail of group.filter(({ at }) => at.source.path === path)) {
      const { line } = trail.at.source;
      trail.earlier = file && beforeFormatting(file, line);
      if (trail.earlier) continue;
      const moved = (moves ??= traceMovedLines(whole.diffs.get(oid) ?? [], path, squeezed)).get(line);
      trail.earlier = moved && { path: moved.path, lines: [moved.line] };
    }
  }
}

const formattedIn = memoize(formattedLines);

function beforeFormatting(file: FilePatch, line: number): EarlierLines | undefined {
  const hunk = file.hunks[firstIndex(file.hunks, ({ newStart }) => newStart > line) - 1];
  const lines = hunk && hunk.oldLines > 0 ? formattedIn(hunk).get(line) : undefined;
  return lines && { path: originalPath(file), lines };
}

/** Blames the earlier lines of trails that share a commit and an earlier file. If git cannot, they end where they are. */
async function stepBack(git: Git, request: BlameRequest, trails: Trail[]): Promise<Trail[]> {
  const { at, earlier } = trails[0]!;
  const { stopAt = [] } = request;
  const older = await tryBlame(git, {
    ...request,
    // Git refuses to start at a commit that it must stop at, so it stops at that one's parents.
    stopAt: stopAt.map((oid) => `${oid}^@`),
    commit: `${at.commit.oid}^`,
    path: earlier!.path,
    ranges: rangesOf(trails.flatMap((trail) => trail.earlier!.lines)),
    ignoreSpace: true,
  });
  for (const { commit } of older ?? []) commit.boundary ||= stopAt.includes(commit.oid);
  const byLine = new Map(older?.map((traced) => [traced.line, traced]));
  return trails.flatMap(({ asked, at, earlier }) =>
    earlier!.lines.map((line) => ({ asked, at: byLine.get(line) ?? at })),
  );
}
