import { readBlobs } from "../../git/blobs.js";
import { isMerge, readCommits } from "../../git/history.js";
import { addedLines, blocksOf, type FilePatch, linesOf, pathsOf, removedLines } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import { roleOf } from "../../report/roles.js";
import type { Side } from "./suspects.js";

/** Any two edits of one line look alike, and are just what a conflict is. Likeness counts from so many changed lines. */
const FEWEST_LINES = 8;
/** Of each branch, the oldest commits say what it is for. */
const MOST_COMMITS = 20;
const CLOSES = /\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? +(?:#|\S+\/issues\/)(\d+)/gi;

const inCommon = <Item>(one: Set<Item>, other: Set<Item>): Item[] =>
  [...one].filter((item) => other.has(item));
const shareOfSmaller = (one: Set<string>, other: Set<string>): number =>
  inCommon(one, other).length / (Math.min(one.size, other.size) || 1);
const shareOfLarger = (one: Set<string>, other: Set<string>): number =>
  inCommon(one, other).length / (Math.max(one.size, other.size) || 1);

const wordsOf = (text: string): string[] =>
  text.match(/[A-Z]?[a-z]{3,}|[A-Z]{3,}(?![a-z])/g)?.map((word) => word.toLowerCase()) ?? [];
const stemOf = (word: string): string => word.replace(/(ing|ed|es|s|e)$/, "");
/** `generateChecksums` and "Generated checksum" give the same two. */
const stemsOf = (text: string): Set<string> => new Set(wordsOf(text).map(stemOf));

/** Lines that are only moved or indented anew are in none of these. `deleted` have nothing in their place. */
function editsIn(files: FilePatch[]): Record<"added" | "removed" | "deleted", Set<string>> {
  const [added, removed, deleted] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const hunk of files.flatMap(({ hunks }) => hunks)) {
    for (const block of blocksOf(hunk)) {
      for (const line of addedLines(hunk, block)) added.add(line.trim());
      for (const line of removedLines(hunk, block)) {
        removed.add(line.trim());
        if (block.added === 0) deleted.add(line.trim());
      }
    }
  }
  const only = (lines: Set<string>, other: Set<string>): Set<string> =>
    new Set([...lines].filter((line) => !other.has(line) && /\w/.test(line)));
  return { added: only(added, removed), removed: only(removed, added), deleted: only(deleted, added) };
}

const signedEditsOf = memoize(({ files }: Side): Set<string> => {
  const { added, deleted } = editsIn(files);
  return new Set([...[...added].map((line) => `+${line}`), ...[...deleted].map((line) => `-${line}`)]);
});
const sourcesOf = ({ files }: Side): FilePatch[] => files.filter(({ path }) => roleOf(path) === "source");
const sourceEditsOf = memoize((side: Side) => editsIn(sourcesOf(side)));
const stemsAround = memoize(({ files }: Side) =>
  stemsOf(files.flatMap(({ path, hunks }) => [path, ...hunks.flatMap(({ lines }) => lines)]).join("\n")),
);

/** Both take out nearly the same lines, and put some of the same in their place. */
function replaceAlike(one: Side, other: Side): boolean {
  const [ours, theirs] = [sourceEditsOf(one), sourceEditsOf(other)];
  return (
    shareOfLarger(ours.removed, theirs.removed) >= 0.75 && shareOfSmaller(ours.added, theirs.added) >= 0.25
  );
}

interface Purpose {
  subjects: Set<string>[];
  issues: Set<string>;
}

async function purposesOf(git: Git, sides: Side[]): Promise<Purpose[]> {
  const oids = sides.map(({ commits }) => [...commits].slice(-MOST_COMMITS));
  const commits = new Map((await readCommits(git, [...new Set(oids.flat())])).map((one) => [one.oid, one]));
  return oids.map((own) => {
    const described = own.map((oid) => commits.get(oid)!).filter((commit) => !isMerge(commit));
    return {
      subjects: described.map(({ subject }) => stemsOf(subject.replace(/^\S+: /, ""))),
      issues: new Set(
        described.flatMap(({ message }) => [...message.matchAll(CLOSES)].map(([, issue]) => issue!)),
      ),
    };
  });
}

/**
 * Two subjects are mostly the same words, or partly if the files are mostly the same too. Some of the words must be
 * about the code, unlike those of "Fix the review's comments".
 */
function areDescribedAlike(one: Side & Purpose, other: Side & Purpose): boolean {
  const isInCode = (stem: string): boolean => stemsAround(one).has(stem) && stemsAround(other).has(stem);
  const pathsIn = (side: Side): Set<string> => new Set(pathsOf(sourcesOf(side)));
  const isSamePlace = shareOfLarger(pathsIn(one), pathsIn(other)) > 0.5;
  return one.subjects.some((ours) =>
    other.subjects.some((theirs) => {
      const [shared, share] = [inCommon(ours, theirs), shareOfSmaller(ours, theirs)];
      const isAlike = isSamePlace ? share >= 1 / 3 : share > 0.5 && shared.length >= 3;
      return isAlike && shared.filter(isInCode).length >= (isSamePlace && shared.length >= 3 ? 1 : 2);
    }),
  );
}

/** Most of each is in new files that the other adds too. */
function createAlike(one: Side, other: Side): boolean {
  const newIn = ({ files }: Side): FilePatch[] => files.filter(({ status }) => status === "A");
  const shared = new Set(inCommon(new Set(pathsOf(newIn(one))), new Set(pathsOf(newIn(other)))));
  return [one, other].every(
    ({ files }) => linesOf(files.filter(({ path }) => shared.has(path))).length * 2 > linesOf(files).length,
  );
}

/** Both bring a word to a file that had none of it. Both name it in their subjects, or one does and they share two such files. */
async function introduceAlike(git: Git, one: Side & Purpose, other: Side & Purpose): Promise<boolean> {
  const named = [one, other].map(({ subjects }) => new Set(subjects.flatMap((stems) => [...stems])));
  const namers = (word: string): number =>
    named.filter((stems) => stems.has(word) || stems.has(stemOf(word))).length;
  const addedTo = (file: FilePatch): Set<string> => {
    const words = wordsOf([...editsIn([file]).added].join("\n"));
    return new Set(words.map((word) => (namers(word) === 2 ? stemOf(word) : word)));
  };
  const theirs = new Map(sourcesOf(other).map((file) => [file.oldOid, file]));
  const brought = new Map<string, string[]>();
  for (const file of sourcesOf(one)) {
    const same = file.status !== "A" && theirs.get(file.oldOid);
    const words = same ? inCommon(addedTo(file), addedTo(same)).filter((word) => namers(word) > 0) : [];
    if (words.length > 0) brought.set(file.oldOid, words);
  }
  const seen = new Set<string>();
  for await (const [oid, content] of readBlobs(git, brought.keys(), LIMITS.parseFileBytes)) {
    const before = content.toString().toLowerCase();
    const fresh = brought.get(oid)!.filter((word) => !before.includes(word));
    if (fresh.some((word) => namers(word) === 2 || seen.has(word))) return true;
    for (const word of fresh) seen.add(word);
  }
  return false;
}

/** Leaves out the others that are another version of our work. Only one of two such will ever land. */
export async function withoutSameWork(git: Git, ours: Side, others: Side[]): Promise<Side[]> {
  const [own, ...purposes] = await purposesOf(git, others.length > 0 ? [ours, ...others] : []);
  const head = { ...ours, ...own! };
  const kept: Side[] = [];
  for (const [at, side] of others.entries()) {
    const other = { ...side, ...purposes[at]! };
    const isSame =
      inCommon(head.issues, other.issues).length > 0 ||
      shareOfSmaller(signedEditsOf(head), signedEditsOf(other)) > 0.5 ||
      ([head, other].every(({ files }) => linesOf(files).length >= FEWEST_LINES) &&
        (replaceAlike(head, other) ||
          createAlike(head, other) ||
          areDescribedAlike(head, other) ||
          (await introduceAlike(git, head, other))));
    if (!isSame) kept.push(side);
  }
  return kept;
}
