import { failedCheck, QUEUE_CHECK, staleCheck } from "../bot/check.js";
import { answerCommand } from "../bot/commands/answer.js";
import type { Bot } from "../bot/workspace.js";
import { messageOf } from "../errors.js";
import { Check, type Head } from "../github/checks.js";
import { GitHubError } from "../github/errors.js";
import { isQueueBranch } from "../github/merge-queue.js";
import { findPulls, getHeadOid, getPull, type RepositoryName } from "../github/pulls.js";
import { isAboutNeighbours, type Task } from "./jobs.js";
import type { Lines } from "./neighbours/lines.js";
import type { Rechecks } from "./pushes/rechecks.js";

export type GitHubTask = Exclude<Task, { kind: "forget" }>;

export interface TaskParts {
  bot: Bot;
  repository: RepositoryName;
  rechecks: Rechecks;
  lines: Lines;
  /** Stores a further job for the same repository. */
  enqueue(task: Task): Promise<void>;
  admitCommand(author: string, comment: number): Promise<boolean>;
}

/** Does what one job asks for on GitHub. Resolves to a word on what happened, for the log. */
export async function perform(parts: TaskParts, task: GitHubTask): Promise<string> {
  switch (task.kind) {
    case "base":
      return parts.rechecks.afterPush(task.branch, (pull) => parts.enqueue({ kind: "recheck", pull }));
    case "restack":
      return parts.rechecks.afterRestack(task, (pull) => parts.enqueue({ kind: "recheck", pull }));
    case "recheck":
      return parts.rechecks.recheck(task, (later) => parts.enqueue(later));
    case "neighbours":
      return parts.lines.compare(task.pull);
    case "withdrawn":
      return (await parts.lines.isInvolved(task.pull)) ? parts.lines.compare(task.pull) : "no line";
    case "neighbour":
      return parts.lines.hear(task);
    case "command":
      return answer(parts, task);
    case "queued":
      return passQueued(parts, task.commit);
    case "rerun-commit":
      return rerunCommit(parts, task);
    default:
      return parts.rechecks.sync(task.pull, {
        rerun: task.kind === "rerun",
        onUnderlying: (branch) => parts.enqueue({ kind: "restack", branch, end: "head" }),
      });
  }
}

/** Ends a task that has failed for good, so that nobody waits for it. Rejects if there is no place to tell it. */
export async function tellFailure(parts: TaskParts, task: GitHubTask, error: unknown): Promise<void> {
  const { bot, repository } = parts;
  const reason = messageOf(error);
  // A line on other pull requests is never worth a failed check.
  if (isAboutNeighbours(task)) throw error;
  if ("pull" in task && task.kind !== "command") await parts.rechecks.forget(task.pull);
  switch (task.kind) {
    case "base":
    case "restack":
      throw error;
    case "command":
      return void (await answer(parts, task, reason));
    case "queued":
      // Only the write itself can have failed, and a red run would throw the pull request out of the queue.
      return void (await passQueued(parts, task.commit));
    case "rerun-commit": {
      const check = checkOn(parts, { headOid: task.commit });
      if (!(await check.repeat((shown) => staleCheck(shown, reason, "for the re-run")))) throw error;
      return;
    }
    case "recheck": {
      const check = checkOn(parts, await getPull(bot.client, { ...repository, number: task.pull }));
      if (!(await check.amend((shown) => staleCheck(shown, reason, "after the base moved")))) throw error;
      return;
    }
    default: {
      const address = { ...repository, number: task.pull };
      const show = (head: Head): Promise<void> =>
        checkOn(parts, head).show(failedCheck(reason), task.kind === "rerun");
      return getPull(bot.client, address).then(show, async (unread: unknown) => {
        // Reading the pull request may be the very thing that fails.
        await show({ ...address, headOid: await getHeadOid(bot.client, address) });
        // If that is an outage, the job is kept, and later replaces the red run.
        if (unread instanceof GitHubError && unread.transient) throw unread;
      });
    }
  }
}

/** A run that is there stays: a pull request's head must not turn green by being pushed under a queue's name. */
async function passQueued(parts: TaskParts, commit: string): Promise<string> {
  await checkOn(parts, { headOid: commit }).showIfMissing(QUEUE_CHECK);
  return "passed";
}

/** The commit is a fork's head, a merge queue's, or one that no open pull request has any longer. */
async function rerunCommit(
  parts: TaskParts,
  { commit, branch }: Task & { kind: "rerun-commit" },
): Promise<string> {
  const open = await findPulls(parts.bot.client, parts.repository, {});
  const pulls = open.filter(({ headOid }) => headOid === commit);
  for (const { number } of pulls) await parts.enqueue({ kind: "rerun", pull: number });
  if (pulls.length > 0) return `${pulls.length} to re-run`;
  if (await checkOn(parts, { headOid: commit }).repeat()) return "repeated";
  return isQueueBranch(branch) ? passQueued(parts, commit) : "no check run";
}

function answer(
  parts: TaskParts,
  { pull, comment }: Task & { kind: "command" },
  failure?: string,
): Promise<string> {
  return answerCommand(parts.bot, { ...parts.repository, number: pull }, comment, {
    admit: (author) => parts.admitCommand(author, comment),
    refresh: () => parts.enqueue({ kind: "review", pull }),
    failure,
  });
}

function checkOn({ bot, repository }: TaskParts, head: Omit<Head, keyof RepositoryName>): Check {
  return new Check(bot.client, bot.appId!, { ...repository, ...head });
}
