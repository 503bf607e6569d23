import type { RepositoryName } from "../github/pulls.js";
import type { Entry } from "./queue/queue.js";

export type Task =
  /** Makes a pull request's comments match its present state. */
  | { kind: "review"; pull: number }
  /** The same because someone re-ran its check. */
  | { kind: "rerun"; pull: number }
  /** The same after its base has moved, but only if it has a summary. */
  | { kind: "recheck"; pull: number }
  /** Finds the pull requests to recheck. */
  | { kind: "base"; branch: string }
  | { kind: "command"; pull: number; comment: number }
  /** Removes the repository's cache, or with repository id 0, all of the installation's. */
  | { kind: "forget" };

/** A job says only where to look, never what was there, so that any one of a burst can stand for all. */
export interface Job {
  version: 1;
  delivery: string;
  /** In milliseconds since the epoch. */
  receivedAt: number;
  installation: number;
  repository: RepositoryName & { id: number };
  task: Task;
}

export function entryOf(job: Job, debounceMs: number): Entry<Job> {
  const { task, installation, repository } = job;
  const subject =
    "pull" in task
      ? `pull/${task.pull}`
      : task.kind === "base"
        ? `base/${task.branch}`
        : `forget/${installation}`;
  const lane = `${repository.id}/${subject}`;
  return {
    key: `${lane}/${task.kind}${task.kind === "command" ? `/${task.comment}` : ""}`,
    lane,
    installation,
    repository: repository.id,
    background: task.kind === "base" || task.kind === "recheck",
    delayMs: task.kind === "base" ? debounceMs : 0,
    payload: job,
  };
}
