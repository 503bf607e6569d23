import { asInput, type Git } from "./run.js";

function grep(git: Git, flag: string, tree: string, words: string[], extensions: string[]): Promise<string> {
  if (words.length === 0 || extensions.length === 0) return Promise.resolve("");
  const pathspecs = extensions.map((extension) => `*.${extension}`);
  // Git tries fixed strings one by one, and is many times faster with a single pattern.
  const pattern = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  const args = ["grep", "-z", flag, "-I", "-w", "-E", "-f", "-", tree, "--", ...pathspecs];
  return git.text(args, { input: asInput([pattern]), exits: [0, 1] });
}

/** The paths in a tree that hold any of the words, among the files with these extensions. */
export async function filesWithWords(
  git: Git,
  tree: string,
  words: string[],
  extensions: string[],
): Promise<string[]> {
  const found = await grep(git, "-l", tree, words, extensions);
  return found.split("\0").flatMap((entry) => (entry ? entry.slice(tree.length + 1) : []));
}

export async function linesWithWords(
  git: Git,
  tree: string,
  words: string[],
  extensions: string[],
): Promise<{ path: string; line: number; text: string }[]> {
  const found = await grep(git, "-n", tree, words, extensions);
  return [...found.matchAll(/([^\0]+)\0(\d+)\0([^\n]*)\n/g)].map(([, name, line, text]) => ({
    path: name!.slice(tree.length + 1),
    line: Number(line),
    text: text!,
  }));
}
