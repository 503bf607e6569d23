import { ancestry, findMergeBases, readParents } from "../../git/history.js";
import { GitError } from "../../git/run.js";
import type { Sandbox } from "../../git/sandbox.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import type { Branch } from "../../report/model.js";
import type { BaseSettings } from "../base-settings.js";
import { footprintOf } from "../footprint/footprint-of.js";
import { type Footprint, FOOTPRINT_VERSION, mayMeet } from "../footprint/footprint.js";

/** The footprint of a branch from its merge base. It holds for as long as the branch has that tip and merge base. */
export interface KnownFootprint {
  from: string;
  tip: string;
  footprint: Footprint;
}

export interface Candidate {
  branch: Branch;
  /** Its merge base. */
  from: string;
  /** Those that the base lacks. */
  commits: Set<string>;
  /** Those of them that belong to another of the branches, on which it is built. */
  below: Set<string>;
  footprint: Footprint;
}

/** What every step of a comparison is given. */
export interface Setting {
  sandbox: Sandbox;
  base: string;
  rules: BaseSettings;
  /** A step that reaches a limit says so here. */
  partial: Set<string>;
  /** By the searches for breaks so far. */
  parsedBytes: number;
}

/** Git, the parser and this thread can then work side by side. */
const MEASURED_AT_ONCE = 4;

/**
 * The head, and the others that may meet it. A branch that shares unmerged commits with the head is a layer of its
 * stack, and one with no commits of its own or no merge base has nothing to land.
 */
export async function findCandidates(
  { sandbox, base, partial }: Setting,
  [head, ...others]: [Branch, ...Branch[]],
  known: KnownFootprint[],
): Promise<{ ours: Candidate | undefined; theirs: Candidate[]; made: KnownFootprint[] }> {
  const tips = [head, ...others].map(({ oid }) => oid);
  const parents = await readParents(sandbox.git, { tips, excluded: base, most: LIMITS.branchCommits });
  if (parents.size >= LIMITS.branchCommits)
    partial.add(`Only the newest ${number(LIMITS.branchCommits)} commits of the other branches were read.`);
  const commitsOf = ({ oid }: Branch): Set<string> => ancestry(oid, (one) => parents.get(one));
  const made: KnownFootprint[] = [];

  async function measure(branch: Branch, commits: Set<string>): Promise<Candidate | undefined> {
    const tip = branch.oid;
    const forks = new Set(
      [...commits].flatMap((oid) => parents.get(oid)!).filter((oid) => !parents.has(oid)),
    );
    let entry = known.find(
      (one) => one.tip === tip && forks.has(one.from) && one.footprint.version === FOOTPRINT_VERSION,
    );
    if (!entry) {
      const [from] = forks.size > 1 ? await findMergeBases(sandbox.git, base, tip) : forks;
      if (from === undefined) return undefined;
      entry = { from, tip, footprint: await footprintOf(sandbox, from, tip) };
      made.push(entry);
    }
    const lower = tips.filter((oid) => oid !== tip && commits.has(oid));
    const below = new Set(lower.flatMap((oid) => [...ancestry(oid, (one) => parents.get(one))]));
    return { branch, from: entry.from, commits, below, footprint: entry.footprint };
  }

  function skip(error: unknown): undefined {
    if (!(error instanceof GitError)) throw error;
    partial.add("Git could not read some of the others.");
    return undefined;
  }

  const ours = await measure(head, commitsOf(head));
  const theirs: Candidate[] = [];
  for (let at = 0; ours && at < others.length; at += MEASURED_AT_ONCE) {
    const measuring = others.slice(at, at + MEASURED_AT_ONCE).flatMap((branch) => {
      const commits = commitsOf(branch);
      return [...commits].some((oid) => ours.commits.has(oid)) ? [] : measure(branch, commits).catch(skip);
    });
    for (const one of await Promise.all(measuring))
      if (one && mayMeet(ours.footprint, one.footprint)) theirs.push(one);
  }
  return { ours, theirs, made };
}
