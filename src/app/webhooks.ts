import type { Probot } from "probot";
import { parseCommand } from "../bot/commands/parse.js";
import { pullOfCheck } from "../github/checks.js";
import type { Job, Task } from "./jobs.js";

const PULL_ACTIONS = [
  "opened",
  "reopened",
  "synchronize",
  "ready_for_review",
  "edited",
  "unlabeled",
  "unlocked",
] as const;

/** The events for which a missed delivery is worth asking for again. */
export function isHandled(event: string, action: string | null): boolean {
  if (event === "pull_request") return PULL_ACTIONS.some((known) => known === action);
  return [
    "push:null",
    "issue_comment:created",
    "check_run:rerequested",
    "check_suite:rerequested",
    "installation:deleted",
    "installation_repositories:removed",
    "repository:deleted",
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
    await enqueue(
      {
        version: 1,
        delivery: id,
        receivedAt: Date.now(),
        installation: payload.installation.id,
        repository,
        task,
      },
      name,
    );
  }

  probot.on(
    PULL_ACTIONS.map((action) => `pull_request.${action}` as const),
    async (context) => {
      const { payload } = context;
      if (payload.action === "edited" && !payload.changes?.base) return;
      await add(context, { kind: "review", pull: payload.pull_request.number });
    },
  );

  probot.on("push", async (context) => {
    const [, branch] = /^refs\/heads\/(.+)/s.exec(context.payload.ref) ?? [];
    if (branch && !context.payload.deleted) await add(context, { kind: "base", branch });
  });

  probot.on("issue_comment.created", async (context) => {
    const { issue, comment } = context.payload;
    if (!issue.pull_request || comment.user?.type === "Bot" || !parseCommand(comment.body)) return;
    await add(context, { kind: "command", pull: issue.number, comment: comment.id });
  });

  probot.on("check_run.rerequested", async (context) => {
    const pull = pullOfCheck(context.payload.check_run.external_id);
    if (pull) await add(context, { kind: "rerun", pull });
  });

  // GitHub does not list a fork's pull request here; re-running the one check still works for those.
  probot.on("check_suite.rerequested", async (context) => {
    for (const { number } of context.payload.check_suite.pull_requests)
      await add(context, { kind: "rerun", pull: number });
  });

  probot.on(["installation.deleted", "repository.deleted"], (context) => add(context, { kind: "forget" }));
  probot.on("installation_repositories.removed", async (context) => {
    for (const { id } of context.payload.repositories_removed) await add(context, { kind: "forget" }, id);
  });
}
