import { text } from "node:stream/consumers";
import { ThreedotError } from "../../errors.js";
import { adoptAttributes } from "../../git/attributes.js";
import { diffTrees, printDiff } from "../../git/diff.js";
import { endsOfDiff } from "../../git/diff-ends.js";
import type { Traced } from "../../git/line-trace.js";
import type { Pull } from "../../github/pulls.js";
import type { Thread } from "../../github/threads.js";
import type { Palette } from "../../render/palette.js";
import { type DiffRow, threadedDiff } from "../../render/threaded-diff.js";
import type { Placement, ShownThread } from "../../render/threads.js";
import { type Io, tell } from "../io.js";
import type { Checkout } from "./checkout.js";
import { placeThreads } from "./placement.js";

interface Request {
  pull: Pull;
  threads: Thread[];
  /** The threads to show; one that has no place in `places` stays where GitHub has it. */
  shownAt: (places: Map<Thread, Placement>) => ShownThread[];
  paint: Palette;
  width: number;
}

/** The patch from the merge base to the pushed head, with the threads in it. */
export async function pullDiff(io: Io, checkout: Checkout, request: Request): Promise<DiffRow[]> {
  const { pull, threads, shownAt, paint, width } = request;
  const { sandbox } = checkout;
  const head = await checkout.head();
  const base = await checkout.baseTip();
  if (!base) {
    throw new ThreedotError(
      "unknown-revision",
      `The base branch ${pull.baseBranch} is not in this clone and could not be fetched. Fetch it with git.`,
    );
  }
  const tips = [
    { name: pull.baseBranch, oid: base },
    { name: pull.headBranch, oid: head },
  ].map((tip) => ({ ...tip, type: "commit", size: 0 }));
  const { ends, caveat } = await endsOfDiff(sandbox, tips, false);
  if (caveat) tell(io, `warning: ${caveat}`);
  // The old side's lines are not the head's, so GitHub's numbers for them are used as they are.
  const onNewSide = threads.filter(({ side }) => side === "RIGHT");
  const places = await placeThreads(checkout, onNewSide, checkout.toHead);
  await adoptAttributes(sandbox, (await checkout.trunkTip()) ?? base);
  const [patch, { files }] = await Promise.all([
    text(printDiff(sandbox.git, ends, {})),
    diffTrees(sandbox.git, ...ends, { detail: "names" }),
  ]);
  return threadedDiff(patch, files, shownAt(places), paint, width);
}

/** Tells an editor where each row is in the work tree. */
export async function withJumps(
  checkout: Checkout,
  rows: DiffRow[],
): Promise<(DiffRow & { jump: Traced })[]> {
  const trace = await checkout.toWorkTree(await checkout.head(), [...new Set(rows.map(({ path }) => path))]);
  return rows.map((row) => ({ ...row, jump: trace(row.path, row.near) }));
}
