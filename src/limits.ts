/** Every bound on an analysis. Each is far above ordinary use, and a report says when one was reached. */
export const LIMITS = {
  /** Past any of these three, files and counts stay exact but hunks are left out. */
  files: 50_000,
  changedLines: 3_000_000,
  patchBytes: 256 * 2 ** 20,
  /** A longer line is never compared word by word. */
  lineLength: 5_000,
  /** A larger file is not read whole. */
  blobBytes: 4 * 2 ** 20,
  /** Past any of these a file is not parsed, so it gets no names and no proofs. */
  parseFileBytes: 2 ** 20,
  /** Of tree-sitter. The densest file of `parseFileBytes` that parses well takes about half as many. */
  parseFileSteps: 6_000_000,
  syntaxDepth: 800,
  /** The same, for all the files of one report. */
  parseBytes: 12 * 2 ** 20,
  /** Set aside, on top of those, for the files that hold a name which one side changes and the other uses. */
  contestedParseBytes: 8 * 2 ** 20,
  /** Nobody reads a change of more files line by line, so it gets this in place of `parseBytes`. */
  hugeFiles: 1_000,
  hugeParseBytes: 2 ** 20,
  /** The clock is a last resort, for one file and for all: a busy machine must not change a report. */
  parseFileMs: 15_000,
  parseMs: 120_000,
  /** Removed declarations times added ones, when each is compared with each to find renames. */
  declarationPairs: 250_000,
  /** Neighbours that reordered code is compared with, to say which it has passed. */
  passedNeighbours: 5_000_000,
  /** A larger file is not searched, and one search reads no more than this in all. */
  searchedFileBytes: 32 * 2 ** 20,
  searchedBytes: 512 * 2 ** 20,
  /** Files that one search for the uses of changed names may parse. */
  searchedFiles: 300,
  /** Changed names whose uses one search looks for. */
  searchedNames: 500,
  /** Paths and words in a footprint, and their length. A larger change is taken to meet every other. */
  footprintEntries: 20_000,
  footprintBytes: 2 ** 19,
  /** After a push of more commits, every pull request is looked at again. */
  pushedCommits: 1_000,
  /** Commits kept on each side of the three dots. They are counted without limit. */
  commits: 20_000,
  /** Commits whose patches are compared to find work that has landed. */
  headPatches: 250,
  basePatches: 5_000,
  historyPatchBytes: 32 * 2 ** 20,
  /** Merge commits that are merged again to find edits. */
  merges: 30,
  /** Commits that a repair may rebase. Each is tried in the sandbox first, at two git processes. */
  repairedCommits: 250,
  /** Merge bases, besides the one used, under which the diff is sized. */
  otherMergeBases: 5,
  /** Commits of other branches that are walked to find a closer base. */
  branchCommits: 50_000,
  /** Files in which blame runs, at two git processes each. */
  blamedFiles: 100,
  /** Other branches that a head is compared with. Footprints rule out most of them. */
  otherBranches: 300,
  /** Of the rest, those that are merged with the head. */
  mergedBranches: 30,
  /** No more of those merges are searched for breaks after so many, or once so much code has been parsed for them. */
  searchedBranches: 10,
  searchedBranchBytes: 2 ** 19,
  /** Untracked files that a review of the work tree takes in. */
  untrackedFiles: 10_000,
  gitDeadlineMs: 5 * 60_000,
  fetchDeadlineMs: 30 * 60_000,
};

export type Limits = typeof LIMITS;
