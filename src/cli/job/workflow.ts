import { appendFileSync } from "node:fs";
import type { Analysis } from "../../report/model.js";
import { reaches } from "../../settings/settings.js";
import { type Reviewed, type SyncOptions, syncPull } from "../../bot/sync.js";
import type { Bot } from "../../bot/workspace.js";
import { messageOf } from "../../errors.js";
import { Client } from "../../github/client.js";
import { hasStatus } from "../../github/errors.js";
import type { PullAddress } from "../../github/pulls.js";
import {
  type Annotation,
  backgroundAnnotations,
  commentAnnotations,
  warningAnnotations,
  withinLimits,
  workflowCommand,
} from "../../render/annotations.js";
import type { Links } from "../../render/links.js";
import { renderSummary } from "../../render/summary.js";
import { configuredHost } from "../connect/clone.js";
import { configuredToken } from "../connect/token.js";
import { type Io, printLines } from "../io.js";
import { type PageUploader, pageUploader } from "./artifact.js";
import { bringsHead, subjectOf } from "./event.js";
import { ownNeighbours } from "./neighbours.js";
import { botWith, persistently, UNTOUCHED } from "./run.js";

const READ_ONLY =
  "This token cannot comment, as is usual for a pull request from a fork, so the report is in the job's summary. Comments need the permission pull-requests: write, and for forks, the pull_request_target event.";

/** The GitHub Action. Gives the exit code: as its job is the check, it fails when the App's check run would. */
export async function runAction(io: Io): Promise<number> {
  const annotations: Annotation[] = [];
  const status = await reviewAll(io, annotations).catch((error: unknown) => fail(annotations, error));
  await printLines(io, withinLimits(annotations).map(workflowCommand), { paged: false });
  return status;
}

interface Step {
  io: Io;
  client: Client;
  token: string;
  annotations: Annotation[];
  uploadPage: PageUploader | undefined;
}

function fail(annotations: Annotation[], error: unknown): number {
  annotations.unshift({ level: "error", message: messageOf(error) });
  return 2;
}

async function reviewAll(io: Io, annotations: Annotation[]): Promise<number> {
  const { INPUT_TOKEN, GH_TOKEN, THREEDOT_DATA_DIR, RUNNER_TEMP } = io.env;
  const dataDir = THREEDOT_DATA_DIR || (RUNNER_TEMP && `${RUNNER_TEMP}/threedot`);
  io.env = { ...io.env, GH_TOKEN: INPUT_TOKEN || GH_TOKEN, THREEDOT_DATA_DIR: dataDir };
  const host = configuredHost(io);
  const token = await configuredToken(io, host);
  const client = new Client({ host, token, signal: io.signal });
  const notice = teller(annotations, "notice");
  const uploadPage = pageUploader(io, host, teller(annotations, "warning"));

  const subject = await persistently(io, notice, () => subjectOf(io.env, client));
  if ("nothing" in subject) {
    notice(subject.nothing);
    addToSummary(io, subject.nothing);
    return 0;
  }
  let worst = 0;
  for (const address of subject.pulls) {
    const reviewing = review({ io, client, token, annotations, uploadPage }, address);
    worst = Math.max(worst, await reviewing.catch((error: unknown) => fail(annotations, error)));
  }
  return worst;
}

async function review(step: Step, address: PullAddress): Promise<number> {
  const { io, client, token, annotations, uploadPage } = step;
  const [notice, warn] = [teller(annotations, "notice"), teller(annotations, "warning")];
  let found: { analysis: Analysis; links: Links } | undefined;
  const onAnalysis: SyncOptions["onAnalysis"] = async (analysis, links, scene) => {
    const page = await uploadPage?.(analysis, scene);
    found = { analysis, links: { ...links, page } };
    return page;
  };
  let last: { bot: Bot; reviewed: Reviewed } | undefined;
  const outcome = await persistently(io, notice, async () => {
    found = last = undefined;
    const bot = await botWith(io, { client, token, warn });
    return syncPull(bot, address, { onAnalysis, onReviewed: (reviewed) => (last = { bot, reviewed }) });
  }).catch((error: unknown) => {
    if (!found) throw error;
    // Everything has been read by the time of the analysis, so a refusal after it is of a write.
    if (hasStatus(error, 403)) return "read-only" as const;
    fail(annotations, error);
    return "failed" as const;
  });
  if (outcome === "read-only") notice(READ_ONLY);
  if (outcome === "closed" || outcome === "archived" || outcome === "ignored") {
    const why = `The pull request ${UNTOUCHED[outcome]}, so nothing was written.`;
    notice(why);
    addToSummary(io, why);
  }
  const neighbours =
    last && outcome !== "failed"
      ? await ownNeighbours(io, last.bot, last.reviewed, { post: outcome !== "read-only" })
      : undefined;
  if (!found) return 0;

  const { analysis, links } = found;
  addToSummary(io, renderSummary(analysis, { links, neighbours }));
  annotations.push(...warningAnnotations(analysis));
  if (outcome !== "synced") annotations.push(...withinLimits(commentAnnotations(analysis)));
  if (bringsHead(io.env, address, analysis.head.oid)) annotations.push(...backgroundAnnotations(analysis));
  if (outcome === "failed") return 2;
  return reaches(analysis.warnings, analysis.settings.fail_on) ? 1 : 0;
}

function teller(annotations: Annotation[], level: Annotation["level"]): (message: string) => void {
  return (message) => void annotations.push({ level, message });
}

function addToSummary({ env }: Io, markdown: string): void {
  if (env.GITHUB_STEP_SUMMARY) appendFileSync(env.GITHUB_STEP_SUMMARY, `${markdown}\n\n`);
}
