import type { Stack } from "../report/model.js";
import type { Client } from "./client.js";
import { unless } from "./errors.js";

export interface RepositoryName {
  owner: string;
  repo: string;
}

export interface PullAddress extends RepositoryName {
  number: number;
}

export interface Pull extends PullAddress {
  url: string;
  title: string;
  description: string;
  author: string;
  byBot: boolean;
  open: boolean;
  draft: boolean;
  locked: boolean;
  labels: string[];
  /** The payload's `base.sha` is left out: it is a snapshot, not the branch's tip. */
  baseBranch: string;
  headBranch: string;
  headOid: string;
  /** `owner/name` of the head's repository, unless it has been deleted. */
  headRepository: string | undefined;
  fromFork: boolean;
  /** As read from GitHub, only one of its own stacks. `findStack` adds the rest. */
  stack?: Stack | undefined;
  repository: { id: number; url: string; cloneUrl: string; defaultBranch: string; archived: boolean };
}

type Rest = Client["octokit"]["rest"];
type PullData = Awaited<ReturnType<Rest["pulls"]["get"] | Rest["pulls"]["list"]>>["data"];

/** Stacks are in preview: the client's types lack them, and so may a server. */
interface StackData {
  base: { ref: string };
  position?: number;
  size?: number;
}

export const PAGE = { per_page: 100 };

function toPull(data: Exclude<PullData, unknown[]> | Extract<PullData, unknown[]>[number]): Pull {
  const { repo } = data.base;
  const { stack } = data as { stack?: StackData | null };
  // The API's types omit that a deleted fork is null.
  const headRepository = (data.head.repo as typeof data.head.repo | null)?.full_name;
  return {
    // A renamed repository answers under its old name too, but with the new one.
    owner: repo.owner.login,
    repo: repo.name,
    number: data.number,
    url: data.html_url,
    title: data.title,
    description: data.body ?? "",
    author: data.user?.login ?? "ghost",
    byBot: data.user?.type === "Bot",
    open: data.state === "open",
    draft: data.draft ?? false,
    locked: data.locked,
    labels: data.labels.map(({ name }) => name),
    baseBranch: data.base.ref,
    headBranch: data.head.ref,
    headOid: data.head.sha,
    headRepository,
    fromFork: headRepository !== repo.full_name,
    stack: stack ? { trunk: stack.base.ref, position: stack.position, size: stack.size } : undefined,
    repository: {
      id: repo.id,
      url: repo.html_url,
      cloneUrl: repo.clone_url,
      defaultBranch: repo.default_branch,
      archived: repo.archived,
    },
  };
}

export async function getPull({ octokit }: Client, { owner, repo, number }: PullAddress): Promise<Pull> {
  return toPull((await octokit.rest.pulls.get({ owner, repo, pull_number: number })).data);
}

/** The head by its ref, which needs another permission and another part of the API than the pull request. */
export async function getHeadOid({ octokit }: Client, { owner, repo, number }: PullAddress): Promise<string> {
  return (await octokit.rest.git.getRef({ owner, repo, ref: `pull/${number}/head` })).data.object.sha;
}

export async function getBranchTip(
  { octokit }: Client,
  { owner, repo }: RepositoryName,
  branch: string,
): Promise<string | undefined> {
  const answer = await octokit.rest.git.getRef({ owner, repo, ref: `heads/${branch}` }).catch(unless(404));
  return answer?.data.object.sha;
}

/** The base as GitHub last compared the head with it. Only a closed pull request has nothing better. */
export async function getBaseSnapshot(
  { octokit }: Client,
  { owner, repo, number }: PullAddress,
): Promise<string> {
  return (await octokit.rest.pulls.get({ owner, repo, pull_number: number })).data.base.sha;
}

/** GitHub lists 250 at most. */
export async function listCommitIds(
  { octokit }: Client,
  { owner, repo, number }: PullAddress,
): Promise<string[]> {
  const commits = await octokit.paginate(octokit.rest.pulls.listCommits, {
    owner,
    repo,
    pull_number: number,
    ...PAGE,
  });
  return commits.map(({ sha }) => sha);
}

const RECENT_FIRST = { state: "open", sort: "updated", direction: "desc", ...PAGE } as const;

/** One page, so that a first review costs the same in any repository. */
export async function recentOpenPulls({ octokit }: Client, { owner, repo }: RepositoryName): Promise<Pull[]> {
  return (await octokit.rest.pulls.list({ owner, repo, ...RECENT_FIRST })).data.map(toPull);
}

/** The open ones, most recently updated first. `isCut` says that there may be more than `most`. */
export async function pullsUpdatedSince(
  { octokit: { rest, paginate } }: Client,
  { owner, repo }: RepositoryName,
  { since, most }: { since: number; most: number },
): Promise<{ pulls: Pull[]; isCut: boolean }> {
  // One that is updated between two pages pushes another onto both.
  const pulls = new Map<number, Pull>();
  let isCut = false;
  for await (const { data, headers } of paginate.iterator(rest.pulls.list, {
    owner,
    repo,
    ...RECENT_FIRST,
  })) {
    const fresh = data.filter(({ updated_at }) => Date.parse(updated_at) >= since);
    for (const one of fresh) pulls.set(one.number, toPull(one));
    if (fresh.length < data.length) break;
    isCut = pulls.size >= most && /rel="next"/.test(headers.link ?? "");
    if (isCut) break;
  }
  return { pulls: [...pulls.values()], isCut };
}

export async function hasPullsInto(
  { octokit }: Client,
  { owner, repo }: RepositoryName,
  base: string,
): Promise<boolean> {
  return (await octokit.rest.pulls.list({ owner, repo, state: "open", base, per_page: 1 })).data.length > 0;
}

/** `head` is written `owner:branch`. */
export async function findPulls(
  client: Client,
  { owner, repo }: RepositoryName,
  filter: { base?: string; head?: string },
): Promise<Pull[]> {
  const { rest, paginate } = client.octokit;
  const pulls: Pull[] = [];
  let moved = false;
  for await (const { data, url } of paginate.iterator(rest.pulls.list, {
    owner,
    repo,
    state: "open",
    ...filter,
    ...PAGE,
  })) {
    pulls.push(...data.map(toPull));
    moved = /\/repositories\/\d+\/pulls\?/.test(url);
  }
  const [headOwner, branch] = filter.head?.split(":") ?? [];
  if (pulls.length > 0 || !moved || headOwner?.toLowerCase() !== owner.toLowerCase()) return pulls;
  // After a transfer GitHub redirects the address, but the filter still names the former owner.
  const { data: now } = await rest.repos.get({ owner, repo });
  if (now.owner.login.toLowerCase() === owner.toLowerCase()) return pulls;
  return findPulls(
    client,
    { owner: now.owner.login, repo: now.name },
    { ...filter, head: `${now.owner.login}:${branch}` },
  );
}

/** A check suite or a workflow's run lists pull requests that go to other repositories too, and none from a fork. */
export function ownPullsAmong(
  listed: ({ number: number; base?: { repo?: { id?: number } } } | null)[],
  repositoryId: number | undefined,
): number[] {
  return listed.flatMap((pull) =>
    pull && (pull.base?.repo?.id ?? repositoryId) === repositoryId ? pull.number : [],
  );
}

export async function hasWriteAccess(
  { octokit }: Client,
  { owner, repo }: RepositoryName,
  username: string,
): Promise<boolean> {
  const answer = await octokit.rest.repos
    .getCollaboratorPermissionLevel({ owner, repo, username })
    .catch(unless(404));
  // The roles "maintain" and "triage" are reported as "write" and "read".
  return answer?.data.permission === "admin" || answer?.data.permission === "write";
}
