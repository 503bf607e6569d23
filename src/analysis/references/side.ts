import { decode, type FilePatch, originalPath } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { namesOn } from "../../syntax/names/bindings.js";
import { targetsOf } from "../../syntax/names/references.js";
import { pairDeclarations } from "../matching/index.js";
import type { Pairs } from "../matching/pairs.js";
import { parseChange, type ParsedChange } from "../change/versions.js";
import { type Comparison, shared } from "../comparison.js";
import { toChangedFiles } from "../files/changed-files.js";
import { baseChanges, basePatch } from "../history/base-side.js";
import { mayDeclare } from "./base-filter.js";

/** What the head, or the base, has done since the merge base. */
export interface Side {
  tip: string;
  isHead: boolean;
  files: FilePatch[];
  /** Of the base, only the files that may matter to the head are parsed. */
  change: ParsedChange;
  pairs: Pairs;
}

export const headSide = shared(async (comparison): Promise<Side> => {
  const [files, change, pairs] = await Promise.all([
    comparison.files,
    parseChange(comparison),
    pairDeclarations(comparison),
  ]);
  return { tip: comparison.head.oid, isHead: true, files, change, pairs };
});

export const baseSide = shared(async (comparison): Promise<Side> => {
  const { base, partial } = comparison;
  const [head, all, changed] = await Promise.all([
    headSide(comparison),
    baseChanges(comparison),
    basePatch(comparison),
  ]);
  const wanted = changed.length > 0 ? await namesAddedBy(head) : new Map<string, Set<string>>();
  const ours = new Set(head.files.map(originalPath));
  const relevant: FilePatch[] = [];
  for (const file of changed) {
    if (ours.has(originalPath(file)) || mayDeclare(file, wanted)) relevant.push(file);
  }
  if (relevant.length > LIMITS.searchedFiles)
    partial.add(
      `Only ${number(LIMITS.searchedFiles)} of the files that the base changed were checked for names that this branch uses.`,
    );
  const files = toChangedFiles(relevant.slice(0, LIMITS.searchedFiles), () => false);
  const mirrored: Comparison = { ...comparison, head: base, files: Promise.resolve(files) };
  const [change, pairs] = await Promise.all([parseChange(mirrored), pairDeclarations(mirrored)]);
  const patches = new Map(changed.map((file) => [file.path, file]));
  return {
    tip: base.oid,
    isHead: false,
    files: [...all.values()].map((file) => patches.get(file.path) ?? file),
    change,
    pairs,
  };
});

/** The names on the head's added lines that may be declared in another file, each with words of where. */
async function namesAddedBy({ change }: Side): Promise<Map<string, Set<string>>> {
  const names = new Map<string, Set<string>>();
  for (const version of change.versions.values()) {
    const { source } = version;
    if (version.side === "old" || !source.language.names) continue;
    for (const node of namesOn(source, (line) => version.blockAt(line) !== undefined)) {
      const targets = targetsOf(source, node);
      const isLocal = targets.length === 0 && source.language.names.isVariable(node);
      if (isLocal) continue;
      const words = names.get(node.text) ?? new Set<string>();
      for (const word of targets.length > 0 ? targets.flatMap((target) => target.split("/")) : [])
        words.add(word);
      names.set(node.text, words);
    }
  }
  return names;
}

/** Where a side added a line with this text to a file, under any of the file's names. */
export function addedLineOf(
  side: Side,
  paths: string[],
  text: string,
): { path: string; line: number } | undefined {
  for (const { path, hunks } of side.files.filter((file) => paths.includes(file.path))) {
    for (const { lines, newStart } of hunks) {
      const kept = lines.filter((line) => line[0] !== "-");
      const at = kept.findIndex((line) => line[0] === "+" && decode(line.slice(1)).trim() === text.trim());
      if (at >= 0) return { path, line: newStart + at };
    }
  }
  return undefined;
}
