import { LIMITS, type Limits } from "../limits.js";
import { type FilePatch, originalPath } from "./patch.js";
import { PatchParser } from "./patch-parser.js";
import { asInput, type CallOptions, type Git, GitError } from "./run.js";

/** A repository's attributes and `.gitmodules` could otherwise ask for a program or hide a pointer. */
export const SAFE_DIFF = ["--no-ext-diff", "--no-textconv", "--ignore-submodules=none"];
const DIFF_TREE = ["diff-tree", "-r", "-M", ...SAFE_DIFF];

const DETAIL = {
  names: ["-z", "--raw"],
  counts: ["-z", "--raw", "--numstat"],
  hunks: ["-z", "--raw", "-p"],
};

/** Git's `-U` and `-W`. */
export interface ContextSize {
  lines: number;
  wholeFunction: boolean;
}

export interface DiffOptions {
  context?: ContextSize;
  /** Default: hunks, and counts that are exactly those of `--numstat`. */
  detail?: keyof typeof DETAIL;
  pathspecs?: string[];
  limits?: Pick<Limits, "files" | "changedLines" | "patchBytes">;
  /** Hears of files as their hunks are read, all but the last, so that work on them can overlap git's. */
  onFile?: (file: FilePatch) => void;
}

export interface Diff {
  files: FilePatch[];
  /** The limit that stopped the reading of hunks. The list of files is complete even so. */
  stoppedAt?: "files" | "changedLines" | "patchBytes";
  /** Git gave up looking for inexact renames, as it does past `diff.renameLimit`. */
  renamesSkipped: boolean;
}

export interface Size {
  files: number;
  additions: number;
  deletions: number;
}

export function sizeOf(files: Pick<FilePatch, "additions" | "deletions">[]): Size {
  const size = { files: files.length, additions: 0, deletions: 0 };
  for (const { additions, deletions } of files) {
    size.additions += additions ?? 0;
    size.deletions += deletions ?? 0;
  }
  return size;
}

export async function sizeBetween(git: Git, from: string, to: string): Promise<Size> {
  return sizeOf((await diffTrees(git, from, to, { detail: "counts" })).files);
}

export async function diffTrees(
  git: Git,
  from: string,
  to: string,
  options: DiffOptions = {},
): Promise<Diff> {
  const { detail, context, pathspecs = [] } = options;
  const widening = context ? [`-U${context.lines}`, ...(context.wholeFunction ? ["-W"] : [])] : [];
  const read = (flags: string[], narrowing: string[]): Promise<Diff> =>
    readDiff(git, [...DIFF_TREE, ...flags, from, to, "--", ...narrowing], {}, options);
  const diff = await read([...DETAIL[detail ?? "hunks"], ...widening], pathspecs);
  // Asking for counts beside the patch would make git diff every file twice. The patch has them, except
  // where it shows a type change as two files, or does not say whether unchanged content is binary.
  const uncounted = diff.files.filter(
    ({ status, oldOid, newOid }) => diff.stoppedAt || status === "T" || oldOid === newOid,
  );
  if (detail || uncounted.length === 0) return diff;

  const narrowed = diff.stoppedAt
    ? []
    : narrowTo(uncounted.flatMap((file) => [originalPath(file), file.path]));
  const { files } = await read(DETAIL.counts, narrowed.length > 0 ? narrowed : pathspecs);
  const counted = new Map(files.map((file) => [file.path, file]));
  for (const file of uncounted) {
    const { additions, deletions } = counted.get(file.path)!;
    Object.assign(file, { additions, deletions });
  }
  return diff;
}

/** Runs a command that prints one diff in the parser's format. */
export async function readDiff(
  git: Git,
  args: string[],
  call: CallOptions,
  { limits = LIMITS, onFile }: DiffOptions = {},
): Promise<Diff> {
  const parser = new PatchParser();
  let renamesSkipped = false;
  let stoppedAt: Diff["stoppedAt"];
  let patchBytes = 0;
  let announced = 0;
  const onStderr = (text: string): void => void (renamesSkipped ||= text.includes("rename detection"));
  for await (const chunk of git.stream(args, { ...call, onStderr })) {
    parser.push(chunk);
    if (!parser.inPatch) continue;
    if (parser.diffs[0]!.files.length > limits.files) stoppedAt = "files";
    else if (parser.changedLines > limits.changedLines) stoppedAt = "changedLines";
    patchBytes += chunk.length;
    if (patchBytes > limits.patchBytes) stoppedAt ??= "patchBytes";
    if (stoppedAt) break;
    while (onFile && announced < parser.filesRead) onFile(parser.diffs[0]!.files[announced++]!);
  }
  const files = parser.diffs[0]?.files ?? [];
  if (stoppedAt === "patchBytes") parser.dropOpenFile();
  else if (stoppedAt) for (const file of files) file.hunks = [];
  else parser.finish();
  return { files, renamesSkipped, ...(stoppedAt && { stoppedAt }) };
}

export interface ManyDiffs {
  /** By heading: the commit, or the two trees. A request that changes nothing has no entry. */
  diffs: Map<string, FilePatch[]>;
  complete: boolean;
}

export interface ManyOptions extends Pick<DiffOptions, "detail" | "pathspecs"> {
  context?: number;
  mostBytes?: number;
  /** For old history: a root commit's whole tree is not read, and an object that git lacks only ends the reading. */
  bestEffort?: boolean;
}

/**
 * The diffs of as many requests, in order, as fit in `mostBytes`, from one process.
 * A request is `COMMIT`, `COMMIT OTHER_PARENT` or `FROM_TREE TO_TREE`. A merge by itself has no diff.
 */
export async function diffMany(git: Git, requests: string[], options: ManyOptions = {}): Promise<ManyDiffs> {
  if (requests.length === 0) return { diffs: new Map(), complete: true };
  const {
    detail = "hunks",
    pathspecs = [],
    context,
    mostBytes = LIMITS.historyPatchBytes,
    bestEffort,
  } = options;
  const flags = [...(context === undefined ? [] : [`-U${context}`]), ...(bestEffort ? [] : ["--root"])];
  const args = [...DIFF_TREE, ...DETAIL[detail], ...flags, "--stdin", "--", ...pathspecs];
  const parser = new PatchParser();
  let bytes = 0;
  let complete = true;
  try {
    for await (const chunk of git.stream(args, { input: asInput(requests) })) {
      parser.push(chunk);
      complete = (bytes += chunk.length) <= mostBytes;
      if (!complete) break;
    }
  } catch (error) {
    if (!(bestEffort && error instanceof GitError)) throw error;
    complete = false;
  }
  if (complete) parser.finish();
  const whole = complete ? parser.diffs : parser.diffs.slice(0, -1);
  return { diffs: new Map(whole.map(({ heading, files }) => [heading, files])), complete };
}

/** Git tries every pathspec on every entry of a tree. */
const MOST_PATHSPECS = 200;

/** Narrows a diff to `paths`, unless there are so many that matching them would cost more than it saves. */
export function narrowTo(paths: Iterable<string>): string[] {
  const distinct = [...new Set(paths)];
  // A name that is not UTF-8 cannot be passed as an argument.
  if (distinct.length > MOST_PATHSPECS || distinct.some((path) => path.includes("\ufffd"))) return [];
  return distinct.map((path) => `:(literal)${path}`);
}

export interface PrintOptions {
  format?: "patch" | "numstat" | "name-status" | "stat";
  nulTerminated?: boolean;
  ignoreSpace?: boolean;
}

export function printFlags({ format = "patch", nulTerminated, ignoreSpace }: PrintOptions): string[] {
  return [`--${format}`, ...(nulTerminated ? ["-z"] : []), ...(ignoreSpace ? ["-w"] : [])];
}

/** The diff of two commits or trees, byte for byte as git prints it. */
export function printDiff(
  git: Git,
  [from, to]: [string, string],
  options: PrintOptions & { pathspecs?: string[]; blobs?: boolean },
  call?: CallOptions,
): AsyncGenerator<Buffer, void> {
  const command = options.blobs ? ["diff", ...SAFE_DIFF] : DIFF_TREE;
  return git.stream([...command, ...printFlags(options), from, to, "--", ...(options.pathspecs ?? [])], call);
}
