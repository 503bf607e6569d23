import type { Client } from "./client.js";
import { PAGE, type RepositoryName } from "./pulls.js";

export interface CheckResult {
  conclusion: "success" | "neutral" | "failure";
  title: string;
  summary: string;
}

interface CheckRun extends CheckResult {
  id: number;
}

/** A commit that gets a check run: the head of the pull request `number`, or with none, of a merge queue. */
export interface Head extends RepositoryName {
  headOid: string;
  number?: number;
}

const NAME = "threedot";
const QUEUE_ID = "v1:queue";

/** The pull request that a check run of threedot's is about. */
export function pullOfCheck(externalId: string | null): number | undefined {
  return Number(/^v1:(\d+)$/.exec(externalId ?? "")?.[1]) || undefined;
}

/** The App's check run for a head. A run cannot be deleted, so a twin is kept truthful too. */
export class Check {
  constructor(
    private readonly client: Client,
    private readonly appId: number,
    private readonly head: Head,
  ) {}

  /** Writes only what differs, unless `rerun`: a re-run leaves the suite queued until a run is written. */
  async show(result: CheckResult, rerun = false): Promise<void> {
    const runs = await this.runs();
    if (runs.length === 0) await this.create(result);
    for (const run of runs) if (rerun || !isSame(run, result)) await this.update(run.id, result);
  }

  /** Makes a run only if there is none. */
  async showIfMissing(result: CheckResult): Promise<void> {
    if (!(await this.exists())) await this.create(result);
  }

  async exists(): Promise<boolean> {
    return (await this.runs()).length > 0;
  }

  /** Changes what an existing run shows, and makes none. */
  async amend(change: (shown: CheckResult) => CheckResult): Promise<boolean> {
    const runs = await this.runs();
    for (const run of runs) if (!isSame(run, change(run))) await this.update(run.id, change(run));
    return runs.length > 0;
  }

  /** Answers a re-run for which there is no new result. Resolves to false if there is no run. */
  async repeat(change = (shown: CheckResult): CheckResult => shown): Promise<boolean> {
    const runs = await this.runs();
    for (const run of runs) await this.update(run.id, change(run));
    return runs.length > 0;
  }

  private async runs(): Promise<CheckRun[]> {
    const { owner, repo, headOid, number } = this.head;
    const filter = { ref: headOid, check_name: NAME, app_id: this.appId, filter: "all" as const };
    const { data } = await this.client.octokit.rest.checks.listForRef({ owner, repo, ...filter, ...PAGE });
    return (
      data.check_runs
        // One commit can be the head of several pull requests, each with its own base.
        .filter(({ external_id }) => number === undefined || (pullOfCheck(external_id) ?? number) === number)
        .filter(({ name }) => name === NAME)
        .map(({ id, conclusion, output }) => ({
          id,
          conclusion: conclusion === "success" || conclusion === "neutral" ? conclusion : "failure",
          title: output.title ?? "",
          summary: output.summary ?? "",
        }))
    );
  }

  private async create(result: CheckResult): Promise<void> {
    const identity = { name: NAME, head_sha: this.head.headOid, external_id: this.pullId ?? QUEUE_ID };
    await this.client.octokit.rest.checks.create({ ...this.fieldsOf(result), ...identity });
  }

  /** A pull request takes over a queue's run on its head, so that a re-run leads back to it. */
  private async update(id: number, result: CheckResult): Promise<void> {
    const identity = { check_run_id: id, external_id: this.pullId };
    await this.client.octokit.rest.checks.update({ ...this.fieldsOf(result), ...identity });
  }

  private get pullId(): string | undefined {
    return this.head.number === undefined ? undefined : `v1:${this.head.number}`;
  }

  private fieldsOf({ conclusion, title, summary }: CheckResult): CheckFields {
    const { owner, repo } = this.head;
    return { owner, repo, status: "completed", conclusion, output: { title, summary } };
  }
}

type CheckFields = RepositoryName &
  Pick<CheckResult, "conclusion"> & { status: "completed"; output: Omit<CheckResult, "conclusion"> };

function isSame(one: CheckResult, other: CheckResult): boolean {
  return one.conclusion === other.conclusion && one.title === other.title && one.summary === other.summary;
}
