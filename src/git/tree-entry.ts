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

/** The ids of a tree's regular files, by path. `pathspecs` may narrow them. */
export async function filesIn(
  git: Git,
  tree: string,
  pathspecs: string[] = [],
): Promise<Map<string, string>> {
  const listing = await git.text(["ls-tree", "-r", "-z", "--full-tree", tree, "--", ...pathspecs]);
  const files = new Map<string, string>();
  for (const entry of listing.split("\0")) {
    const tab = entry.indexOf("\t");
    if (entry.startsWith("100")) files.set(entry.slice(tab + 1), entry.slice("100644 blob ".length, tab));
  }
  return files;
}
