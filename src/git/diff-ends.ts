import { ThreedotError, usageError } from "../errors.js";
import { findMergeBases, readDivergence } from "./history.js";
import { type GitObject, requireCommit } from "./revisions.js";
import type { Sandbox } from "./sandbox.js";

export interface DiffEnds {
  ends: [from: string, to: string];
  blobs: boolean;
  /** Something to tell the user before going on. */
  caveat?: string;
}

/** The two objects that a range compares, by git's rules: no merge base is an error, and of several the first is used. */
export async function endsOfDiff(
  { git, shallow }: Sandbox,
  objects: GitObject[],
  direct: boolean,
): Promise<DiffEnds> {
  const [base, head] = objects as [GitObject, GitObject];
  if (direct) {
    const blobs = objects.filter(({ type }) => type === "blob").length;
    if (blobs !== 1) return { ends: [base.oid, head.oid], blobs: blobs === 2 };
    throw usageError(
      `Only one of '${base.name}' and '${head.name}' is a file. Give two files or two commits.`,
    );
  }
  objects.forEach(requireCommit);
  const range = `${base.name}...${head.name}`;
  const history = shallow.size > 0 ? await readDivergence(git, base.oid, head.oid, shallow) : undefined;
  const [from, ...others] = history?.mergeBases ?? (await findMergeBases(git, base.oid, head.oid));
  const deepen = "Run git fetch --unshallow.";
  if (!from && history?.reachesShallowEdge) {
    throw new ThreedotError(
      "shallow-history",
      `${range}: this clone is too shallow to find a merge base. ${deepen}`,
    );
  }
  if (!from) {
    throw new ThreedotError(
      "no-merge-base",
      `${range}: no merge base. To compare unrelated histories directly, write ${base.name}..${head.name}.`,
    );
  }
  const caveat = history?.reachesShallowEdge
    ? `${range}: this clone is too shallow to be sure of the merge base ${from}. ${deepen}`
    : others.length > 0 && `${range}: multiple merge bases, using ${from}`;
  return { ends: [from, head.oid], blobs: false, ...(caveat && { caveat }) };
}
