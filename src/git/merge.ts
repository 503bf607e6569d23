import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { asInput } from "./run.js";
import type { Sandbox } from "./sandbox.js";

export interface Conflict {
  /** Git's word for it: `content`, `add/add`, `modify/delete`, `rename/rename` and so on. */
  kind: string;
  paths: string[];
}

export interface TrialMerge {
  clean: boolean;
  /** The result, with markers where it conflicts. */
  tree: string;
  conflicts: Conflict[];
}

/** Merges each pair of commits in memory, all in one process. */
export async function trialMerges({ git }: Sandbox, pairs: [string, string][]): Promise<TrialMerge[]> {
  if (pairs.length === 0) return [];
  const args = ["merge-tree", "--stdin", "-z", "--name-only", "--messages", "--allow-unrelated-histories"];
  const fields = (await git.text(args, { input: asInput(pairs.map((pair) => pair.join(" "))) })).split("\0");
  let at = 0;
  const next = (): string => fields[at++] ?? "";

  return pairs.map(() => {
    const clean = next() === "1";
    const tree = next();
    const unmerged: string[] = [];
    for (let path = next(); path !== ""; path = next()) unmerged.push(path);
    const conflicts: Conflict[] = [];
    for (let count = next(); count !== ""; count = next()) {
      const paths = Array.from({ length: Number(count) }, next);
      const type = next();
      const kind = /^CONFLICT \(([^)]+)\)/.exec(next())?.[1];
      if (kind && type.startsWith("CONFLICT")) conflicts.push({ kind, paths });
    }
    const named = new Set(conflicts.flatMap(({ paths }) => paths));
    for (const path of unmerged) if (!named.has(path)) conflicts.push({ kind: "unmerged", paths: [path] });
    return { clean, tree, conflicts };
  });
}

export interface Replay {
  /** The change to replay goes from this commit to `to`, which descends from it. A root commit has none. */
  from: string | undefined;
  to: string;
  ontoTree: string;
}

/** Applies changes to other trees. Git 2.39 cannot be told a merge base, so throwaway commits give it one. */
export async function replay(sandbox: Sandbox, replays: Replay[]): Promise<TrialMerge[]> {
  const commits = await throwawayCommits(
    sandbox,
    replays.map(({ from, ontoTree }) => ({ parent: from, tree: ontoTree })),
  );
  return trialMerges(
    sandbox,
    replays.map(({ to }, index) => [commits[index]!, to]),
  );
}

export async function throwawayCommits(
  { git, gitDir }: Sandbox,
  commits: { parent: string | undefined; merged?: string; tree: string }[],
): Promise<string[]> {
  if (commits.length === 0) return [];
  const signature = "threedot <threedot> 4102444800 +0000";
  const files = commits.map(({ parent, merged, tree }) => {
    const parents = [parent, merged].map((oid) => (oid ? `parent ${oid}\n` : "")).join("");
    const file = join(gitDir, `throwaway-${randomUUID()}`);
    writeFileSync(file, `tree ${tree}\n${parents}author ${signature}\ncommitter ${signature}\n\n`);
    return file;
  });
  return git.lines(["hash-object", "-w", "-t", "commit", "--no-filters", "--stdin-paths"], {
    input: asInput(files),
  });
}
