import { diffTrees } from "../../git/diff.js";
import { type FilePatch, originalPath, pathsOf } from "../../git/patch.js";
import type { Sandbox } from "../../git/sandbox.js";
import { LIMITS } from "../../limits.js";
import { kinOfCode, kinsOf } from "../../syntax/languages/index.js";
import { foldersAround } from "../../syntax/names/project-rules.js";
import { filesOf } from "../change/search.js";
import { compareCode } from "../code-comparison.js";
import type { Comparison } from "../comparison.js";
import { omissionsOf } from "../files/changed-files.js";
import { keysDeclaredBy } from "../references/duplicates.js";
import { wordsWrittenBy } from "../references/gone/patch-words.js";
import { singlesAddedBy } from "../references/repeated-names.js";
import { headSide, type Side } from "../references/side.js";
import { runRule } from "../rule.js";
import { changedNames, threatsBy } from "./changed-names.js";
import { type Footprint, FOOTPRINT_VERSION, UNBOUNDED } from "./footprint.js";

/** The footprint of the change from one commit to another. For a branch, `from` is its merge base. */
export async function footprintOf(sandbox: Sandbox, from: string, tip: string): Promise<Footprint> {
  const diff = await diffTrees(sandbox.git, from, tip, { detail: "hunks" });
  if (omissionsOf(diff).length > 0) return UNBOUNDED;
  const comparison = compareCode(sandbox, { from, base: from, head: tip }, diff.files);
  // Generated code declares and uses names like any other, and files that are not code need no parsing.
  const files = (await comparison.files).map((file) => ({ ...file, generated: !isCode(file) }));
  return isTooLarge(files) ? UNBOUNDED : measureIfWhole({ ...comparison, files: Promise.resolve(files) });
}

/** The head's footprint, from what its analysis has already worked out if that is enough. */
export async function footprintIn(comparison: Comparison): Promise<Footprint> {
  const { sandbox, from, head, partial } = comparison;
  const files = await comparison.files;
  if (comparison.mergeBases.length === 0 || isTooLarge(files)) return UNBOUNDED;
  return partial.size > 0 || files.some((file) => file.generated && isCode(file))
    ? footprintOf(sandbox, from, head.oid)
    : measureIfWhole(comparison);
}

const isCode = (file: FilePatch): boolean => pathsOf([file]).some(kinOfCode);

const isTooLarge = (files: FilePatch[]): boolean =>
  files.length > LIMITS.footprintEntries || files.filter(isCode).length > LIMITS.searchedFiles;

async function measureIfWhole(comparison: Comparison): Promise<Footprint> {
  // A crash here is no part of any report.
  const footprint = await runRule("footprint", () => measure(comparison), {
    ...comparison,
    rulesRun: [],
    crashes: [],
  });
  return footprint && comparison.partial.size === 0 ? footprint : UNBOUNDED;
}

async function measure(comparison: Comparison): Promise<Footprint> {
  const side = await headSide(comparison);
  const emptied = await emptiedFolders(comparison, side);
  const { added, calledNearby } = wordsWrittenBy(side.files.filter(({ path }) => kinsOf(path).length > 0));
  const threats = await threatsBy(comparison, side, emptied);
  const lists = {
    paths: [...new Set(pathsOf(side.files))],
    emptied: [...emptied],
    changed: [...new Set(changedNames(threats))],
    declared: [...new Set([...keysDeclaredBy(side), ...singlesAddedBy(side)])],
    words: [...new Set([...added, ...calledNearby])],
  };
  const entries = [...Object.values(lists).flat(), ...threats.map((one) => JSON.stringify(one))];
  return entries.length > LIMITS.footprintEntries || entries.join("").length > LIMITS.footprintBytes
    ? UNBOUNDED
    : { version: FOOTPRINT_VERSION, isWhole: true, ...lists, threats };
}

export async function emptiedFolders(
  comparison: Comparison,
  { files, tip }: Pick<Side, "files" | "tip">,
): Promise<Set<string>> {
  const lost = files.filter(({ status }) => status === "D" || status === "R");
  const folders = new Set(lost.flatMap((file) => foldersAround(originalPath(file)).slice(0, -1)));
  const left = folders.size > 0 ? (await filesOf(comparison, tip)).keys() : [];
  for (const path of left)
    for (let end = path.indexOf("/"); end >= 0; end = path.indexOf("/", end + 1))
      folders.delete(path.slice(0, end));
  return folders;
}
