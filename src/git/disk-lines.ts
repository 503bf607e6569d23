import { lstatSync } from "node:fs";
import { join, posix } from "node:path";
import { LIMITS } from "../limits.js";
import { readBlob } from "./blobs.js";
import { chained, type Trace, traceLines, UNMOVED } from "./line-trace.js";
import type { Repository } from "./repository.js";
import type { Git } from "./run.js";
import type { Sandbox } from "./sandbox.js";
import { entryAt } from "./tree-entry.js";
import { Snapshot } from "./work-tree.js";

/** Follows the lines of some of a commit's files to somewhere else. */
export type Onward = (commit: string, paths: string[]) => Promise<Trace>;

export interface FileTrace {
  trace: Trace;
  /** Git stores the file through a filter, so a line on disk need be in no commit, ever. */
  filtered: boolean;
}

interface Reading {
  /** The snapshot with the files read afresh that git would not have looked at. */
  tree: string;
  filtered: Set<string>;
  tooLarge: Set<string>;
}

/**
 * Maps between a commit's lines and those that an editor shows. The index is not enough for that: it holds
 * what a clean filter left of a file, and ignores edits to one that is marked as unchanged.
 */
export class DiskLines {
  private readonly git: Git;

  private constructor(
    private readonly repository: Repository,
    private readonly snapshot: Snapshot,
    sandbox: Sandbox,
  ) {
    // Attributes in the sandbox's index could make a text file binary.
    this.git = sandbox.git.with({ env: { GIT_INDEX_FILE: join(sandbox.gitDir, "no-index") } });
  }

  static async read(repository: Repository, workTree: string, sandbox: Sandbox): Promise<DiskLines> {
    return new DiskLines(repository, await Snapshot.take(repository, workTree, sandbox), sandbox);
  }

  readonly fromCommit: Onward = async (commit, paths) => {
    // Renames are found first, among the stored forms, which are more alike.
    const toSnapshot = await traceLines(this.git, commit, this.snapshot.tree, paths);
    const here = paths.map((path) => toSnapshot(path, 1).path);
    const reading = await this.reread(here);
    const toDisk = await traceLines(this.git, this.snapshot.tree, reading.tree, here);
    return chained(toSnapshot, unlessTooLarge(reading, toDisk));
  };

  /** Where a file is in a commit, for a caller that needs no lines. */
  async pathIn(commit: string, path: string): Promise<string> {
    return (await traceLines(this.git, this.snapshot.tree, commit, [path]))(path, 1).path;
  }

  /** For writing a comment or a link, so a line that could be either of two is `unknown`. */
  async toCommit(commit: string, path: string): Promise<FileTrace> {
    const reading = await this.reread([path]);
    const trace = chained(
      unlessTooLarge(reading, await traceLines(this.git, reading.tree, this.snapshot.tree, [path])),
      await traceLines(this.git, this.snapshot.tree, commit, [path]),
    );
    if (!reading.filtered.has(path)) return { trace, filtered: false };
    const [onDisk, stored] = await Promise.all([
      this.linesOf(reading.tree, path),
      this.linesOf(commit, trace(path, 1).path),
    ]);
    return { trace: withoutGuesses(trace, onDisk, stored), filtered: true };
  }

  private async reread(paths: string[]): Promise<Reading> {
    const sizes = new Map(paths.map((path) => [path, sizeOfFile(join(this.snapshot.workTree, path))]));
    const present = [...sizes.keys()].filter((path) => sizes.get(path) !== undefined);
    const filtered = await this.filteredAmong(present);
    const tooLarge = new Set([...filtered].filter((path) => sizes.get(path)! > LIMITS.blobBytes));
    const readable = present.filter((path) => !tooLarge.has(path));
    return { tree: await this.snapshot.reread(readable, filtered), filtered, tooLarge };
  }

  /** The user's own git is asked, as the attribute may be in `info/attributes` or a global file. */
  private async filteredAmong(paths: string[]): Promise<Set<string>> {
    if (paths.length === 0) return new Set();
    const { git, prefix } = this.repository;
    const input = paths.map((path) => `${posix.relative(`/${prefix}`, `/${path}`)}\0`).join("");
    const args = ["-c", "core.fsmonitor=false", "check-attr", "-z", "--stdin", "filter"];
    const fields = (await git.text(args, { input })).split("\0");
    return new Set(paths.filter((_, at) => !/^(unspecified|unset)$/.test(fields[at * 3 + 2] ?? "")));
  }

  private async linesOf(tree: string, path: string): Promise<string[]> {
    const entry = await entryAt(this.git, tree, path);
    const content = entry && (await readBlob(this.git, entry.oid, LIMITS.blobBytes));
    return content?.toString("latin1").split("\n") ?? [];
  }
}

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = lstatSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    // It is gone, or a file stands where its folder was.
    return undefined;
  }
}

function unlessTooLarge({ tooLarge }: Reading, trace: Trace): Trace {
  return (path, line) =>
    tooLarge.has(path) ? { ...UNMOVED(path, line), fate: "unknown" } : trace(path, line);
}

/**
 * A diff cannot tell which of several equal lines a filter removed. So a line counts only if its text is
 * as frequent on both sides, between the nearest lines that each side has once.
 */
function withoutGuesses(trace: Trace, from: string[], to: string[]): Trace {
  const [inFrom, inTo] = [tally(from), tally(to)];
  return (path, line) => {
    const traced = trace(path, line);
    const text = from[line - 1];
    if (traced.fate !== "kept" || text === undefined) return traced;
    const landmark = (step: 1 | -1): [inFrom: number, inTo: number] => {
      for (let at = line; at >= 1 && at <= from.length; at += step) {
        if (inFrom.get(from[at - 1]!) !== 1 || inTo.get(from[at - 1]!) !== 1) continue;
        const there = trace(path, at);
        if (there.fate === "kept") return [at, there.line];
      }
      return step < 0 ? [1, 1] : [from.length, to.length];
    };
    const [above, below] = [landmark(-1), landmark(1)];
    const [before, after] = [from, to].map((lines, side) =>
      tally(lines.slice(above[side]! - 1, below[side])).get(text),
    );
    return before === after ? traced : { ...traced, fate: "unknown" };
  };
}

function tally(lines: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}
