import { pathsOf } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import type { Analysis } from "../../report/model.js";
import type { WarningCode } from "../../report/report.js";
import { foldersAround } from "../../syntax/names/project-rules.js";
import type { Comparison } from "../comparison.js";
import { baseChanges, baseHasMoved, findOverlaps, tryMerging } from "../history/base-side.js";
import { headPatches } from "../history/commit-patches.js";
import { findLandings, likenesses } from "../history/landed/landings.js";
import { searchMerge } from "../references/semantic-conflicts.js";
import { baseSide } from "../references/side.js";
import { type Distance, distanceOf } from "../warnings/behind.js";
import { emptiedFolders } from "./footprint-of.js";

/** What an analysis has read of the base, beyond what the head's footprint tells. It is plain JSON. */
export interface Watch {
  /** Of all the head's commits, also those that a later one has put back. */
  paths: string[];
  /** The head's own commits, and what a copy of each would keep. */
  commits: string[];
  likenesses: string[];
  distance: Distance;
  sharesFiles: boolean;
  /** One side changes a name that the other writes. That this is no fault may rest on any file. */
  hasSuspects: boolean;
  /** How many more files the base can change before a search for names might leave some out. */
  filesLeft: number;
}

/** These are about the head alone, or about files that both sides change. Any other may rest on all of the base. */
const LOCAL_WARNINGS: WarningCode[] = [
  "behind",
  "broken-reference",
  "conflicts",
  "dependency-source",
  "merge-edits",
];

/** Nothing if any push may change the result. */
export async function watchOf(comparison: Comparison, analysis: Analysis): Promise<Watch | undefined> {
  const { base, from, settings, mergeBases } = comparison;
  const isLocal = analysis.warnings.every(({ code }) => LOCAL_WARNINGS.includes(code));
  if (!isLocal || analysis.partial.length > 0 || mergeBases.length !== 1) return undefined;
  const [history, patches, { landed, rewritten }] = await Promise.all([
    comparison.history,
    headPatches(comparison),
    findLandings(comparison),
  ]);
  const paths = [...new Set(pathsOf([...analysis.files, ...patches.flatMap(({ files }) => files)]))];
  // Until the base moves, an analysis does not find that it cannot read all the commits.
  if (landed.length > 0 || rewritten || comparison.partial.size > 0) return undefined;
  if (paths.length > LIMITS.footprintEntries || (await restsOnRenames(comparison, paths))) return undefined;
  const isSearched = settings.warnings["semantic-conflict"] !== "off" && baseHasMoved(comparison);
  return {
    paths,
    commits: history.headOnly.map(({ oid }) => oid),
    likenesses: history.headOnly.flatMap(likenesses),
    distance: distanceOf(history, from, base.oid),
    sharesFiles: (await findOverlaps(comparison)).length > 0,
    hasSuspects: isSearched && (await searchMerge(comparison)).suspects.size > 0,
    filesLeft: LIMITS.searchedFiles - (isSearched ? (await baseSide(comparison)).change.files.size : 0),
  };
}

/** The base has lost one of the head's files or folders. Any file that it adds or edits may become the new one. */
async function restsOnRenames(comparison: Comparison, paths: string[]): Promise<boolean> {
  const [changes, merge] = await Promise.all([baseChanges(comparison), tryMerging(comparison)]);
  if (merge?.conflicts.some(({ kind }) => kind !== "content" && kind !== "add/add")) return true;
  const [own, folders] = [new Set(paths), new Set(paths.flatMap(foldersAround))];
  const lost = [...changes].filter(([, { status }]) => status === "D" || status === "R");
  if (lost.some(([path, file]) => own.has(path) || own.has(file.path))) return true;
  const files = lost.map(([, file]) => file);
  const emptied = await emptiedFolders(comparison, { files, tip: comparison.base.oid });
  return [...emptied].some((folder) => folders.has(folder));
}
