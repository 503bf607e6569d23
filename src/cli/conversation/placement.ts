import { asOnGitHub } from "../../bot/conversation/shown.js";
import { diffTrees } from "../../git/diff.js";
import type { Onward } from "../../git/disk-lines.js";
import { chained, type Trace, traceLines, UNMOVED } from "../../git/line-trace.js";
import { originalPath } from "../../git/patch.js";
import type { Thread } from "../../github/threads.js";
import type { Placement } from "../../render/threads.js";
import type { Checkout } from "./checkout.js";

type Spot = Thread["original"];

/** Finds where the lines of threads are at the end of `traceOn`, through whatever has happened since they were written. */
export async function placeThreads(
  checkout: Checkout,
  threads: Thread[],
  traceOn: Onward,
): Promise<Map<Thread, Placement>> {
  const placed = new Map<Thread, Placement>();
  // What is already here comes first. GitHub's own tracking also helps when a rebase has confused the diff.
  const passes = [
    { source: "original", fetch: false, needs: () => true },
    { source: "current", fetch: true, needs: (thread: Thread) => placed.get(thread)?.fate !== "kept" },
    { source: "original", fetch: true, needs: (thread: Thread) => !placed.has(thread) },
  ] as const;
  for (const { source, fetch, needs } of passes) {
    const open = threads.filter((thread) => thread[source] && needs(thread));
    const commitOf = (thread: Thread): string => thread[source]!.commit;
    const commits = open.map(commitOf);
    for (const commit of await (fetch ? checkout.obtain(commits) : checkout.present(commits))) {
      const group = open.filter((thread) => commitOf(thread) === commit);
      const paths = group.map(({ path }) => path);
      const onward = await traceOn(commit, paths);
      const oldPaths = group.filter(({ side }) => side === "LEFT").map(({ path }) => path);
      const fromOldSide = oldPaths.length > 0 ? await oldSideTrace(checkout, commit, oldPaths) : undefined;
      for (const thread of group) {
        const first = thread.side === "LEFT" ? fromOldSide : UNMOVED;
        if (first) placed.set(thread, follow(thread.path, thread[source]!, chained(first, onward)));
      }
    }
  }
  return new Map(
    threads.map((thread) => [thread, placed.get(thread) ?? { ...asOnGitHub(thread), fate: "unknown" }]),
  );
}

/** From the old side of a head's diff to its new side. GitHub knows a renamed file by its new path on both. */
async function oldSideTrace(checkout: Checkout, commit: string, paths: string[]): Promise<Trace | undefined> {
  const { git } = checkout.sandbox;
  const from = await checkout.mergeBase(commit);
  if (!from) return undefined;
  const { files } = await diffTrees(git, from, commit, { detail: "names" });
  const oldPaths = new Map(files.map((file) => [file.path, originalPath(file)]));
  const oldPathOf = (path: string): string => oldPaths.get(path) ?? path;
  const trace = await traceLines(git, from, commit, paths.map(oldPathOf));
  return (path, line) => trace(oldPathOf(path), line);
}

function follow(path: string, { line, startLine = line }: Spot, trace: Trace): Placement {
  const end = trace(path, line ?? 1);
  if (line === undefined || startLine === undefined)
    return {
      path: end.path,
      line: null,
      startLine: null,
      fate: end.fate === "file gone" ? end.fate : "kept",
    };
  return { ...end, startLine: Math.min(trace(path, startLine).line, end.line) };
}
