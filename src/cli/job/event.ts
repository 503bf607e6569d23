import { readFileSync } from "node:fs";
import { z } from "zod";
import { QUEUE_CHECK } from "../../bot/check.js";
import { usageError } from "../../errors.js";
import { fullName, isOn, parsePullUrl, parseRepositoryName } from "../../github/addresses.js";
import type { Client } from "../../github/client.js";
import { findPulls, ownPullsAmong, type PullAddress, type RepositoryName } from "../../github/pulls.js";

const NUMBERED = z.object({ number: z.int().positive() });
const REPOSITORY = z.object({ id: z.number().optional(), full_name: z.string().optional() });

const RUN = z.object({
  event: z.string().optional(),
  head_sha: z.string().optional(),
  head_branch: z.string().nullish(),
  head_repository: REPOSITORY.nullish(),
  pull_requests: z
    .array(NUMBERED.extend({ base: z.object({ repo: REPOSITORY.optional() }).optional() }).nullable())
    .nullish(),
});

/** An event only says where to look; all else is read from GitHub as it is now. */
const EVENT = z.object({
  repository: REPOSITORY.optional(),
  action: z.string().optional(),
  pull_request: NUMBERED.extend({ head: z.object({ sha: z.string().optional() }).optional() }).optional(),
  issue: NUMBERED.extend({ pull_request: z.object({}).nullish() }).optional(),
  merge_group: z.object({}).optional(),
  workflow_run: RUN.optional(),
});

/** What a workflow's run is about: pull requests, or the reason why there is rightly none. */
export type Subject = { pulls: PullAddress[] } | { nothing: string };

export async function subjectOf(env: NodeJS.ProcessEnv, client: Client): Promise<Subject> {
  const { repository, pull_request, issue, merge_group, workflow_run } = readEvent(env);
  const name = parseRepositoryName(repository?.full_name ?? env.GITHUB_REPOSITORY ?? "");
  if (!name) throw usageError("The event names no repository. Set GITHUB_REPOSITORY to OWNER/NAME.");
  const input = env.INPUT_PULL?.trim();
  if (input) return { pulls: [pullOfInput(input, name, client)] };
  if (pull_request) return { pulls: [{ ...name, number: pull_request.number }] };
  if (issue?.pull_request) return { pulls: [{ ...name, number: issue.number }] };
  if (issue) return { nothing: "This event is about an issue, so there is no pull request to review." };
  if (merge_group || workflow_run?.event === "merge_group") return { nothing: QUEUE_CHECK.summary };
  if (!workflow_run) {
    throw usageError(
      "This event is not about a pull request. Name one with the input pull, or run the workflow on pull_request, pull_request_target, merge_group, issue_comment or workflow_run.",
    );
  }
  const numbers = await pullsOfRun(client, { ...name, id: repository?.id }, workflow_run);
  if (numbers.length > 0) return { pulls: numbers.map((number) => ({ ...name, number })) };
  return {
    nothing: "The run that started this one is of no open pull request, so there is nothing to review.",
  };
}

/**
 * This is the one run that a pull request's head started. Any other run's annotations would stand beside that
 * one's, or on another commit. A re-run replaces its first attempt.
 */
export function bringsHead(env: NodeJS.ProcessEnv, { number }: PullAddress, head: string): boolean {
  const { action = "opened", pull_request } = readEvent(env);
  return (
    (action === "opened" || action === "synchronize") &&
    pull_request?.number === number &&
    (pull_request.head?.sha ?? head) === head
  );
}

function readEvent({ GITHUB_EVENT_PATH = "" }: NodeJS.ProcessEnv): z.infer<typeof EVENT> {
  try {
    return EVENT.parse(JSON.parse(readFileSync(GITHUB_EVENT_PATH, "utf8")));
  } catch {
    throw usageError("GITHUB_EVENT_PATH does not name an event file. Outside a workflow, use threedot pr.");
  }
}

function pullOfInput(text: string, name: RepositoryName, { host }: Client): PullAddress {
  if (/^#?[1-9]\d{0,8}$/.test(text)) return { ...name, number: Number(text.replace("#", "")) };
  const link = parsePullUrl(text);
  if (link && isOn(host, link)) return { owner: link.owner, repo: link.repo, number: link.number };
  throw usageError(
    `The input pull is '${text}'. Give a pull request's number, or its URL on ${host.serverUrl}.`,
  );
}

async function pullsOfRun(
  client: Client,
  repository: RepositoryName & { id: number | undefined },
  { pull_requests, head_sha, head_branch, head_repository }: z.infer<typeof RUN>,
): Promise<number[]> {
  const listed = ownPullsAmong(pull_requests ?? [], repository.id);
  if (listed.length > 0) return listed;
  const source = parseRepositoryName(head_repository?.full_name ?? "");
  const filter = source && head_branch ? { head: `${source.owner}:${head_branch}` } : {};
  // The branch may have been pushed to since the run, and a deleted fork leaves only the commit.
  return (await findPulls(client, repository, filter))
    .filter(
      ({ headOid, headBranch, headRepository }) =>
        headOid === head_sha || (source && headRepository === fullName(source) && headBranch === head_branch),
    )
    .map(({ number }) => number);
}
