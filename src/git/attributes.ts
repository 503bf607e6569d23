import { diffTrees } from "./diff.js";
import { type FilePatch, isRegularFile } from "./patch.js";
import type { Git } from "./run.js";
import type { Sandbox } from "./sandbox.js";

export interface Adopted {
  hasAttributes: boolean;
  /** Those of `alsoFind` that the commit has. */
  found: FilePatch[];
}

/**
 * Makes a commit's `.gitattributes` files the sandbox's own, through its index, because git 2.39 cannot
 * read attributes from a tree. The same walk finds the files in `alsoFind`.
 */
export async function adoptAttributes(
  { git, emptyTree }: Sandbox,
  commit: string,
  alsoFind: string[] = [],
): Promise<Adopted> {
  const pathspecs = [":(glob)**/.gitattributes", ...alsoFind];
  const { files } = await diffTrees(git, emptyTree, commit, { detail: "names", pathspecs });
  const attributes = files.filter((file) => /(^|\/)\.gitattributes$/.test(file.path) && isRegularFile(file));
  if (attributes.length > 0) {
    const input = attributes.map(({ newMode, newOid, path }) => `${newMode} ${newOid}\t${path}\0`).join("");
    await git.bytes(["update-index", "-z", "--index-info"], { input });
    git.setup.memory = git.setup.memory?.within(input);
  }
  return { hasAttributes: attributes.length > 0, found: files.filter(({ path }) => alsoFind.includes(path)) };
}

/** For each path that has an attribute specified: whether it is on. A map for each name. */
export async function attributesSet(
  git: Git,
  names: string[],
  paths: string[],
): Promise<Map<string, boolean>[]> {
  const result = names.map(() => new Map<string, boolean>());
  // A tree can hold a name such as `..`, at which check-attr would stop.
  const input = paths
    .filter((path) => !/(^|\/)\.\.(\/|$)/.test(path))
    .map((path) => `${path}\0`)
    .join("");
  if (input === "") return result;
  const args = ["check-attr", "--cached", "-z", "--stdin", ...names];
  const fields = (await git.text(args, { input })).split("\0");
  for (let at = 0; at + 2 < fields.length; at += 3) {
    const [path = "", name = "", value] = fields.slice(at, at + 3);
    if (value !== "unspecified")
      result[names.indexOf(name)]!.set(path, value !== "unset" && value !== "false");
  }
  return result;
}
