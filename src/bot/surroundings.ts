import type { CandidateBase, Surroundings } from "../analysis/comparison.js";
import { shellWord } from "../analysis/repairs/commands.js";
import type { Pull } from "../github/pulls.js";
import { BRANCHES, type Fetched, trunkOf } from "./scene.js";
import { isTrunk } from "./stack.js";

export function surroundingsOf(
  { pull, refs }: Pick<Fetched, "pull" | "refs">,
  openPulls: Pull[],
  formerBaseTip: string | undefined,
): Surroundings {
  const lasts = (name: string): boolean => isTrunk(name, pull.repository.defaultBranch);
  const isHead = (name: string): boolean => !pull.fromFork && name === pull.headBranch;
  const branches = [...refs]
    .filter(([ref]) => ref.startsWith(BRANCHES))
    .map(([ref, oid]): CandidateBase => ({ name: ref.slice(BRANCHES.length), oid, longLived: true }))
    .filter(({ name }) => lasts(name) && name !== pull.baseBranch && !isHead(name));
  const parents = openPulls
    .filter((other) => other.number !== pull.number && !isHead(other.baseBranch))
    .map((other) => ({
      name: other.headBranch,
      oid: other.headOid,
      longLived: false,
      pull: other.number,
      older: other.number < pull.number,
    }));
  // In a fork's clone no remote is sure to be the base repository, but its address always is.
  const source = pull.fromFork ? shellWord(pull.repository.cloneUrl) : "origin";
  return {
    // A long-lived head has topics merged into it and releases cut from it; it is based on neither.
    candidateBases: !pull.fromFork && lasts(pull.headBranch) ? [] : [...branches, ...parents],
    formerBaseTips: formerBaseTip ? [formerBaseTip] : [],
    formerTipsWerePublished: true,
    stack: pull.stack,
    trunk: trunkOf({ pull, refs }),
    repair: {
      prepare: [`git fetch ${source} ${shellWord(BRANCHES + pull.baseBranch)}`],
      base: "FETCH_HEAD",
      headIsShared: lasts(pull.headBranch),
    },
  };
}
