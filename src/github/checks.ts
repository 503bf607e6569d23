import type { Client } from "./client.js";
import { PAGE, type Pull } from "./pulls.js";

export interface CheckResult {
  conclusion: "success" | "neutral" | "failure";
  title: string;
  summary: string;
}

const NAME = "threedot";

/** Makes the App's one check run for the pull request's head show `result`, writing only if it does not. */
export async function publishCheck(
  { octokit }: Client,
  appId: number,
  pull: Pull,
  result: CheckResult,
): Promise<void> {
  const { owner, repo, headOid } = pull;
  const { conclusion, title, summary } = result;
  // One commit can be the head of several pull requests, each with its own base.
  const externalId = `v1:${pull.number}`;
  const { data } = await octokit.rest.checks.listForRef({
    owner,
    repo,
    ref: headOid,
    check_name: NAME,
    app_id: appId,
    filter: "all",
    ...PAGE,
  });
  const runs = data.check_runs.filter(
    (run) => run.name === NAME && (run.external_id || externalId) === externalId,
  );
  const fields = { owner, repo, status: "completed" as const, conclusion, output: { title, summary } };
  if (runs.length === 0)
    await octokit.rest.checks.create({ ...fields, name: NAME, head_sha: headOid, external_id: externalId });
  // A check run cannot be deleted, so a twin is kept truthful too.
  for (const run of runs) {
    if (run.conclusion === conclusion && run.output.title === title && run.output.summary === summary)
      continue;
    await octokit.rest.checks.update({ ...fields, check_run_id: run.id });
  }
}

/** The pull request that a check run of threedot's is about. */
export function pullOfCheck(externalId: string | null): number | undefined {
  return Number(/^v1:(\d+)$/.exec(externalId ?? "")?.[1]) || undefined;
}
