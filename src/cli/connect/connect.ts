import { ThreedotError } from "../../errors.js";
import { RefusedRepository } from "../../git/repository.js";
import { routeByConfigIn } from "../../git/route.js";
import { fullName, type Located } from "../../github/addresses.js";
import { Client } from "../../github/client.js";
import { type Host, hostAt, hostFromEnvironment } from "../../github/host.js";
import type { Pull } from "../../github/pulls.js";
import type { PullFlags } from "../arguments.js";
import { type Io, tell } from "../io.js";
import { type Clone, configuredHost, locations, noClone, openClone, repositoryOn } from "./clone.js";
import { findPull } from "./find-pull.js";
import { pullFlag, repositoryFlag } from "./flags.js";
import { configuredToken, storedToken } from "./token.js";

/** One pull request, and the means to reach it. */
export interface Connection {
  client: Client;
  token: string;
  pull: Pull;
  /** Absent outside a repository. */
  clone: Clone | undefined;
}

export async function connect(io: Io, flags: PullFlags): Promise<Connection> {
  routeByConfigIn(io.cwd);
  const { number, link } = flags.pr === undefined ? {} : pullFlag(flags.pr);
  const given = link ?? (flags.repo === undefined ? undefined : repositoryFlag(flags.repo));
  const clone = await openClone(io).catch((error: unknown) => {
    if (!(error instanceof RefusedRepository)) return noClone(error);
    if (!(given && number)) throw error;
    tell(io, `warning: going on without a clone. ${error.message}`);
    return undefined;
  });
  if (!clone && !(given && number)) {
    throw new ThreedotError(
      "no-repository",
      `${io.cwd} is not in a git repository. Run threedot inside one, or give --repo OWNER/NAME and --pr N.`,
    );
  }
  const { host, token } = await signIn(io, strangers(io, clone, link), given !== undefined && !link);
  const client = new Client({ host, token, signal: io.signal });
  const onHost = (urls?: string[]): Located | undefined => repositoryOn(io, host, urls);
  return { client, token, clone, pull: await findPull({ client, clone, onHost, given, number }) };
}

/** The places to try, if the pull request cannot be on the configured host. */
function strangers(io: Io, clone: Clone | undefined, link: Located | undefined): Located[] {
  const host = configuredHost(io);
  if (link) return repositoryOn(io, host, [`${link.serverUrl}/${link.owner}/${link.repo}`]) ? [] : [link];
  const urls = clone?.remotes.flatMap((remote) => remote.urls) ?? [];
  return repositoryOn(io, host, urls) ? [] : locations(urls);
}

/**
 * A remote or a link never decides where a token goes. Another host than the configured one is used
 * only if the user has signed in to it with gh, with the token stored for it, and over https.
 */
async function signIn(io: Io, others: Located[], named: boolean): Promise<{ host: Host; token: string }> {
  for (const { serverUrl } of hostFromEnvironment(io.env) ? [] : others) {
    const host = hostAt(serverUrl.replace(/^http:/, "https:"));
    const token = await storedToken(io, host);
    if (token) return { host, token };
  }
  const host = configuredHost(io);
  if (!others[0] || named) return { host, token: await configuredToken(io, host) };
  const { serverUrl } = others[0];
  throw new ThreedotError(
    "unknown-host",
    `${serverUrl} is not the configured GitHub (${host.serverUrl}), so it gets no token. If it is a GitHub that you trust, set GITHUB_SERVER_URL=${serverUrl}; otherwise give --repo OWNER/NAME and --pr N.`,
  );
}

/** What an editor needs to come back to the same pull request, whatever is checked out by then. */
export function describeConnection({ pull, clone }: Connection): object {
  const { number, url, headOid } = pull;
  return {
    version: 1,
    pull: { repository: fullName(pull), number, url, head: headOid },
    workTree: clone?.workTree ?? null,
  };
}
