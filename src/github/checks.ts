import type { Client } from "./client.js";
import { PAGE, type Pull, type RepositoryName } from "./pulls.js";

export interface CheckResult {
  conclusion: "success" | "neutral" | "failure";
  title: string;
  summary: string;
}

interface CheckRun extends CheckResult {
  id: number;
}

const NAME = "threedot";

/** The pull request that a check run of threedot's is about. */
export function pullOfCheck(externalId: string | null): number | undefined {
  return Number(/^v1:(\d+)$/.exec(externalId ?? "")?.[1]) || undefined;
}

/** The App's check run for a pull request's head. A run cannot be deleted, so a twin is kept truthful too. */
export class Check {
  constructor(
    private readonly client: Client,
    private readonly appId: number,
    private readonly pull: Pull,
  ) {}

  /** Writes only what differs, unless `rerun`: a re-run leaves the suite queued until a run is written. */
  async show(result: CheckResult, rerun = false): Promise<void> {
    const runs = await this.runs();
    const { headOid, number } = this.pull;
    if (runs.length === 0) {
      const identity = { name: NAME, head_sha: headOid, external_id: `v1:${number}` };
      await this.client.octokit.rest.checks.create({ ...this.fieldsOf(result), ...identity });
    }
    for (const run of runs) if (rerun || !isSame(run, result)) await this.update(run.id, result);
  }

  /** Changes what an existing run shows, and makes none. */
  async amend(change: (shown: CheckResult) => CheckResult): Promise<boolean> {
    const runs = await this.runs();
    for (const run of runs) if (!isSame(run, change(run))) await this.update(run.id, change(run));
    return runs.length > 0;
  }

  /** Answers a re-run for which there is no new result. */
  async repeat(): Promise<void> {
    for (const run of await this.runs()) await this.update(run.id, run);
  }

  private async runs(): Promise<CheckRun[]> {
    const { owner, repo, headOid, number } = this.pull;
    const filter = { ref: headOid, check_name: NAME, app_id: this.appId, filter: "all" as const };
    const { data } = await this.client.octokit.rest.checks.listForRef({ owner, repo, ...filter, ...PAGE });
    return (
      data.check_runs
        // One commit can be the head of several pull requests, each with its own base.
        .filter(({ name, external_id }) => name === NAME && (pullOfCheck(external_id) ?? number) === number)
        .map(({ id, conclusion, output }) => ({
          id,
          conclusion: conclusion === "success" || conclusion === "neutral" ? conclusion : "failure",
          title: output.title ?? "",
          summary: output.summary ?? "",
        }))
    );
  }

  private async update(id: number, result: CheckResult): Promise<void> {
    await this.client.octokit.rest.checks.update({ ...this.fieldsOf(result), check_run_id: id });
  }

  private fieldsOf({ conclusion, title, summary }: CheckResult): CheckFields {
    const { owner, repo } = this.pull;
    return { owner, repo, status: "completed", conclusion, output: { title, summary } };
  }
}

type CheckFields = RepositoryName &
  Pick<CheckResult, "conclusion"> & { status: "completed"; output: Omit<CheckResult, "conclusion"> };

function isSame(one: CheckResult, other: CheckResult): boolean {
  return one.conclusion === other.conclusion && one.title === other.title && one.summary === other.summary;
}
