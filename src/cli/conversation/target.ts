import { commentableRanges } from "../../bot/anchors.js";
import { ThreedotError, usageError } from "../../errors.js";
import { DiskLines } from "../../git/disk-lines.js";
import { type Trace, UNMOVED } from "../../git/line-trace.js";
import type { LineRange } from "../../git/patch.js";
import { isObjectId } from "../../git/revisions.js";
import type { Anchor } from "../../github/conversation.js";
import { findFiles } from "../../github/files.js";
import { placeOf } from "../../render/threads.js";
import type { Connection } from "../connect/connect.js";
import type { Io } from "../io.js";
import { pathFromTop } from "../paths.js";
import { Checkout } from "./checkout.js";
import { parseSpan, whyUnmapped } from "./span.js";

export interface AimFlags {
  nearest?: boolean;
  side?: "old" | "new";
  commit?: string;
}

export interface Target {
  commit: string;
  place: Anchor | { path: string };
  /** The Markdown block that proposes other lines in their place. */
  suggestion?: string;
}

/** Between the numbers that the user sees and those of the pushed head. */
interface Numbering {
  toHead: Trace;
  toUser: Trace;
  filtered?: boolean;
}

/** Turns `PATH[:LINE[-LINE]]` into a place that GitHub's diff has. */
export async function aim(io: Io, connection: Connection, typed: string, flags: AimFlags): Promise<Target> {
  const { client, pull, clone } = connection;
  const { name, lines } = parseSpan(typed);
  const ownPath = pathFromTop(clone, name);
  const { commit = pull.headOid, nearest } = flags;
  if (flags.commit !== undefined && !(flags.side && isObjectId(commit)))
    throw usageError("--commit takes a commit's full id, and needs --side.");
  const {
    toHead,
    toUser,
    filtered = false,
  } = await numbering(io, connection, flags.side ? undefined : ownPath);
  const { path } = toHead(ownPath, 1);
  const side = flags.side === "old" ? "LEFT" : "RIGHT";
  const on = ({ first, last }: LineRange): Target => ({
    commit,
    place: { path, side, startLine: first, line: last },
  });
  // GitHub lists only the present head's diff, so it must judge an earlier one itself.
  if (commit !== pull.headOid) return lines ? on(lines) : { commit, place: { path } };

  const { patches, complete } = await findFiles(client, pull, [path]);
  const patch = patches.get(path);
  if (complete && !patches.has(path)) {
    throw new ThreedotError(
      "outside-diff",
      `${name} is not a file in the pull request's diff. Check the path and push your changes, or leave out the path for a plain comment.`,
    );
  }
  if (!lines) return { commit, place: { path } };
  const [start, end] = [toHead(ownPath, lines.first), toHead(ownPath, lines.last)];
  const wanted = { first: Math.min(start.line, end.line), last: end.line };
  const pushed = start.fate === "kept" && end.fate === "kept";
  const unmapped = whyUnmapped(typed, [start, end], filtered);
  if (unmapped && !(nearest && start.fate !== "unknown" && end.fate !== "unknown")) {
    throw new ThreedotError(
      "outside-diff",
      `${unmapped} Give the line as threedot comments --diff counts it, with --side new, or give ${name} alone to comment on the whole file.`,
    );
  }
  // With no patch to go by, as for a very large diff, GitHub has the last word.
  const closest = patch ? closestTo(wanted, commentableRanges(patch, side)) : wanted;
  const fits = closest?.first === wanted.first && closest.last === wanted.last;
  if (closest && (nearest || (pushed && fits))) return on(closest);

  const cause = pushed
    ? `${typed} is outside the pull request's diff, or not within one hunk of it.`
    : `${typed} has changes that are not in the pull request yet.`;
  const shown = (line: number): number => toUser(path, line).line;
  const nearby =
    closest && placeOf({ path: name, startLine: shown(closest.first), line: shown(closest.last) });
  const choice = nearby ? `Add --nearest to comment on the nearest hunk, at ${nearby}, or give` : "Give";
  throw new ThreedotError("outside-diff", `${cause} ${choice} ${name} alone to comment on the whole file.`);
}

/** Without `path`, the user's numbers are the diff's own. */
async function numbering(io: Io, connection: Connection, path: string | undefined): Promise<Numbering> {
  const { clone } = connection;
  const workTree = clone?.workTree;
  if (!workTree || path === undefined) return { toHead: UNMOVED, toUser: UNMOVED };
  return Checkout.use(io, connection, clone, async (checkout) => {
    const [head, disk] = await Promise.all([
      checkout.head(),
      DiskLines.read(clone, workTree, checkout.sandbox),
    ]);
    const { trace: toHead, filtered } = await disk.toCommit(head, path);
    const toUser = await disk.fromCommit(head, [toHead(path, 1).path]);
    // A file that only the head has, as when another branch is checked out, can be counted in one way only.
    return toUser(path, 1).fate === "file gone"
      ? { toHead: UNMOVED, toUser: UNMOVED }
      : { toHead, toUser, filtered };
  });
}

/** The most of `wanted` that lies in one range, or else the one line closest to it. */
function closestTo(wanted: LineRange, ranges: LineRange[]): LineRange | undefined {
  const overlap = ({ first, last }: LineRange): number =>
    Math.min(last, wanted.last) - Math.max(first, wanted.first);
  const [best] = ranges.toSorted((one, other) => overlap(other) - overlap(one));
  if (!best) return undefined;
  const clamp = (line: number): number => Math.min(Math.max(line, best.first), best.last);
  return { first: clamp(wanted.first), last: clamp(wanted.last) };
}
