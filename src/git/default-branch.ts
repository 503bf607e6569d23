import { ThreedotError, usageError } from "../errors.js";
import { type Branch, readReflog, remoteOf } from "./branches.js";
import { type LastFetch, lastFullFetch } from "./last-fetch.js";
import type { Git } from "./run.js";

/** Why a clone's record cannot be taken at its word, and how to put it right. */
export interface Doubt {
  reason: string;
  remedy: string;
}

/** The default branch, as far as a clone can tell without asking its remote. */
export interface DefaultBranch {
  branch?: Branch | undefined;
  doubt?: Doubt | undefined;
  /** `branch` may be the wrong one, so nothing should be merged from it or rebased onto it. */
  unsure?: boolean | undefined;
  /** By ref: former default branches that their remote no longer has, or probably has not. */
  dead: Map<string, Doubt>;
}

type Choice = Omit<DefaultBranch, "dead">;

/** Names for one role: a repository that has two of them has most likely changed from one to the other. */
const PRIMARY = ["main", "master", "trunk"];
const USUAL = [...PRIMARY, "develop"];

export async function findDefaultBranch(git: Git, branches: Branch[]): Promise<DefaultBranch> {
  const dead = new Map<string, Doubt>();
  for (const { ref, name, upstream } of branches.filter(({ bareName }) => PRIMARY.includes(bareName))) {
    const remote = remoteOf(upstream);
    if (remote && !branches.some((branch) => branch.ref === upstream))
      dead.set(ref, { reason: `${name} follows a branch that is gone`, remedy: refreshing(remote) });
  }
  const recorded = branches.filter(({ target }) => target).flatMap(({ remote }) => remote ?? []);
  let doubt: Doubt | undefined;
  // In a fork's clone, pull requests go to `upstream`. `undefined` stands for the local branches.
  for (const remote of new Set(["upstream", "origin", undefined, ...recorded])) {
    const found = await (remote ? onRemote(git, branches, remote, dead) : amongLocal(git, branches, dead));
    if (found.branch) return doubt ? { ...found, doubt, unsure: true, dead } : { ...found, dead };
    doubt ??= found.doubt;
  }
  return { doubt, dead };
}

/** `howToName` tells how the command at hand is given a base. */
export function requireBranch({ branch, doubt }: DefaultBranch, howToName: string): Branch {
  if (branch) return branch;
  if (doubt) {
    throw new ThreedotError(
      "ambiguous-revision",
      `Cannot tell the default branch: ${doubt.reason}. ${howToName}, or ${doubt.remedy}.`,
    );
  }
  throw usageError(
    `Cannot tell the default branch. ${howToName}. A clone of one branch must fetch the base first.`,
  );
}

/** Why a branch, or the one that it follows or stands for, is thought to be dead. */
export function deathOf(dead: DefaultBranch["dead"], { ref, upstream, target }: Branch): Doubt | undefined {
  return dead.get(ref) ?? dead.get(upstream) ?? dead.get(target);
}

async function amongLocal(git: Git, branches: Branch[], dead: DefaultBranch["dead"]): Promise<Choice> {
  const local = branches.filter(({ remote }) => !remote);
  const found = await byName(git, named(local, USUAL), PRIMARY, "delete the one that is out of use");
  const { branch } = found;
  const remote = branch && remoteOf(branch.upstream);
  if (!remote) return found;
  const there = await onRemote(git, branches, remote, dead);
  const doubt = deathOf(dead, branch);
  if (!doubt) return there.unsure ? { ...there, branch } : found;
  return there.branch ? there : { doubt };
}

/** A fetch neither moves a remote's `HEAD` nor, by default, removes the branch that it names. Adds to `dead`. */
async function onRemote(
  git: Git,
  branches: Branch[],
  remote: string,
  dead: DefaultBranch["dead"],
): Promise<Choice> {
  const all = branches.filter((branch) => branch.remote === remote);
  if (all.length === 0) return {};
  const pointer = all.find(({ bareName }) => bareName === "HEAD");
  const recorded = branches.find(({ ref }) => ref === pointer?.target);
  const first = recorded ?? named(all, USUAL)[0];
  const remedy = refreshing(remote);
  const dangling = async (): Promise<Doubt | undefined> =>
    (await hasPointer(git, remote))
      ? { reason: `${remote}/HEAD names a branch that is gone`, remedy }
      : undefined;
  if (!first) return { doubt: await dangling() };

  const fetched = await lastFullFetch(git, remote);
  for (const branch of new Set([first, ...named(all, USUAL)])) {
    if (fetched && (await wasMissing(git, branch, fetched)))
      dead.set(branch.ref, { reason: `${branch.name} was gone from the remote at the last fetch`, remedy });
  }
  const own = all.filter(({ ref }) => !dead.has(ref));
  if (dead.has(first.ref)) {
    const { branch, unsure } = await byName(git, named(own, USUAL), PRIMARY, remedy);
    const continues = branch && PRIMARY.includes(branch.bareName) && (await contains(git, branch, first));
    return { branch, doubt: dead.get(first.ref), unsure: unsure ?? !continues };
  }
  if (!pointer || !recorded) {
    // A fork starts with its parent's default branch.
    const elsewhere = branches.flatMap(({ target }) => branches.find(({ ref }) => ref === target) ?? []);
    const names = [...PRIMARY, ...elsewhere.map(({ bareName }) => bareName)];
    const found = await byName(git, named(own, [...USUAL, ...names]), names, remedy);
    const doubt = found.doubt ?? (PRIMARY.includes(first.bareName) ? undefined : await dangling());
    return { ...found, doubt, unsure: doubt !== undefined };
  }
  for (const rival of named(own, PRIMARY).filter((branch) => branch !== recorded)) {
    const standing = await standingOf(git, rival, recorded, pointer);
    if (!standing) continue;
    const reason = `${pointer.name} names ${recorded.name}, but the remote may have changed to ${rival.name}`;
    const renamed = standing === "continues" && !fetched?.names.has(recorded.bareName);
    if (renamed) dead.set(recorded.ref, { reason, remedy });
    return { branch: renamed ? rival : recorded, doubt: { reason, remedy }, unsure: true };
  }
  return { branch: recorded };
}

/** With no record to go by: the first candidate, unless one of `rivalNames` has gone on from it. */
async function byName(git: Git, candidates: Branch[], rivalNames: string[], remedy: string): Promise<Choice> {
  const rivals = named(candidates, rivalNames);
  let [branch] = candidates;
  if (!branch || rivals.every((rival) => rival === branch)) return { branch };
  const names = [...new Set([branch, ...rivals])].map(({ name }) => name).join(" or ");
  for (const rival of rivals)
    if (rival.oid !== branch.oid && (await contains(git, rival, branch))) branch = rival;
  return { branch, doubt: { reason: `nothing records whether it is ${names}`, remedy }, unsure: true };
}

/** How `rival` stands to the recorded default branch, if it may have taken its place. */
async function standingOf(
  git: Git,
  rival: Branch,
  recorded: Branch,
  pointer: Branch,
): Promise<"continues" | "diverges" | undefined> {
  const [continues, trails, rivalLog, [written]] = await Promise.all([
    contains(git, rival, recorded),
    contains(git, recorded, rival),
    readReflog(git, rival),
    readReflog(git, pointer),
  ]);
  const firstNews = rivalLog.at(-1);
  // The remote named its default branch when it already had the rival.
  if (written && written.at > (firstNews?.at ?? 0)) return undefined;
  // Beside `develop`, a `main` that takes its releases is normal. Only a new one is in doubt.
  if (!PRIMARY.includes(recorded.bareName))
    return continues && firstNews?.subject.endsWith("storing head") ? "continues" : undefined;
  return continues ? "continues" : trails ? undefined : "diverges";
}

/** A branch that has been pushed or heard of since the fetch is not missing. */
async function wasMissing(git: Git, branch: Branch, { names, at }: LastFetch): Promise<boolean> {
  if (names.has(branch.bareName)) return false;
  const [news] = await readReflog(git, branch);
  return !news || news.at < at || (news.at === at && news.subject !== "update by push");
}

async function contains(git: Git, branch: Branch, other: Branch): Promise<boolean> {
  return (await git.lines(["rev-list", "--max-count=1", other.oid, `^${branch.oid}`, "--"])).length === 0;
}

/** A `HEAD` whose branch was pruned is in no listing. */
async function hasPointer(git: Git, remote: string): Promise<boolean> {
  const args = ["symbolic-ref", "--quiet", `refs/remotes/${remote}/HEAD`];
  return (await git.lines(args, { exits: [0, 1, 128] })).length > 0;
}

function named(branches: Branch[], names: string[]): Branch[] {
  return [...new Set(names)].flatMap((name) => branches.find(({ bareName }) => bareName === name) ?? []);
}

function refreshing(remote: string): string {
  const word = /^\w[\w.-]*$/.test(remote) ? remote : "REMOTE";
  return `run git fetch --prune ${word} && git remote set-head ${word} --auto`;
}
