import { existsSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { LIMITS } from "../limits.js";
import { fetchInto, listRefs, listRemoteRefs, type Remote } from "./fetch.js";
import { asInput, type Git } from "./run.js";

/** Whether the disk takes two names that differ only in case for one. Git's own test is the same. */
export function foldsCase(gitDir: string): boolean {
  return existsSync(join(gitDir, "CoNfIg"));
}

/**
 * A fetch for such a disk. Git stores each ref that it fetches as a file, so of `Fix` and `fix` it loses
 * one, or fails. Here patterns such as `+refs/heads/*:refs/heads/*` are fetched by object id, and the names
 * go straight into `packed-refs`, which keeps them apart. Call it under the entry's lock.
 */
export async function fetchPacked(
  git: Git,
  gitDir: string,
  remote: Remote,
  refspecs: string[],
): Promise<void> {
  const prefixOf = (refspec: string): string | undefined => /^\+(refs\/.+\/)\*:\1\*$/.exec(refspec)?.[1];
  const prefixes = refspecs.flatMap((refspec) => prefixOf(refspec) ?? []);
  if (prefixes.length === 0) return fetchInto(git, remote, refspecs);

  const listed = await listRemoteRefs(git, remote, prefixes);
  const wanted = [...new Set(listed.values()), ...refspecs.filter((refspec) => !prefixOf(refspec))];
  if (wanted.length > 0) await fetchInto(git, remote, wanted);

  // A ref in a file of its own would hide the packed one.
  await git.bytes(["pack-refs", "--all", "--prune"]);
  const kept = [...(await listRefs(git))].filter(
    ([ref]) => !prefixes.some((prefix) => ref.startsWith(prefix)),
  );
  const draft = join(gitDir, "packed-refs.new");
  await writeFile(draft, asInput([...kept, ...listed].map(([ref, oid]) => `${oid} ${ref}`)));
  await rename(draft, join(gitDir, "packed-refs"));
  // The fetch wrote its graph before these refs were there.
  await git.bytes(["commit-graph", "write", "--reachable", "--split"], {
    deadlineMs: LIMITS.fetchDeadlineMs,
  });
}
