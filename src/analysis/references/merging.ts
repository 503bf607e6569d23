import type { TrialMerge } from "../../git/merge.js";
import type { Phrase, Place } from "../../phrase.js";
import type { Comparison } from "../comparison.js";
import type { Side } from "./side.js";

/** The facts of a semantic conflict, for a wording that has no room for places and remedies. */
export type Gist =
  | { kind: "duplicate"; label: string }
  /** `change` is as in "removes it", and `line` is the text of the first use. */
  | { kind: "use" | "import"; label: string; byHead: boolean; change: Phrase; line: string }
  /** `change` is as in "adds `b` to `A`". */
  | { kind: "requirement"; label: string; byHead: boolean; change: Phrase };

/** Something that each side has right, and the merge of the two has wrong. */
export interface SemanticConflict {
  word: string;
  /** What each side did, and then what to change. */
  text: Phrase;
  gist: Gist;
  /** The head's first line that takes part. */
  inHead: Place;
  /** The files of the merge that need an edit. */
  paths: string[];
}

/** What a search for one kind of semantic conflict is given. */
export interface Merging {
  comparison: Comparison;
  merge: TrialMerge;
  head: Side;
  base: Side;
  /** What has been found so far. */
  told: readonly SemanticConflict[];
  /** Each finder adds the names that one side changes and the other writes, before it looks for proof of a fault. */
  suspects: Set<string>;
  /** The side's last commit that put such a line into the file or took it out, as " (abc1234)". */
  madeIn: (side: Side, path: string, line: string | undefined) => Promise<Phrase>;
}

export const placeOn = ({ isHead, tip }: Side, path: string, line: number): Place => ({
  path,
  line,
  side: "new",
  ...(!isHead && { commit: tip }),
});
