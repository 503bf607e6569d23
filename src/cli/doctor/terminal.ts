import { ThreedotError } from "../../errors.js";
import { routeByConfigIn } from "../../git/route.js";
import { fullName } from "../../github/addresses.js";
import { Client } from "../../github/client.js";
import { hasStatus } from "../../github/errors.js";
import { type Host, hostAt, hostFromEnvironment } from "../../github/host.js";
import { canSee, getTokenHolder } from "../../github/probes.js";
import type { RepositoryName } from "../../github/pulls.js";
import type { PullFlags } from "../arguments.js";
import { type Clone, configuredHost, locations, noClone, openClone, repositoryOn } from "../connect/clone.js";
import { connect } from "../connect/connect.js";
import { pullFlag, repositoryFlag } from "../connect/flags.js";
import { configuredToken, storedToken } from "../connect/token.js";
import type { Io } from "../io.js";
import {
  blockedBy,
  type Check,
  type Examiner,
  fail,
  failed,
  failureOf,
  type Finding,
  pass,
  passed,
  skip,
  warn,
} from "./check.js";
import { examineRoute } from "./route.js";

const TOKEN_VARIABLES = ["GH_TOKEN", "GITHUB_TOKEN"];
const within = (io: Io, signal: AbortSignal): Io => ({ ...io, signal });
const tokenVariable = ({ env }: Io): string | undefined => TOKEN_VARIABLES.find((name) => env[name]?.trim());

export async function hasToken(io: Io, seconds: number): Promise<boolean> {
  if (tokenVariable(io)) return true;
  try {
    const soon = within(io, AbortSignal.timeout(Math.ceil(seconds * 1000)));
    return (await storedToken(soon, configuredHost(io))) !== undefined;
  } catch {
    // The host is set, but wrongly, and the checks will say so.
    return true;
  }
}

/** Where the commands would go, and with which token if it is not the configured host's. */
interface Target {
  host: Host;
  token?: string;
}

export async function examineTerminal(
  io: Io,
  flags: PullFlags,
  examiner: Examiner,
  hasGit: boolean,
): Promise<Check[]> {
  routeByConfigIn(io.cwd);
  let target: Target | undefined;
  const choice = await examiner.check("host", async (signal) => {
    target = await chooseHost(within(io, signal), flags);
    return [];
  });
  if (!target)
    return [...choice, ...["token", "pull request"].map((name) => ({ name, ...blockedBy("host") }))];
  const { host, token: stored } = target;
  const route = await examineRoute(examiner, host, "GITHUB_SERVER_URL");
  const reachable = passed(route, "host");

  const source = (!stored && tokenVariable(io)) || "gh";
  let token = "";
  const tokenChecks = await examiner.check("token", async (signal) => {
    token = stored ?? (await configuredToken(within(io, signal), host));
    return reachable ? checkToken(new Client({ host, token, signal }), source) : blockedBy("host");
  });

  const obstacle = !reachable ? "host" : failed(tokenChecks) ? "token" : !hasGit && "git";
  const pull = await examiner.check("pull request", (signal) =>
    obstacle
      ? blockedBy(obstacle)
      : checkPull(within(io, signal), flags, new Client({ host, token, signal })),
  );
  return [...route, ...tokenChecks, ...pull];
}

/** As `connect` does, which tells the host only once it has found a pull request. */
async function chooseHost(io: Io, { pr }: PullFlags): Promise<Target> {
  const host = configuredHost(io);
  if (hostFromEnvironment(io.env)) return { host };
  const link = pr === undefined ? undefined : pullFlag(pr).link;
  // A repository that cannot be opened is the pull request check's to report.
  const clone = link ? undefined : await openClone(io).catch(() => undefined);
  const urls = link ? [`${link.serverUrl}/${fullName(link)}`] : (clone?.remotes.flatMap((r) => r.urls) ?? []);
  for (const { serverUrl } of repositoryOn(io, host, urls) ? [] : locations(urls)) {
    const other = hostAt(serverUrl.replace(/^http:/, "https:"));
    const token = await storedToken(io, other);
    if (token) return { host: other, token };
  }
  return { host };
}

async function checkToken(client: Client, source: string): Promise<Finding> {
  const fromGh = source === "gh";
  try {
    const { login, scopes } = await getTokenHolder(client);
    const who = `The token from ${source} signs in as ${login}`;
    if (!scopes || scopes.includes("repo")) return pass(`${who}.`);
    const lost = scopes.includes("public_repo") ? "open private repositories" : "post comments";
    return warn(
      `${who}, but without the scope "repo" it cannot ${lost}.`,
      fromGh ? "Run gh auth refresh --scopes repo." : `Add it at ${client.host.serverUrl}/settings/tokens.`,
    );
  } catch (error) {
    if (!hasStatus(error, 401)) throw error;
    return fail(
      `${client.host.serverUrl} rejects the token from ${source}. It has expired, was revoked, or is for another host.`,
      fromGh ? "Run gh auth login." : `Put a new token in ${source}, or unset it and run gh auth login.`,
    );
  }
}

async function checkPull(io: Io, flags: PullFlags, client: Client): Promise<Finding> {
  try {
    const { pull } = await connect(io, flags);
    return pass(`${pull.url} (${pull.headBranch} into ${pull.baseBranch}${pull.open ? "" : ", closed"}).`);
  } catch (error) {
    if (!(error instanceof ThreedotError)) throw error;
    if (error.code === "no-repository" && !flags.pr && !flags.repo && / not in a git /.test(error.message))
      return skip(`${io.cwd} is not in a git repository.`, "Run this in a clone, or add --pr URL.");
    if (error.code !== "no-pull") throw error;

    // GitHub answers for a repository that the token cannot open as for one with no pull requests.
    const repositories = candidates(io, flags, client.host, await openClone(io).catch(noClone));
    const seen = await Promise.all(repositories.map((repository) => canSee(client, repository)));
    if (seen.length > 0 && !seen.includes(true)) {
      return fail(
        `The token cannot see ${[...new Set(repositories.map(fullName))].join(" or ")}.`,
        "Check the name, and give the token access to the repository. With single sign-on, authorise it for the organisation too.",
      );
    }
    // A branch with no pull request yet is no fault of the set-up.
    const finding = failureOf(error);
    return flags.pr === undefined && seen.length > 0 ? { ...finding, status: "warn" } : finding;
  }
}

function candidates(io: Io, { pr, repo }: PullFlags, host: Host, clone?: Clone): RepositoryName[] {
  const given = (pr && pullFlag(pr).link) || (repo && repositoryFlag(repo));
  return given ? [given] : (clone?.remotes.flatMap(({ urls }) => repositoryOn(io, host, urls) ?? []) ?? []);
}
