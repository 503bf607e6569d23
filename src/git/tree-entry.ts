import { narrowTo } from "./diff.js";
import type { Git } from "./run.js";

/** What a commit has at a path from the top: a blob, a tree, or a submodule's commit. */
export async function entryAt(
  git: Git,
  commit: string,
  path: string,
): Promise<{ type: string; oid: string } | undefined> {
  if (path === "") return { type: "tree", oid: commit };
  const listing = await git.text(["--literal-pathspecs", "ls-tree", "-z", "--full-tree", commit, "--", path]);
  const [, type, oid] = /^\d+ (\w+) (\w+)\t/.exec(listing) ?? [];
  return type && oid ? { type, oid } : undefined;
}

/** The folders of a commit that are exactly `tree`, each ending in a slash. */
export async function foldersEqualTo(git: Git, commit: string, tree: string): Promise<string[]> {
  const entries = (await git.text(["ls-tree", "-r", "-d", "-z", commit])).split("\0");
  const start = `040000 tree ${tree}\t`;
  return entries.filter((entry) => entry.startsWith(start)).map((entry) => `${entry.slice(start.length)}/`);
}

/** The ids of the regular files that a tree has at these paths. */
export async function blobsAt(git: Git, tree: string, paths: string[]): Promise<Map<string, string>> {
  if (paths.length === 0) return new Map();
  // Too many to name are picked out of the whole listing.
  const listing = await git.text(["ls-tree", "-r", "-z", "--full-tree", tree, "--", ...narrowTo(paths)]);
  const wanted = new Set(paths);
  const entries = [...listing.matchAll(/(?<=^|\0)100\d+ blob (\w+)\t([^\0]*)/g)];
  return new Map(entries.flatMap(([, oid, path]) => (wanted.has(path!) ? [[path!, oid!]] : [])));
}

export async function allPaths(git: Git, tree: string): Promise<string[]> {
  return (await git.text(["ls-tree", "-r", "-z", "--name-only", "--full-tree", tree]))
    .split("\0")
    .slice(0, -1);
}
