import { blocksOf, linesOf } from "../../../git/patch.js";
import { memoize } from "../../../memoize.js";
import type { CommitPatch } from "../commit-patches.js";
import type { Landing } from "./landing.js";

/** Each block's file and the line before it, which tell a place whatever its line number. */
const placesOf = memoize(({ files }: CommitPatch) => {
  const places = files.flatMap(({ path, hunks }) =>
    hunks.flatMap((hunk) => blocksOf(hunk).map(({ index }) => `${path}\0${hunk.lines[index - 1] ?? ""}`)),
  );
  return new Set(places);
});

/** An amended commit is newer, and keeps its author, its place, and two of its date, its subject and most lines. */
function isLaterVersion(theirs: CommitPatch, ours: CommitPatch): boolean {
  const sameDate = theirs.commit.authoredAt === ours.commit.authoredAt;
  const sameSubject = theirs.commit.subject === ours.commit.subject;
  if (theirs.commit.authorEmail !== ours.commit.authorEmail || !(sameDate || sameSubject)) return false;
  if (theirs.commit.committedAt < ours.commit.committedAt) return false;
  if (![...placesOf(theirs)].some((place) => placesOf(ours).has(place))) return false;
  const [ourLines, theirLines] = [linesOf(ours.files), linesOf(theirs.files)];
  // With all the same lines and still no landing, it was reverted.
  if (ourLines.join("\n") === theirLines.join("\n")) return false;
  const [added, kept] = [ourLines.filter((line) => /^\+.*\w/.test(line)), new Set(theirLines)];
  // Within one second the clock cannot tell which is the newer, and dropping the fuller one would lose work.
  const ourSet = new Set(ourLines);
  if (theirs.commit.committedAt === ours.commit.committedAt && theirLines.every((line) => ourSet.has(line)))
    return false;
  return (sameDate && sameSubject) || added.filter((line) => kept.has(line)).length * 2 > added.length;
}

export function findEditedVersions(head: CommitPatch[], base: CommitPatch[]): Landing[] {
  const taken = new Set<CommitPatch>();
  return head.flatMap((ours): Landing[] => {
    const version = base.find((theirs) => !taken.has(theirs) && isLaterVersion(theirs, ours));
    if (!version) return [];
    taken.add(version);
    return [{ commits: [ours.commit], as: version.commit, how: "edited" }];
  });
}
