import { isUtf8 } from "node:buffer";
import { ThreedotError, usageError } from "../../errors.js";
import { readBlob } from "../../git/blobs.js";
import { diffTrees, narrowTo } from "../../git/diff.js";
import { DiskLines } from "../../git/disk-lines.js";
import { type Block, blocksOf, decode, type LineRange } from "../../git/patch.js";
import { Snapshot } from "../../git/work-tree.js";
import { LIMITS } from "../../limits.js";
import type { Connection } from "../connect/connect.js";
import type { Io } from "../io.js";
import { pathFromHere, pathFromTop } from "../paths.js";
import { Checkout } from "./checkout.js";
import { keptRange, parseSpan } from "./span.js";
import { aim, type Target } from "./target.js";

/** Turns the uncommitted edit at `PATH:LINE[-LINE]` into a suggestion on the lines that it replaces. */
export async function suggest(io: Io, connection: Connection, typed: string): Promise<Target> {
  const { clone } = connection;
  const { name, lines } = parseSpan(typed);
  if (!lines) throw usageError("--suggest is about the lines that you edited. Give PATH:LINE.");
  const workTree = clone?.workTree;
  if (!workTree) throw usageError("--suggest reads your edit from a work tree. Run threedot inside one.");
  const path = pathFromTop(clone, name);
  const refuse = (why: string): ThreedotError => new ThreedotError("no-suggestion", `${typed} ${why}`);

  const { pushed, replacement } = await Checkout.use(io, connection, clone, async (checkout) => {
    const { sandbox } = checkout;
    // Against the pushed head, a checkout that is behind would suggest undoing the newer commits.
    const checkedOut = (await clone.git.text(["rev-parse", "--verify", "HEAD"])).trim();
    if ((await (await DiskLines.read(clone, workTree, sandbox)).toCommit(checkedOut, path)).filtered)
      throw refuse(
        "is stored through a filter, so its lines are not those on GitHub. Write a comment instead.",
      );
    const onDisk = await (await Snapshot.take(clone, workTree, sandbox)).reread([path], new Set());
    const { files } = await diffTrees(sandbox.git, checkedOut, onDisk, {
      detail: "hunks",
      pathspecs: narrowTo([path]),
    });
    const file = files.find((one) => one.path === path && one.status === "M");
    const content = file && (await readBlob(sandbox.git, file.newOid, LIMITS.blobBytes));
    const all = content?.toString("latin1").match(/[^\n]*\n|[^\n]+/g) ?? [];
    const edit = file && content && editAt(file.hunks.flatMap(blocksOf), lines, all.length);
    if (!edit) throw refuse("has no uncommitted edit. Change those lines, save the file, and try again.");
    const bytes = all.slice(edit.after.first - 1, edit.after.last).join("");
    if (!isUtf8(Buffer.from(bytes, "latin1")))
      throw refuse("is not in UTF-8, which is all that a suggestion can hold. Write a comment instead.");
    const kept = keptRange(await checkout.toHead(checkedOut, [path]), path, edit.before);
    if (!kept) throw refuse("edits lines that the pull request's head does not have. Check that out first.");
    return { pushed: kept, replacement: decode(bytes) };
  });

  const span = `${pathFromHere(clone, pushed.path)}:${pushed.first}-${pushed.last}`;
  const target = await aim(io, connection, span, { side: "new" }).catch((error: unknown) => {
    if (!(error instanceof ThreedotError && error.code === "outside-diff")) throw error;
    throw refuse(
      "edits lines outside the pull request's diff, or not within one hunk of it, and GitHub takes no suggestion there. Choose fewer lines, or write a comment instead.",
    );
  });
  return { ...target, suggestion: suggestionBlock(replacement) };
}

/** The wanted lines, widened to the whole of each edit that they touch, before and after those edits. */
function editAt(
  blocks: Block[],
  wanted: LineRange,
  length: number,
): { before: LineRange; after: LineRange } | undefined {
  // Removed lines have no number left, so the lines on both sides stand for them.
  const touched = blocks.filter(({ newLine, added }) =>
    added === 0
      ? newLine >= wanted.first && newLine <= wanted.last + 1
      : newLine + added > wanted.first && newLine <= wanted.last,
  );
  const [top, bottom] = [touched[0], touched.at(-1)];
  if (!top || !bottom) return undefined;
  const bottomEnd = bottom.newLine + bottom.added - 1;
  let above = Math.max(top.newLine - wanted.first, 0);
  let below = Math.max(Math.min(wanted.last, length) - bottomEnd, 0);
  const oldEnd = bottom.oldLine + bottom.removed - 1;
  // A suggestion has to replace something, so an insertion takes in a neighbour.
  if (top.oldLine - above > oldEnd + below) [above, below] = top.newLine > 1 ? [1, 0] : [0, 1];
  return {
    before: { first: top.oldLine - above, last: oldEnd + below },
    after: { first: top.newLine - above, last: bottomEnd + below },
  };
}

function suggestionBlock(replacement: string): string {
  const lines = replacement.replaceAll("\r\n", "\n").replace(/[^\n]$/, "$&\n");
  const ticks = "`".repeat(
    (lines.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3),
  );
  return `${ticks}suggestion\n${lines}${ticks}`;
}
