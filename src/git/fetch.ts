import { LIMITS } from "../limits.js";
import { isolatedEnvironment } from "./environment.js";
import { type Git, GitError } from "./run.js";

export interface Remote {
  url: string;
  token: string;
  /** The GitHub that issued the token. No other host is shown it. */
  serverUrl: string;
  onProgress?: ((text: string) => void) | undefined;
}

/** The remote or the way to it failed; the cache is not to blame. */
export class FetchError extends Error {
  override name = "FetchError";

  /** The remote works, but will not serve one of the commits or refs that were asked for. */
  get refused(): boolean {
    return /not our ref|unadvertised|find remote ref/.test(this.message);
  }
}

const REMOTE_FAULT =
  /unable to access|could not read (Username|from remote)|Authentication failed|not found|find remote ref|RPC failed|early EOF|hung up|no answer within|not allowed|not our ref|unadvertised|remote error|remote: |expected '?(flush|ack|packfile)|protocol error|not valid: is this/i;

export async function fetchInto(git: Git, remote: Remote, refspecs: string[]): Promise<void> {
  const credentials = Buffer.from(`x-access-token:${remote.token}`).toString("base64");
  const env = isolatedEnvironment([
    // Git sends a header scoped like this to that origin alone, and with no redirects it cannot be passed on.
    [`http.${remote.serverUrl}/.extraHeader`, `Authorization: Basic ${credentials}`],
    ["http.followRedirects", "false"],
    ["http.lowSpeedLimit", "100"],
    ["http.lowSpeedTime", "120"],
    ["protocol.allow", "never"],
    ...["https", "http", "file"].map((protocol): [string, string] => [
      `protocol.${protocol}.allow`,
      "always",
    ]),
    ["fetch.writeCommitGraph", "true"],
  ]);
  const flags = [
    "--prune",
    "--no-tags",
    "--no-recurse-submodules",
    "--no-auto-gc",
    "--no-write-fetch-head",
    "--no-show-forced-updates",
  ];
  const args = [
    "fetch",
    ...flags,
    "--quiet",
    ...(remote.onProgress ? ["--progress"] : []),
    "--end-of-options",
    remote.url,
    ...refspecs,
  ];
  await git
    .with({ env })
    .bytes(args, { deadlineMs: LIMITS.fetchDeadlineMs, onStderr: remote.onProgress })
    .catch((error: unknown) => {
      const remoteFault =
        error instanceof GitError &&
        REMOTE_FAULT.test(error.stderr.replace(/^remote: (Enum|Count|Compr|Total).*$/gm, ""));
      throw remoteFault && !/No space left/.test(error.stderr) ? new FetchError(error.message) : error;
    });
}

export async function listRefs(git: Git): Promise<Map<string, string>> {
  const lines = await git.lines(["for-each-ref", "--format=%(refname) %(objectname)"]);
  return new Map(lines.map((line) => line.split(" ") as [string, string]));
}
