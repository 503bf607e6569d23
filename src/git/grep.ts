import type { Git } from "./run.js";

/** The paths in a tree that hold any of the words, among the files with these extensions. */
export async function filesWithWords(
  git: Git,
  tree: string,
  words: string[],
  extensions: string[],
): Promise<string[]> {
  if (words.length === 0) return [];
  const pathspecs = extensions.map((extension) => `*.${extension}`);
  const found = await git.text(["grep", "-z", "-l", "-I", "-w", "-F", "-f", "-", tree, "--", ...pathspecs], {
    input: words.map((word) => `${word}\n`).join(""),
    exits: [0, 1],
  });
  return found.split("\0").flatMap((entry) => (entry ? entry.slice(tree.length + 1) : []));
}
