import type { Client } from "./client.js";
import { PAGE, type RepositoryName } from "./pulls.js";

export interface CheckResult {
  conclusion: "success" | "neutral" | "failure";
  title: string;
  summary: string;
  /** A page of threedot's, which `summary` links to as well. */
  detailsUrl?: string | undefined;
  annotations?: CheckAnnotation[];
}

/** A notice on lines of the head. */
export interface CheckAnnotation {
  path: string;
  line: number;
  endLine: number;
  message: string;
}

interface CheckRun extends CheckResult {
  id: number;
  isAnnotated: boolean;
  /** It is not another pull request's. One commit can be the head of several, each with its own base. */
  isOwn: boolean;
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

  /**
   * Writes only what differs, unless `rerun`: a re-run leaves the suite queued until a run is written.
   * GitHub appends annotations and never removes one, so a commit gets them once.
   */
  async show(result: CheckResult, rerun = false): Promise<void> {
    const all = await this.allRuns();
    const runs = all.filter(({ isOwn }) => isOwn);
    const annotations = all.some(({ isAnnotated }) => isAnnotated) ? [] : (result.annotations ?? []);
    if (runs.length === 0) await this.create(result, annotations);
    const newest = Math.max(...runs.map(({ id }) => id));
    for (const run of runs) {
      const added = run.id === newest ? annotations : [];
      if (rerun || added.length > 0 || !isSame(run, result)) await this.update(run, result, added);
    }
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
    for (const run of runs) if (!isSame(run, change(run))) await this.update(run, change(run));
    return runs.length > 0;
  }

  /** Answers a re-run for which there is no new result. Resolves to false if there is no run. */
  async repeat(change = (shown: CheckResult): CheckResult => shown): Promise<boolean> {
    const runs = await this.runs();
    for (const run of runs) await this.update(run, change(run));
    return runs.length > 0;
  }

  private async runs(): Promise<CheckRun[]> {
    return (await this.allRuns()).filter(({ isOwn }) => isOwn);
  }

  private async allRuns(): Promise<CheckRun[]> {
    const { owner, repo, headOid, number } = this.head;
    const filter = { ref: headOid, check_name: NAME, app_id: this.appId, filter: "all" as const };
    const { data } = await this.client.octokit.rest.checks.listForRef({ owner, repo, ...filter, ...PAGE });
    return data.check_runs
      .filter(({ name }) => name === NAME)
      .map(({ id, external_id, conclusion, output, details_url }) => ({
        id,
        isOwn: number === undefined || (pullOfCheck(external_id) ?? number) === number,
        isAnnotated: output.annotations_count > 0,
        conclusion: conclusion === "success" || conclusion === "neutral" ? conclusion : "failure",
        title: output.title ?? "",
        summary: output.summary ?? "",
        // A run that was given none has the App's home page.
        detailsUrl: details_url && output.summary?.includes(`](${details_url})`) ? details_url : undefined,
      }));
  }

  private async create(result: CheckResult, added: CheckAnnotation[] = []): Promise<void> {
    const identity = { name: NAME, head_sha: this.head.headOid, external_id: this.pullId ?? QUEUE_ID };
    await this.client.octokit.rest.checks.create({ ...this.fieldsOf(result, added), ...identity });
  }

  /** A pull request takes over a queue's run on its head, so that a re-run leads back to it. */
  private async update(run: CheckRun, result: CheckResult, added: CheckAnnotation[] = []): Promise<void> {
    const identity = { check_run_id: run.id, external_id: this.pullId };
    const detailsUrl = result.detailsUrl ?? this.successorOfLink(run, result);
    await this.client.octokit.rest.checks.update({
      ...this.fieldsOf({ ...result, detailsUrl }, added),
      ...identity,
    });
  }

  /** An update cannot take a run's link away, so one to a page that is no longer offered leads to GitHub instead. */
  private successorOfLink({ detailsUrl }: CheckRun, { summary }: CheckResult): string | undefined {
    if (!detailsUrl || summary.includes(detailsUrl)) return undefined;
    const { owner, repo, number, headOid } = this.head;
    return `${this.client.host.serverUrl}/${owner}/${repo}/${number ? `pull/${number}` : `commit/${headOid}`}`;
  }

  private get pullId(): string | undefined {
    return this.head.number === undefined ? undefined : `v1:${this.head.number}`;
  }

  private fieldsOf(
    { conclusion, title, summary, detailsUrl }: CheckResult,
    added: CheckAnnotation[],
  ): CheckFields {
    const { owner, repo } = this.head;
    const annotations = added.map(({ path, line, endLine, message }) => ({
      path,
      start_line: line,
      end_line: endLine,
      annotation_level: "notice" as const,
      message,
    }));
    const output = { title, summary, ...(added.length > 0 && { annotations }) };
    return {
      owner,
      repo,
      status: "completed",
      conclusion,
      output,
      ...(detailsUrl && { details_url: detailsUrl }),
    };
  }
}

type CheckFields = RepositoryName &
  Pick<CheckResult, "conclusion"> & { status: "completed"; output: Pick<CheckResult, "title" | "summary"> };

function isSame(one: CheckResult, other: CheckResult): boolean {
  return one.conclusion === other.conclusion && one.title === other.title && one.summary === other.summary;
}
