import { posix } from "node:path";
import { type FilePatch, originalPath, type PatchHunk, pathsOf } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { mayHold, readWords, type Words } from "../../git/words.js";
import { memoize } from "../../memoize.js";
import { kinOfCode, kinsOf, languageOf } from "../../syntax/languages/index.js";
import { overlap, type Threat } from "../footprint/footprint.js";
import { isDistinctive } from "../references/subject.js";
import type { Candidate } from "./candidates.js";
import type { OnBase } from "./on-base.js";

// A search for breaks costs as much as twenty trial merges. Among many branches, some always change a `name` or a
// `Close` that has nothing to do with the head's, so the text must first show that the same one may be meant.

export type Side = Candidate & OnBase;

export interface Suspect {
  other: Side;
  /** The words that are worth following. Without a whole footprint, any may be. */
  names: Set<string> | undefined;
}

const COMMENT_LINE = /^.\s*(\/\/|\/?\*\s|#\s)/;
/** A name may be imported through the folder above its own. */
const STEPS_OF_MODULE = 3;

/** How many more times the hunks have each word than before. */
function gainsIn(hunks: PatchHunk[]): Map<string, number> {
  const gains = new Map<string, number>();
  for (const line of hunks.flatMap(({ lines }) => lines))
    for (const word of (line[0] !== " " && !COMMENT_LINE.test(line) && line.match(/[\w$]+/g)) || [])
      gains.set(word, (gains.get(word) ?? 0) + (line[0] === "+" ? 1 : -1));
  gains.delete("_");
  return gains;
}

const gainsOfFile = memoize(({ hunks }: FilePatch) => gainsIn(hunks));
const gainsOfHunk = memoize((hunk: PatchHunk) => gainsIn([hunk]));

/** One side takes a word out, and the other puts it in within so many lines. */
function areNear(word: string, reach: number, loser: FilePatch, gainer: FilePatch): boolean {
  const losses = loser.hunks.filter((hunk) => (gainsOfHunk(hunk).get(word) ?? 0) < 0);
  return gainer.hunks.some(
    (gain) =>
      (gainsOfHunk(gain).get(word) ?? 0) > 0 &&
      losses.some(
        ({ oldStart, oldLines }) =>
          gain.oldStart <= oldStart + oldLines + reach && oldStart <= gain.oldStart + gain.oldLines + reach,
      ),
  );
}

interface Lead {
  words: string[];
  /** It holds only if this blob has one of these words as well. */
  needs?: { oid: string; words: string[] };
}

function leadIn(file: FilePatch, { words, path, owner, reach }: Threat, side: Side): Lead | undefined {
  const isHome = pathsOf([file]).includes(path);
  if (reach !== undefined) {
    const own = isHome && side.files.find((one) => pathsOf([one]).includes(path));
    return own && areNear(words[0]!, reach, own, file) ? { words } : undefined;
  }
  // An existing use that is only edited is edited by both, and so is a conflict.
  if (!words.every((word) => (gainsOfFile(file).get(word) ?? 0) > 0)) return undefined;
  const kin = kinOfCode(path);
  if (kin && !kinsOf(file.path).includes(kin)) return undefined;
  const isInFolder = !owner && posix.dirname(file.path) === posix.dirname(path);
  if (isHome || isInFolder || words.length > 1 || isDistinctive(words[0]!)) return { words };
  const module = path
    .replace(/\.\w+$/, "")
    .split("/")
    .slice(-STEPS_OF_MODULE);
  return { words, needs: { oid: file.newOid, words: owner ? [owner] : module } };
}

function leadsFrom(side: Side, user: Side): Lead[] {
  const written = new Set(user.footprint.words);
  const threats = side.footprint.threats.filter(({ words }) => words.every((word) => written.has(word)));
  return threats.flatMap((threat) => user.files.flatMap((file) => leadIn(file, threat, side) ?? []));
}

/** A footprint does not know which names a template takes from its component. */
const componentsOf = ({ files }: Side): string[] =>
  files.map(originalPath).filter((path) => languageOf(path)?.component);

/** The others that may break the head, or that it may break. Those with a distinctive name at stake come first. */
export async function findSuspects(git: Git, ours: Side, others: Side[]): Promise<Suspect[]> {
  const leads = others.map((other) => [...leadsFrom(ours, other), ...leadsFrom(other, ours)]);
  const blobs = new Map<string, Words>();
  await readWords(git, [...new Set(leads.flat().flatMap(({ needs }) => needs?.oid ?? []))], blobs);
  const holds = ({ needs }: Lead): boolean =>
    !needs || needs.words.some((word) => !blobs.has(needs.oid) || mayHold(blobs.get(needs.oid)!, word));
  const suspects = others.flatMap((other, at): Suspect[] => {
    if (!ours.footprint.isWhole || !other.footprint.isWhole) return [{ other, names: undefined }];
    const names = new Set(leads[at]!.filter(holds).flatMap(({ words }) => words));
    const isSuspect =
      names.size > 0 ||
      overlap(ours.footprint.declared, other.footprint.declared) ||
      overlap(componentsOf(ours), componentsOf(other));
    return isSuspect ? [{ other, names }] : [];
  });
  const isLikely = ({ names = new Set() }: Suspect): number => Number([...names].some(isDistinctive));
  return suspects.sort((one, other) => isLikely(other) - isLikely(one));
}
