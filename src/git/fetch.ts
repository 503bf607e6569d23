import { messageOf } from "../errors.js";
import { LIMITS } from "../limits.js";
import { type ConfigEntry, type Environment, isolatedEnvironment } from "./environment.js";
import { proxySignInError, withCredentials } from "./proxy.js";
import { certificateError, findRoute, type Route, throughProxy } from "./route.js";
import { asInput, type Git, GitError } from "./run.js";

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

/** In the words of curl's TLS libraries: OpenSSL, GnuTLS, Secure Transport and Schannel. */
const CERTIFICATE_FAULT =
  /unable to access '.*?': .*(certificate|CA cert|trust anchors|SEC_E_UNTRUSTED_ROOT|CERT_TRUST_)/i;

export async function fetchInto(git: Git, remote: Remote, refspecs: string[]): Promise<void> {
  const flags = [
    "--prune",
    "--no-tags",
    "--no-recurse-submodules",
    "--no-auto-gc",
    "--no-write-fetch-head",
    "--no-show-forced-updates",
    "--quiet",
    ...(remote.onProgress ? ["--progress"] : []),
  ];
  // There may be more refspecs than fit on a command line.
  await callRemote(git, remote, ["fetch", ...flags, "--stdin"], asInput(refspecs));
}

/** The remote's refs that start with one of `prefixes`. */
export async function listRemoteRefs(
  git: Git,
  remote: Remote,
  prefixes: string[],
): Promise<Map<string, string>> {
  // Only these two make the server leave out the rest, such as a ref for every pull request there ever was.
  const filters = prefixes.map((prefix) => /^refs\/(heads|tags)\//.exec(prefix)?.[1]);
  const flags = filters.every(Boolean) ? filters.map((kind) => `--${kind}`) : [];
  const listing = await callRemote(git, remote, ["ls-remote", "--refs", ...flags]);
  const refs = [...listing.matchAll(/^(\w+)\t([^\n]+)/gm)].map(([, oid, ref]) => [ref!, oid!] as const);
  return new Map(refs.filter(([ref]) => prefixes.some((prefix) => ref.startsWith(prefix))));
}

/** For each origin, the authorities that its certificate was last accepted by. */
const accepted = new Map<string, string>();

async function callRemote(git: Git, remote: Remote, args: string[], input = ""): Promise<string> {
  const route = await findRoute(remote.url);
  const options = {
    input,
    deadlineMs: LIMITS.fetchDeadlineMs,
    // A failure is told once, by the error.
    onStderr: (text: string) => remote.onProgress?.(text.replace(/^fatal: .*\n?/gm, "")),
  };
  const isAccepted = (trust: Environment): number =>
    Number(JSON.stringify(trust) === accepted.get(remote.serverUrl));
  let failure: unknown;
  for (const trust of waysToTrust(route).sort((one, other) => isAccepted(other) - isAccepted(one))) {
    const env = { ...remoteEnvironment(remote, route, "GIT_SSL_CAINFO" in trust), ...trust };
    try {
      const output = await git.with({ env }).text([...args, "--end-of-options", remote.url], options);
      accepted.set(remote.serverUrl, JSON.stringify(trust));
      return output;
    } catch (error) {
      if (!(error instanceof GitError && CERTIFICATE_FAULT.test(error.message))) throw explain(error, route);
      failure ??= error;
    }
  }
  const reason = messageOf(failure).replace(/^.*?unable to access '.*?': /, "");
  throw certificateError(route, reason);
}

/**
 * Git takes one file of authorities, in place of the system's, and on macOS and Windows those are in no
 * file that could be added to. So the system's are tried first, and then each setting's.
 */
function waysToTrust({ authorities, proxy }: Route): Environment[] {
  const forServer = authorities.map(({ path, isFolder }): Environment => ({
    [isFolder ? "GIT_SSL_CAPATH" : "GIT_SSL_CAINFO"]: path,
  }));
  const forProxy = authorities
    .filter(({ isFolder }) => !isFolder && proxy?.address.startsWith("https:"))
    .map(({ path }): Environment => ({ GIT_PROXY_SSL_CAINFO: path }));
  return [{}, ...forServer].flatMap((one) => [{}, ...forProxy].map((other) => ({ ...one, ...other })));
}

function remoteEnvironment(remote: Remote, route: Route, ownAuthorities: boolean): Environment {
  const credentials = Buffer.from(`x-access-token:${remote.token}`).toString("base64");
  const env = isolatedEnvironment([
    // Git sends a header scoped like this to that origin alone, and with no redirects it cannot be passed on.
    [`http.${remote.serverUrl}/.extraHeader`, `Authorization: Basic ${credentials}`],
    ["http.followRedirects", "false"],
    ["http.lowSpeedLimit", "100"],
    ["http.lowSpeedTime", "120"],
    ["http.proxy", route.proxy ? withCredentials(route.proxy) : ""],
    ["http.schannelUseSSLCAInfo", String(ownAuthorities)],
    ...route.gitOnly,
    ["protocol.allow", "never"],
    ...["https", "http", "file"].map((protocol): ConfigEntry => [`protocol.${protocol}.allow`, "always"]),
    ["fetch.writeCommitGraph", "true"],
  ]);
  // The route is already chosen, and a token that is refused must not bring up a password prompt.
  return { ...env, no_proxy: "", NO_PROXY: "", GIT_ASKPASS: "" };
}

function explain(error: unknown, route: Route): unknown {
  if (!(error instanceof GitError) || /No space left/.test(error.stderr)) return error;
  if (route.proxy && /(code|response|error:) 407\b/.test(error.message)) return proxySignInError(route.proxy);
  if (!REMOTE_FAULT.test(error.stderr.replace(/^remote: (Enum|Count|Compr|Total).*$/gm, ""))) return error;
  return new FetchError(
    error.message + (error.message.includes("unable to access") ? throughProxy(route) : ""),
  );
}

export async function listRefs(git: Git): Promise<Map<string, string>> {
  const lines = await git.lines(["for-each-ref", "--format=%(refname) %(objectname)"]);
  return new Map(lines.map((line) => line.split(" ") as [string, string]));
}
