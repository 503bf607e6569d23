import type { Entry as Neighbour } from "../bot/neighbours/record.js";
import type { RepositoryName } from "../github/pulls.js";
import { stampOf } from "./neighbours/notes.js";
import type { Entry } from "./queue/queue.js";

export type Task =
  /** Makes a pull request's comments match its present state. */
  | { kind: "review"; pull: number }
  /** The same because someone re-ran its check. */
  | { kind: "rerun"; pull: number }
  /** The same after its base has moved, but only if it has a summary or a check run. A notice waits `afterMs`. */
  | { kind: "recheck"; pull: number; afterMs?: number }
  /** Finds the pull requests that the branch's new commits can affect. */
  | { kind: "base"; branch: string }
  /** Compares a pull request with the other open ones. */
  | { kind: "neighbours"; pull: number }
  /** The same because it was closed or made a draft, but only if it may be in a line. */
  | { kind: "withdrawn"; pull: number }
  /** Changes what a summary says `about` another, whose comparison saw this one in that `state`. */
  | { kind: "neighbour"; pull: number; about: number; entry: Neighbour | null; state: number | null }
  /** Finds the layers around a branch, which is that `end` of a pull request that has come, gone or moved. */
  | { kind: "restack"; branch: string; end: "base" | "head" }
  | { kind: "command"; pull: number; comment: number }
  /** Passes a merge queue's commit. */
  | { kind: "queued"; commit: string }
  /** Answers a re-run that names no pull request. `branch` is the one that GitHub gives for the commit. */
  | { kind: "rerun-commit"; commit: string; branch: string | null }
  /** Removes the repository's cache, or with repository id 0, all of the installation's. */
  | { kind: "forget" };

/**
 * A job says only where to look, never what was there, so that any one of a burst can stand for all. A `neighbour`
 * job is the exception, so its content is in its key.
 */
export interface Job {
  version: number;
  delivery: string;
  /** In milliseconds since the epoch. */
  receivedAt: number;
  installation: number;
  repository: RepositoryName & { id: number };
  task: Task;
}

export const NEWEST_VERSION = 3;

export const isAboutNeighbours = ({ kind }: Task): boolean =>
  kind === "neighbours" || kind === "withdrawn" || kind === "neighbour";

/**
 * A job has the oldest version that knows its kind. An older process on the same queue then still does
 * what it can, and puts back the rest, which it would otherwise take for the review of a pull request.
 */
export function jobOf(origin: Omit<Job, "version" | "task">, task: Task): Job {
  const isNewest = task.kind === "restack" || isAboutNeighbours(task);
  return { ...origin, version: isNewest ? 3 : "commit" in task ? 2 : 1, task };
}

/** Work that nobody has asked for. It runs last, and leaves a reserve of the rate limits. */
export function isBackground(task: Task): boolean {
  return (
    task.kind === "base" || task.kind === "recheck" || task.kind === "restack" || isAboutNeighbours(task)
  );
}

export function entryOf(job: Job, debounceMs: number): Entry<Job> {
  const { task, installation, repository } = job;
  const lane = `${repository.id}/${subjectOf(job)}`;
  return {
    key: `${lane}/${task.kind}${detailOf(task)}`,
    lane,
    installation,
    repository: repository.id,
    background: isBackground(task),
    delayMs: delayOf(task, debounceMs),
    payload: job,
  };
}

function delayOf(task: Task, debounceMs: number): number {
  if (task.kind === "recheck") return task.afterMs ?? 0;
  return task.kind === "base" || task.kind === "restack" ? debounceMs : 0;
}

function detailOf(task: Task): string {
  // A recheck that must run now is never swallowed by one that waits.
  if (task.kind === "recheck" && task.afterMs) return "/later";
  if (task.kind === "neighbour") return `/${stampOf(task)}`;
  return task.kind === "command" ? `/${task.comment}` : "";
}

function subjectOf({ task, installation }: Job): string {
  if ("pull" in task) return `pull/${task.pull}`;
  if ("commit" in task) return `commit/${task.commit}`;
  if (task.kind === "restack") return `stack/${task.end}/${task.branch}`;
  return task.kind === "base" ? `base/${task.branch}` : `forget/${installation}`;
}
