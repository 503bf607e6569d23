import { firstIndex } from "../first-index.js";
import { memoize } from "../memoize.js";
import { diffTrees, narrowTo } from "./diff.js";
import { type Block, blocksOf, type FilePatch, originalPath } from "./patch.js";
import type { Git } from "./run.js";

export interface Traced {
  path: string;
  line: number;
  /** Unless the line was `kept`, `line` is the nearest to where it was. `unknown`: the two cannot be compared. */
  fate: "kept" | "line gone" | "file gone" | "unknown";
}

/** Where a line of one tree is in another. */
export type Trace = (path: string, line: number) => Traced;

export const UNMOVED: Trace = (path, line) => ({ path, line, fate: "kept" });

/** Follows the lines of `paths` from one commit or tree to another, through renames. */
export async function traceLines(git: Git, from: string, to: string, paths: string[]): Promise<Trace> {
  if (from === to || paths.length === 0) return UNMOVED;
  const wanted = new Set(paths);
  // A rename is seen only among all files, but hunks are needed of few.
  const { files: all } = await diffTrees(git, from, to, { detail: "names" });
  const names = all
    .filter((file) => wanted.has(originalPath(file)))
    .flatMap((file) => [originalPath(file), file.path]);
  if (names.length === 0) return UNMOVED;
  const { files } = await diffTrees(git, from, to, { detail: "hunks", pathspecs: narrowTo(names) });
  const byOldPath = new Map(files.map((file) => [originalPath(file), file]));
  return (path, line) => {
    const file = byOldPath.get(path);
    return file && file.status !== "A" ? throughPatch(file, line) : UNMOVED(path, line);
  };
}

export function chained(first: Trace, second: Trace): Trace {
  return (path, line) => {
    const between = first(path, line);
    if (between.fate === "file gone") return between;
    const end = second(between.path, between.line);
    return end.fate === "kept" ? { ...end, fate: between.fate } : end;
  };
}

function throughPatch(file: FilePatch, line: number): Traced {
  const { path, status, hunks, oldOid, newOid } = file;
  if (status === "D") return { path, line: 1, fate: "file gone" };
  // It is binary on one side, or its diff is past the limits.
  if (hunks.length === 0 && oldOid !== newOid) return { path, line, fate: "unknown" };
  const { line: there, changedIn } = acrossPatch(file, line);
  if (!changedIn) return { path, line: there, fate: "kept" };
  const nearest = there + Math.min(line - changedIn.oldLine, Math.max(changedIn.added - 1, 0));
  // Lines removed from the end of a file have none after them.
  const { newStart, newLines } = hunks.at(-1)!;
  return { path, line: Math.min(nearest, Math.max(newStart + newLines - 1, 1)), fate: "line gone" };
}

const allBlocks = memoize(({ hunks }: FilePatch) => hunks.flatMap(blocksOf));

/** Where an unchanged line is on a patch's other side. For a changed line, where its block starts there. */
export function acrossPatch(
  file: FilePatch,
  line: number,
  from: "old" | "new" = "old",
): { line: number; changedIn?: Block } {
  const [start, length, otherStart, otherLength] = FIELDS[from];
  const blocks = allBlocks(file);
  const block = blocks[firstIndex(blocks, (one) => one[start] > line) - 1];
  if (!block) return { line };
  const linesPast = line - block[start] - block[length];
  return linesPast < 0
    ? { line: block[otherStart], changedIn: block }
    : { line: block[otherStart] + block[otherLength] + linesPast };
}

const FIELDS = {
  old: ["oldLine", "removed", "newLine", "added"],
  new: ["newLine", "added", "oldLine", "removed"],
} as const;
