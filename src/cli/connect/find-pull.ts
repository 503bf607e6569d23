import { isLongLived } from "../../analysis/local/surroundings.js";
import { ThreedotError } from "../../errors.js";
import { birthOf } from "../../git/remotes.js";
import { resolveCommits } from "../../git/revisions.js";
import { fullName, PULL_REF } from "../../github/addresses.js";
import type { Client } from "../../github/client.js";
import { unless } from "../../github/errors.js";
import { lineageOf } from "../../github/forks.js";
import { findPulls, getPull, type Pull, type RepositoryName } from "../../github/pulls.js";
import type { Clone } from "./clone.js";

export interface Search {
  client: Client;
  clone: Clone | undefined;
  /** The repository that a remote's addresses name on the client's host. */
  onHost: (urls?: string[]) => RepositoryName | undefined;
  given: RepositoryName | undefined;
  number: number | undefined;
}

type Lookup = (bases: RepositoryName[]) => Promise<Pull[]>;

/** The one pull request that the flags or the branch mean. */
export async function findPull(search: Search): Promise<Pull> {
  const { client, clone, onHost, given, number } = search;
  const bases = given ? [given] : distinct(clone?.remotes.map(({ urls }) => onHost(urls)) ?? []);
  if (bases.length === 0) {
    throw new ThreedotError(
      "no-pull",
      `No remote is on ${client.host.serverUrl}. Add one, or give --repo OWNER/NAME and --pr N.`,
    );
  }
  const lookupFor = (one: Search): Lookup =>
    number === undefined ? branchLookup(one, clone!) : byNumber(client, number);
  let found = await lookupFor(search)(bases);
  if (found.length === 0 && !(given && number)) found = await lookFurther(search, bases, lookupFor);

  const pulls = [...new Map(found.map((pull) => [pull.url, pull])).values()];
  if (pulls.length === 1) return pulls[0]!;
  const subject = clone?.branch === undefined ? "The detached HEAD" : `The branch ${clone.branch}`;
  const where = bases.map(fullName).join(" or ");
  const names = pulls.map((pull) => `${fullName(pull)}#${pull.number}`).join(", ");
  throw new ThreedotError(
    "no-pull",
    number !== undefined
      ? `${where} has no pull request ${number} that this token can see. Check --pr and --repo.`
      : pulls.length === 0
        ? `${subject} has no open pull request in ${where}. Open one, or name one with --pr N.`
        : `${subject} has several open pull requests (${names}). Choose one with --pr N.`,
  );
}

/** Asks GitHub what the remotes' repositories are called now, and which they are forks of. */
async function lookFurther(
  search: Search,
  bases: RepositoryName[],
  lookupFor: (search: Search) => Lookup,
): Promise<Pull[]> {
  const { client, clone, onHost, given } = search;
  const remotes = clone?.remotes.flatMap(({ urls, pushUrls }) => [onHost(urls), onHost(pushUrls)]) ?? [];
  const written = distinct([...bases, ...remotes]);
  const lineages = new Map(
    await Promise.all(written.map(async (name) => [keyOf(name), await lineageOf(client, name)] as const)),
  );
  const now = (name: RepositoryName | undefined): RepositoryName | undefined =>
    name && (lineages.get(keyOf(name))?.name ?? name);
  const lookup = lookupFor({ ...search, given: now(given), onHost: (urls) => now(onHost(urls)) });
  // GitHub redirects a repository's old address, but knows a branch only under its present owner.
  const moved = written.some((name) => now(name)?.owner !== name.owner);
  const found = moved ? await lookup(distinct(bases.map(now))) : [];
  if (found.length > 0 || given) return found;
  // A clone of a fork may have no remote for the repository that its pull requests go to.
  return lookup(distinct(bases.map((base) => lineages.get(keyOf(base))?.parent)));
}

const keyOf = (name: RepositoryName): string => fullName(name).toLowerCase();

function distinct(names: (RepositoryName | undefined)[]): RepositoryName[] {
  const known = names.filter((name) => name !== undefined);
  return [...new Map(known.map((name) => [keyOf(name), name])).values()];
}

function byNumber(client: Client, number: number, first?: RepositoryName): Lookup {
  return async (bases) => {
    for (const base of distinct([first, ...bases])) {
      const pull = await getPull(client, { ...base, number }).catch(unless(404));
      if (pull) return [pull];
    }
    return [];
  };
}

async function openPulls(client: Client, bases: RepositoryName[], head?: string): Promise<Pull[]> {
  const lists = bases.map((base) => findPulls(client, base, head ? { head } : {}).catch(unless(404)));
  // GitHub ignores a filter that it cannot make sense of.
  return (await Promise.all(lists))
    .flatMap((pulls) => pulls ?? [])
    .filter(({ headBranch }) => head?.endsWith(`:${headBranch}`) ?? true);
}

function branchLookup(search: Search, clone: Clone): Lookup {
  const { client, onHost, given } = search;
  const { git, branch, upstream, remotes } = clone;
  const byCommit: Lookup = async (bases) => {
    const [head] = await resolveCommits(git, ["HEAD"]);
    return (await openPulls(client, bases)).filter(({ headOid }) => headOid === head.oid);
  };
  if (branch === undefined) return byCommit;
  const tracked = PULL_REF.exec(upstream?.ref ?? "");
  if (tracked) return byNumber(client, Number(tracked[1]), given ?? onHost(upstream?.remote.urls));

  return async (bases) => {
    for (const heads of headNames(search, clone, branch)) {
      const pulls = (await Promise.all(heads.map((head) => openPulls(client, bases, head)))).flat();
      if (pulls.length > 0) return pulls;
    }
    // `git fetch origin pull/5/head:review` sets no upstream, and leaves its trace only in the reflog.
    const birth = await birthOf(git, branch);
    const fetched = PULL_REF.exec(birth);
    if (!fetched) return birth.includes("FETCH_HEAD") ? byCommit(bases) : [];
    const source = remotes.find(({ name }) => birth.split(" ").includes(name));
    return byNumber(client, Number(fetched[1]), given ?? onHost(source?.urls))(bases);
  };
}

/** What GitHub may call the branch, as `owner:branch`, in groups from the surest to the least sure. */
function headNames({ onHost, given }: Search, clone: Clone, branch: string): string[][] {
  const { upstream, pushRemote = upstream?.remote, remotes } = clone;
  const upstreamName = upstream?.ref.replace(/^refs\/heads\//, "") ?? branch;
  const everywhere = remotes.flatMap(({ urls, pushUrls }) => [onHost(urls), onHost(pushUrls)]);
  // Once it is known where the branch lives, another owner's branch of that name is someone else's work.
  const settled =
    onHost(clone.pushRemote?.pushUrls) ?? (upstreamName === branch && onHost(upstream?.remote.urls));
  const groups: [(RepositoryName | undefined)[], string][] = [
    [[onHost(pushRemote?.pushUrls)], branch],
    // A branch that was started from `origin/main` tracks it, yet is not it.
    [isLongLived(upstreamName) ? [] : [onHost(upstream?.remote.urls)], upstreamName],
    [settled ? [] : [...everywhere, given], branch],
  ];
  const seen = new Set<string>();
  return groups.map(([repositories, name]) =>
    distinct(repositories)
      .map(({ owner }) => `${owner}:${name}`)
      .filter((head) => !seen.has(head) && seen.add(head)),
  );
}
