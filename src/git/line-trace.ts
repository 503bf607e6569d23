import { diffTrees, narrowTo } from "./diff.js";
import { blocksOf, type FilePatch, originalPath } from "./patch.js";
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

function throughPatch({ path, status, hunks, oldOid, newOid }: FilePatch, line: number): Traced {
  if (status === "D") return { path, line: 1, fate: "file gone" };
  // It is binary on one side, or its diff is past the limits.
  if (hunks.length === 0 && oldOid !== newOid) return { path, line, fate: "unknown" };
  let shift = 0;
  for (const hunk of hunks) {
    for (const { oldLine, newLine, removed, added } of blocksOf(hunk)) {
      if (line < oldLine) return { path, line: line + shift, fate: "kept" };
      shift += added - removed;
      if (line >= oldLine + removed) continue;
      const nearest = newLine + Math.min(line - oldLine, Math.max(added - 1, 0));
      // Lines removed from the end of a file have none after them.
      const last = Math.max(hunk.newStart + hunk.newLines - 1, 1);
      return { path, line: Math.min(nearest, last), fate: "line gone" };
    }
  }
  return { path, line: line + shift, fate: "kept" };
}
