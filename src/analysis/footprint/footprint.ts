import { memoize } from "../../memoize.js";
import { foldersAround } from "../../syntax/names/project-rules.js";

/** Raise it when a field changes its meaning, or a rule finds a conflict that these fields do not foretell. */
export const FOOTPRINT_VERSION = 1;

/** Something that a change does, which can break only code that adds all of these words to one file. */
export interface Threat {
  words: string[];
  /** The file that had the declaration. */
  path: string;
  /** Of a member: the name of its type. */
  owner?: string;
  /** Of a name that holds only in its file: the length in lines of its function, or else of the file. */
  reach?: number;
}

/** What one change does, as far as it can clash with another. It is plain JSON. */
export interface Footprint {
  version: typeof FOOTPRINT_VERSION;
  /** False past a limit. The lists are then empty, and the change may meet any other. */
  isWhole: boolean;
  /** A renamed file is here under both names. */
  paths: string[];
  /** The folders that it leaves with no file. Git may take one to be renamed, and move new files after it. */
  emptied: string[];
  /** The words by which code uses what it removes, renames, hides or gives another form. */
  changed: string[];
  /** The same changes with their places, and those to local names. */
  threats: Threat[];
  /** Its new declarations, imports and fields, of which a scope can have only one each. */
  declared: string[];
  /** The words that it adds to code, and the functions whose calls it may edit. */
  words: string[];
}

export const UNBOUNDED: Footprint = {
  version: FOOTPRINT_VERSION,
  isWhole: false,
  paths: [],
  emptied: [],
  changed: [],
  threats: [],
  declared: [],
  words: [],
};

const setOf = memoize((list: string[]) => new Set(list));
const foldersOf = memoize((paths: string[]) => [...new Set(paths.flatMap(foldersAround))]);

export function overlap(one: string[], other: string[]): boolean {
  const [fewer, more] = one.length < other.length ? [one, other] : [other, one];
  return fewer.some((item) => setOf(more).has(item));
}

const reaches = (one: Footprint, other: Footprint): boolean =>
  overlap(one.changed, other.words) ||
  // A file where the other needs a folder.
  overlap(one.paths, foldersOf(other.paths)) ||
  overlap(one.emptied, foldersOf(other.paths));

/**
 * False only if merging the two changes can give no conflict, in text or in meaning. Paths are compared as they
 * are, so a file that was renamed between the commits from which the two start counts as two files.
 */
export function mayMeet(one: Footprint, other: Footprint): boolean {
  return (
    !one.isWhole ||
    !other.isWhole ||
    overlap(one.paths, other.paths) ||
    overlap(one.declared, other.declared) ||
    reaches(one, other) ||
    reaches(other, one)
  );
}
