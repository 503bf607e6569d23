import type { Probot } from "probot";
import { parseCommand } from "../bot/commands/parse.js";
import { pullOfCheck } from "../github/checks.js";
import { isQueueBranch } from "../github/merge-queue.js";
import { ownPullsAmong } from "../github/pulls.js";
import { type Job, jobOf, type Task } from "./jobs.js";
import { RESTACKING_ACTIONS, restacksOf } from "./restacking.js";

const PULL_ACTIONS = [
  "opened",
  "reopened",
  "synchronize",
  "ready_for_review",
  "edited",
  "labeled",
  "unlabeled",
  "unlocked",
] as const;

/** These need no review, but end what other summaries say of the pull request. */
const WITHDRAWING_ACTIONS = ["closed", "converted_to_draft"] as const;

/** The events for which a missed delivery is worth asking for again. */
export function isHandled(event: string, action: string | null): boolean {
  if (event === "pull_request")
    return [...PULL_ACTIONS, ...WITHDRAWING_ACTIONS, ...RESTACKING_ACTIONS].some((known) => known === action);
  return [
    "push:null",
    "issue_comment:created",
    "check_run:rerequested",
    "check_suite:requested",
    "check_suite:rerequested",
    "installation:deleted",
    "installation_repositories:removed",
    "repository:deleted",
    "github_app_authorization:revoked",
  ].includes(`${event}:${action}`);
}

interface Delivery {
  id: string;
  name: string;
  payload: {
    installation?: { id: number } | undefined;
    repository?: { id: number; name: string; owner: { login?: string } | null } | undefined;
  };
}

/** Turns webhooks into jobs, and does nothing else: each is answered as soon as its job is stored. */
export function listen(probot: Probot, enqueue: (job: Job, event: string) => Promise<void>): void {
  async function add(
    { id, name, payload }: Delivery,
    task: Task,
    repositoryId = payload.repository?.id ?? 0,
  ): Promise<void> {
    if (!payload.installation) return;
    const repository = {
      id: repositoryId,
      owner: payload.repository?.owner?.login ?? "",
      repo: payload.repository?.name ?? "",
    };
    const origin = {
      delivery: id,
      receivedAt: Date.now(),
      installation: payload.installation.id,
      repository,
    };
    await enqueue(jobOf(origin, task), name);
  }

  probot.on(
    PULL_ACTIONS.map((action) => `pull_request.${action}` as const),
    async (context) => {
      const { payload } = context;
      if (payload.action === "edited" && !payload.changes?.base) return;
      await add(context, { kind: "review", pull: payload.pull_request.number });
    },
  );

  probot.on(
    WITHDRAWING_ACTIONS.map((action) => `pull_request.${action}` as const),
    (context) => add(context, { kind: "withdrawn", pull: context.payload.pull_request.number }),
  );

  probot.on("pull_request", async (context) => {
    const { payload } = context;
    // Stacks are in preview, and Probot's types lack their action.
    if ((payload.action as string) === "stacked")
      await add(context, { kind: "review", pull: payload.pull_request.number });
    for (const task of restacksOf(payload)) await add(context, task);
  });

  // The merge_group event needs a further permission. The queue's commit also comes as a push and as a suite.
  probot.on("push", async (context) => {
    const { ref, deleted, after } = context.payload;
    const [, branch] = /^refs\/heads\/(.+)/s.exec(ref) ?? [];
    if (!branch || deleted) return;
    await add(context, isQueueBranch(branch) ? { kind: "queued", commit: after } : { kind: "base", branch });
  });

  probot.on("check_suite.requested", async (context) => {
    const { head_branch, head_sha } = context.payload.check_suite;
    if (isQueueBranch(head_branch)) await add(context, { kind: "queued", commit: head_sha });
  });

  probot.on("issue_comment.created", async (context) => {
    const { issue, comment } = context.payload;
    if (!issue.pull_request || comment.user?.type === "Bot" || !parseCommand(comment.body)) return;
    await add(context, { kind: "command", pull: issue.number, comment: comment.id });
  });

  probot.on("check_run.rerequested", async (context) => {
    const { external_id, head_sha: commit } = context.payload.check_run;
    const pull = pullOfCheck(external_id);
    await add(context, pull ? { kind: "rerun", pull } : { kind: "rerun-commit", commit, branch: null });
  });

  probot.on("check_suite.rerequested", async (context) => {
    const { check_suite, repository } = context.payload;
    const { pull_requests, head_sha: commit, head_branch: branch } = check_suite;
    const pulls = ownPullsAmong(pull_requests, repository.id);
    for (const pull of pulls) await add(context, { kind: "rerun", pull });
    if (pulls.length === 0) await add(context, { kind: "rerun-commit", commit, branch });
  });

  probot.on(["installation.deleted", "repository.deleted"], (context) => add(context, { kind: "forget" }));
  probot.on("installation_repositories.removed", async (context) => {
    for (const { id } of context.payload.repositories_removed) await add(context, { kind: "forget" }, id);
  });
}
