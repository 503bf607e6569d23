import { tmpdir } from "node:os";
import { usageError } from "../../errors.js";
import { isolatedEnvironment } from "../../git/environment.js";
import { Git } from "../../git/run.js";
import { requireGit } from "../../git/version.js";
import type { PullFlags } from "../arguments.js";
import { pullFlag, repositoryFlag } from "../connect/flags.js";
import { type Io, paletteOf, printJson, printLines } from "../io.js";
import { examineApp } from "./app.js";
import { type Check, Examiner, failed, type Finding, pass, skip } from "./check.js";
import { AppEnvironment } from "./environment.js";
import { jsonOf, type Section, textOf } from "./output.js";
import { secretHider } from "./secrets.js";
import { examineTerminal, hasToken } from "./terminal.js";

export interface DoctorFlags extends PullFlags {
  only?: "app" | "terminal";
  timeout: number;
  format: "text" | "json";
}

const LINGER_MS = 200;

export async function diagnose(io: Io, flags: DoctorFlags): Promise<void> {
  const namesPull = flags.pr !== undefined || flags.repo !== undefined;
  if (flags.pr !== undefined) pullFlag(flags.pr);
  if (flags.repo !== undefined) repositoryFlag(flags.repo);
  if (namesPull && flags.only === "app")
    throw usageError("--pr and --repo are for a terminal's checks. Leave them out, or leave out --only app.");

  // As for `serve`, the key's file, the data folder and git's config are found from the working directory.
  process.chdir(io.cwd);
  const examiner = new Examiner(flags.timeout, io.signal);
  const app = new AppEnvironment(io.env);
  const git = await examiner.check("git", checkGit);
  const sections: Section[] = [{ part: "machine", checks: git }];

  const only = namesPull ? "terminal" : flags.only;
  if (only !== "app") {
    const leftOut = only || !app.isSetUp ? undefined : await whyNoTerminal(io, app, flags.timeout);
    const checks = leftOut
      ? [{ name: "token", ...skip(leftOut, "To check this part, add --only terminal.") }]
      : await examineTerminal(io, flags, examiner, !failed(git));
    sections.push({ part: "terminal", checks });
  }
  if (only !== "terminal") {
    const checks = only || app.isSetUp ? await examineApp(app, examiner) : [NO_APP];
    sections.push({ part: "app", checks });
  }

  const hide = secretHider(io.env, app.variables);
  io.exitCode = sections.some(({ checks }) => failed(checks)) ? 1 : 0;
  if (flags.format === "json") await printJson(io, jsonOf(sections, hide));
  else await printLines(io, textOf(sections, paletteOf(io), hide), { paged: false });
  // A connection that was never answered outlives the request that gave up on it.
  setTimeout(() => io.stdout.write("", () => process.exit(io.exitCode)), LINGER_MS).unref();
}

async function whyNoTerminal(io: Io, app: AppEnvironment, seconds: number): Promise<string | undefined> {
  if (!(await hasToken(io, seconds))) return "There is no token, and the App needs none.";
  // A process keeps the way that its first request took.
  return app.hasOwnNetwork ? "Not checked beside an App whose .env sets a proxy or an authority." : undefined;
}

const NO_APP: Check = {
  name: "key",
  ...skip(
    "There are no credentials in the environment or in .env. Only the server needs them.",
    "To check an App, run this where threedot serve runs. To register one, run threedot serve.",
  ),
};

async function checkGit(signal: AbortSignal): Promise<Finding> {
  await requireGit();
  const said = await new Git({ cwd: tmpdir(), env: isolatedEnvironment(), signal }).text(["--version"]);
  return pass(`${said.trim().replace(/^git version/, "Version")}.`);
}
