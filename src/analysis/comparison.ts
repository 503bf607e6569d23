import type { Divergence } from "../git/history.js";
import type { Revision } from "../git/revisions.js";
import type { Sandbox } from "../git/sandbox.js";
import { memoize } from "../memoize.js";
import type { Phrase } from "../phrase.js";
import type { AlikeEdits, Analysis, ChangedFile, Stack } from "../report/model.js";
import type { Settings } from "../settings/settings.js";

/** Another branch on which the head may really be based. */
export interface CandidateBase {
  name: string;
  oid: string;
  /** The default branch, or one such as `develop` or `release/2`. Any other makes the head part of a stack. */
  longLived: boolean;
  pull?: number;
  /** It came before the head, so commits that the two share are its own even if it has moved on. */
  older?: boolean;
  /** The base is a local branch, and this is the one of that name on a remote. */
  upstreamOfBase?: boolean;
}

/** What the commits alone cannot tell. A clone and a pull request each know it in their own way. */
export interface Surroundings {
  candidateBases: CandidateBase[];
  /** Where the base has pointed before. */
  formerBaseTips: string[];
  /** Those tips were on a server, not only in this clone. */
  formerTipsWerePublished: boolean;
  repair: {
    /** The commands that fetch the base, and the shell word that then names it. */
    prepare: string[];
    base: string;
    /** The command that checks out the head, if something else is known to be checked out. */
    enterHead?: string | undefined;
    /** The head is a default or long-lived branch. Others build on it, so no repair may rewrite it. */
    headIsShared?: boolean;
  };
  /** The remote that the base is a branch of. */
  baseRemote?: string | undefined;
  stack?: Stack | undefined;
  /** The tip of the branch that the stack lands on, unless that is the base. */
  trunk?: Revision | undefined;
}

/** What a rule may look at. The promises let rules start their own git calls while the diff is being read. */
export interface Comparison {
  sandbox: Sandbox;
  base: Revision;
  head: Revision;
  mergeBases: string[];
  /** The old side of the diff: the first merge base, or the base itself in a direct comparison. */
  from: string;
  direct: boolean;
  history: Promise<Divergence>;
  files: Promise<ChangedFile[]>;
  surroundings: Promise<Surroundings>;
  settings: Settings;
  /** Blame may run, which takes seconds in a long history. */
  mayBlame: boolean;
  /** What it parses holds a name that one side changes and the other uses, and has a limit of its own. */
  isContested?: boolean;
  /** A search for breaks leaves out any other name that a side has changed. */
  onlyNames?: Set<string> | undefined;
  /** A name that many files hold is followed only in these. */
  onlyFiles?: Set<string>;
  /** A rule that reaches a limit says so here. */
  partial: Set<string>;
  repeatedEdits: Phrase[];
  alikeEdits: AlikeEdits[];
  moves: Analysis["moves"];
  rulesRun: string[];
  crashes: Analysis["crashes"];
}

/** Makes a fact that several rules need: it is worked out once per comparison, when first asked for. */
export const shared: <Fact>(
  compute: (comparison: Comparison) => Promise<Fact>,
) => (comparison: Comparison) => Promise<Fact> = memoize;
