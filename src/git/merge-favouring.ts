import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { Readable } from "node:stream";
import { LIMITS } from "../limits.js";
import { readBlobs } from "./blobs.js";
import { diffTrees } from "./diff.js";
import { throwawayCommits, type TrialMerge, trialMerges } from "./merge.js";
import { type FilePatch, isRegularFile, MODES } from "./patch.js";
import type { Sandbox } from "./sandbox.js";

/** A throwaway merge commit, in which `ours` has its way wherever the two conflict. Git 2.39 has no `-X` for this. */
export async function mergeFavouring(sandbox: Sandbox, ours: string, theirs: string): Promise<string> {
  const [merge] = await trialMerges(sandbox, [[ours, theirs]]);
  const tree = merge!.clean ? merge!.tree : await resolve(sandbox, merge!, ours, theirs);
  return (await throwawayCommits(sandbox, [{ parent: ours, merged: theirs, tree }]))[0]!;
}

async function resolve(sandbox: Sandbox, merge: TrialMerge, ours: string, theirs: string): Promise<string> {
  const { git, gitDir } = sandbox;
  const conflicted = new Set(merge.conflicts.flatMap(({ paths }) => paths));
  const { files: all } = await diffTrees(git, ours, merge.tree, { detail: "names" });
  const files = all.filter(({ path, oldPath = path }) => conflicted.has(path) || conflicted.has(oldPath));
  const marked = new RegExp(`^<{7,} ${ours}.*\\n([^]*?)^={7,}\\r?\\n[^]*?^>{7,} ${theirs}.*\\n`, "gm");
  const texts = files.filter(isRegularFile).map(({ newOid }) => newOid);
  const resolved = new Map<string, string>();
  for await (const [oid, content] of readBlobs(git, texts, LIMITS.blobBytes)) {
    const text = content.toString("latin1");
    const kept = text.replace(marked, "$1");
    if (kept === text) continue;
    const input = Readable.from(Buffer.from(kept, "latin1"));
    resolved.set(oid, (await git.lines(["hash-object", "-w", "--no-filters", "--stdin"], { input }))[0]!);
  }

  const entriesOf = ({ path, oldPath = path, oldMode, oldOid, newMode, newOid }: FilePatch): string[] =>
    resolved.has(newOid)
      ? [`${newMode} ${resolved.get(newOid)}\t${path}\0`]
      : [`${MODES.absent} ${newOid}\t${path}\0`, `${oldMode} ${oldOid}\t${oldPath}\0`];
  // The sandbox's own index holds the attributes.
  const indexed = git.with({ env: { GIT_INDEX_FILE: join(gitDir, `index-${randomUUID()}`) } });
  await indexed.bytes(["read-tree", merge.tree]);
  await indexed.bytes(["update-index", "-z", "--index-info"], { input: files.flatMap(entriesOf).join("") });
  return (await indexed.lines(["write-tree"]))[0]!;
}
