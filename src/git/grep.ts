import { asInput } from "./run.js";
import type { Sandbox } from "./sandbox.js";

export interface Grep {
  tree: string;
  words: string[];
  extensions: string[];
}

/** Past this many, the files that a partial clone lacks cannot be named on a command line. */
const MOST_LEFT_OUT = 200;

/** `lacking` counts the files that were not searched: a partial clone would fetch them one by one. */
async function grep(
  sandbox: Sandbox,
  flag: string,
  { tree, words, extensions }: Grep,
): Promise<{ found: string; lacking: number }> {
  if (words.length === 0 || extensions.length === 0) return { found: "", lacking: 0 };
  const lacking = sandbox.isPartial ? await lackingFiles(sandbox, tree, extensions) : [];
  if (lacking.length > MOST_LEFT_OUT) return { found: "", lacking: lacking.length };
  const pathspecs = [
    ...extensions.map((extension) => `*.${extension}`),
    ...lacking.map((path) => `:(exclude,literal)${path}`),
  ];
  const pattern = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  const args = ["grep", "-z", flag, "-I", "-w", "-E", "-f", "-", tree, "--", ...pathspecs];
  return {
    found: await sandbox.git.text(args, { input: asInput([pattern]), exits: [0, 1] }),
    lacking: lacking.length,
  };
}

async function lackingFiles({ git }: Sandbox, tree: string, extensions: string[]): Promise<string[]> {
  const objects = await git.lines([
    "rev-list",
    "--objects",
    "--no-object-names",
    "--missing=print",
    `${tree}^{tree}`,
  ]);
  const missing = new Set(objects.flatMap((line) => (line.startsWith("?") ? line.slice(1) : [])));
  const listing = missing.size > 0 ? await git.text(["ls-tree", "-r", "-z", "--full-tree", tree]) : "";
  return [...listing.matchAll(/ blob (\w+)\t([^\0]*\.(\w+))\0/g)].flatMap(([, oid, path, extension]) =>
    missing.has(oid!) && extensions.includes(extension!) ? path! : [],
  );
}

/** The paths in a tree that hold any of the words. */
export async function filesWithWords(
  sandbox: Sandbox,
  wanted: Grep,
): Promise<{ paths: string[]; lacking: number }> {
  const { found, lacking } = await grep(sandbox, "-l", wanted);
  return {
    paths: found.split("\0").flatMap((entry) => (entry ? entry.slice(wanted.tree.length + 1) : [])),
    lacking,
  };
}

export async function linesWithWords(
  sandbox: Sandbox,
  wanted: Grep,
): Promise<{ path: string; line: number; text: string }[]> {
  const { found } = await grep(sandbox, "-n", wanted);
  return [...found.matchAll(/([^\0]+)\0(\d+)\0([^\n]*)\n/g)].map(([, name, line, text]) => ({
    path: name!.slice(wanted.tree.length + 1),
    line: Number(line),
    text: text!,
  }));
}
