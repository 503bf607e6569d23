import { ThreedotError } from "../../errors.js";
import { type NamedRemote, readTracking, type Tracking } from "../../git/remotes.js";
import { openRepository, type Repository } from "../../git/repository.js";
import { isOn, type Located, mayBeAliasOf, parseRemoteUrl } from "../../github/addresses.js";
import { GITHUB_COM, type Host, hostAt, hostFromEnvironment } from "../../github/host.js";
import type { Io } from "../io.js";
import { resolveAliases } from "./aliases.js";

export type Clone = Repository & Tracking;

/** In a fork's clone, pull requests go to `upstream`. */
const USUAL_REMOTES = ["upstream", "github", "origin"];

export async function openClone(io: Io): Promise<Clone> {
  const repository = await openRepository(io.cwd, io.signal, io.env);
  const tracking = await readTracking(repository.git);
  await resolveAliases(io, repository, tracking.remotes, configuredHost(io));
  const rank = ({ name }: NamedRemote): number => [...USUAL_REMOTES, name].indexOf(name);
  return { ...repository, ...tracking, remotes: tracking.remotes.sort((a, b) => rank(a) - rank(b)) };
}

/** For `.catch`, where a command can do without a clone. */
export function noClone(error: unknown): undefined {
  if (error instanceof ThreedotError && error.code === "no-repository") return undefined;
  throw error;
}

export function configuredHost({ env }: Io): Host {
  return hostFromEnvironment(env) ?? hostAt(GITHUB_COM);
}

export function locations(urls: string[]): Located[] {
  return urls.flatMap((url) => parseRemoteUrl(url) ?? []);
}

/** The repository on `host` that one remote's addresses name. */
export function repositoryOn({ env }: Io, host: Host, urls: string[] = []): Located | undefined {
  const all = locations(urls);
  // An API address with no server's may be a proxy for github.com.
  const mayBeProxy = Boolean(env.GITHUB_API_URL) && !env.GITHUB_SERVER_URL;
  return (
    all.find((one) => isOn(host, one)) ??
    all.find((one) => mayBeAliasOf(host, one) || (mayBeProxy && one.serverUrl === GITHUB_COM))
  );
}
