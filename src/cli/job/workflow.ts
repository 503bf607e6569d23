import { appendFileSync, readFileSync } from "node:fs";
import { z } from "zod";
import type { Analysis } from "../../analysis/model.js";
import { reaches } from "../../analysis/settings.js";
import { syncPull } from "../../bot/sync.js";
import { messageOf, usageError } from "../../errors.js";
import { parseRepositoryName } from "../../github/addresses.js";
import { Client } from "../../github/client.js";
import { hasStatus } from "../../github/errors.js";
import type { PullAddress } from "../../github/pulls.js";
import {
  type Annotation,
  hunkAnnotations,
  warningAnnotations,
  withinLimits,
  workflowCommand,
} from "../../render/annotations.js";
import type { Links } from "../../render/links.js";
import { renderSummary } from "../../render/summary.js";
import { configuredHost } from "../connect/clone.js";
import { configuredToken } from "../connect/token.js";
import { type Io, printLines } from "../io.js";
import { botWith, persistently, UNTOUCHED } from "./run.js";

/** An event only says where to look; all else is read from GitHub as it is now. */
const EVENT = z.object({
  repository: z.object({ full_name: z.string().optional() }).optional(),
  pull_request: z.object({ number: z.int().positive() }).optional(),
});

const READ_ONLY =
  "This token cannot comment, as is usual for a pull request from a fork, so the report is in the job's summary. Comments need the permission pull-requests: write, and for forks, the pull_request_target event.";

/** The GitHub Action. Gives the exit code: as its job is the check, it fails when the App's check run would. */
export async function runAction(io: Io): Promise<number> {
  const annotations: Annotation[] = [];
  const status = await review(io, annotations).catch((error: unknown) => {
    annotations.unshift({ level: "error", message: messageOf(error) });
    return 2;
  });
  await printLines(io, withinLimits(annotations).map(workflowCommand), { paged: false });
  return status;
}

async function review(io: Io, annotations: Annotation[]): Promise<number> {
  const { INPUT_TOKEN, GH_TOKEN, THREEDOT_DATA_DIR, RUNNER_TEMP, GITHUB_STEP_SUMMARY } = io.env;
  const dataDir = THREEDOT_DATA_DIR || (RUNNER_TEMP && `${RUNNER_TEMP}/threedot`);
  io.env = { ...io.env, GH_TOKEN: INPUT_TOKEN || GH_TOKEN, THREEDOT_DATA_DIR: dataDir };
  const address = pullOfEvent(io.env);
  const host = configuredHost(io);
  const token = await configuredToken(io, host);
  const client = new Client({ host, token, signal: io.signal });
  const warn = (message: string): void => void annotations.push({ level: "notice", message });

  let found: { analysis: Analysis; links: Links } | undefined;
  const onAnalysis = (analysis: Analysis, links: Links): void => void (found = { analysis, links });
  const outcome = await persistently(io, warn, async () => {
    found = undefined;
    return syncPull(await botWith(io, { client, token, warn }), address, { onAnalysis });
  }).catch((error: unknown) => {
    // Everything has been read by the time of the analysis, so a refusal after it is of a write.
    if (found && hasStatus(error, 403)) return "read-only" as const;
    throw error;
  });
  if (outcome === "read-only") warn(READ_ONLY);
  else if (outcome !== "synced") warn(`The pull request ${UNTOUCHED[outcome]}, so nothing was written.`);
  if (!found) return 0;

  const { analysis, links } = found;
  if (GITHUB_STEP_SUMMARY) appendFileSync(GITHUB_STEP_SUMMARY, `${renderSummary(analysis, { links })}\n`);
  annotations.push(...warningAnnotations(analysis));
  if (outcome === "read-only") annotations.push(...withinLimits(hunkAnnotations(analysis)));
  return reaches(analysis.warnings, analysis.settings.fail_on) ? 1 : 0;
}

function pullOfEvent({ GITHUB_EVENT_PATH = "", GITHUB_REPOSITORY }: NodeJS.ProcessEnv): PullAddress {
  let event: z.infer<typeof EVENT>;
  try {
    event = EVENT.parse(JSON.parse(readFileSync(GITHUB_EVENT_PATH, "utf8")));
  } catch {
    throw usageError("GITHUB_EVENT_PATH does not name an event file. Outside a workflow, use threedot pr.");
  }
  const name = parseRepositoryName(event.repository?.full_name ?? GITHUB_REPOSITORY ?? "");
  if (name && event.pull_request) return { ...name, number: event.pull_request.number };
  throw usageError(
    "This event is not about a pull request. Run the workflow on pull_request or pull_request_target.",
  );
}
