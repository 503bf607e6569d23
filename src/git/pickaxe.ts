import type { Git } from "./run.js";

/** The newest commit of a range that adds or removes this text in a file, or else the newest that touches the file. */
export async function lastCommitWith(
  git: Git,
  range: string,
  path: string,
  text?: string,
): Promise<string | undefined> {
  const search = text && !text.includes("\0") ? [`-S${text}`] : [];
  const args = [
    "--literal-pathspecs",
    "log",
    "-1",
    "--format=%H",
    "--no-textconv",
    "--no-merges",
    ...search,
    range,
    "--",
    path,
  ];
  const [oid] = await git.lines(args);
  return oid || (search.length > 0 ? lastCommitWith(git, range, path) : undefined);
}
