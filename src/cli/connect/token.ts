import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ThreedotError } from "../../errors.js";
import type { Host } from "../../github/host.js";
import type { Io } from "../io.js";

const GH_DEADLINE_MS = 30_000;

/** The token that `gh` has stored for exactly this host. */
export async function storedToken({ env, signal }: Io, { serverUrl }: Host): Promise<string | undefined> {
  // With one of these set, gh would answer with it for a host that it has never heard of.
  const kept = Object.entries(env).filter(([name]) => !/^(GH|GITHUB)_(ENTERPRISE_)?TOKEN$/i.test(name));
  const options = { env: Object.fromEntries(kept), signal, timeout: GH_DEADLINE_MS };
  const args = ["auth", "token", "--hostname", new URL(serverUrl).host];
  const answer = await promisify(execFile)("gh", args, options).catch(() => undefined);
  return answer?.stdout.trim() || undefined;
}

/** The token for the configured host, which alone may have the one from the environment. */
export async function configuredToken(io: Io, host: Host): Promise<string> {
  const token = io.env.GH_TOKEN?.trim() || io.env.GITHUB_TOKEN?.trim() || (await storedToken(io, host));
  if (!token) {
    throw new ThreedotError(
      "no-token",
      `There is no token for ${host.serverUrl}. Set GH_TOKEN or GITHUB_TOKEN, or run gh auth login.`,
    );
  }
  // A header that cannot be sent would be quoted, token and all, in the error.
  if (/^[!-~]+$/.test(token)) return token;
  throw new ThreedotError("no-token", "The token holds a space or an unusual character. Set GH_TOKEN anew.");
}
