import { holds, listedRanges } from "../../bot/conversation/pending.js";
import { ThreedotError } from "../../errors.js";
import { diffTrees } from "../../git/diff.js";
import type { LineRange } from "../../git/patch.js";
import type { Anchor } from "../../github/conversation.js";
import { placeOf } from "../../render/threads.js";
import type { Connection } from "../connect/connect.js";
import type { Io } from "../io.js";
import { Checkout } from "./checkout.js";

/** GitHub may take a pending comment on lines outside its diff and then never show it, so they are checked first. */
export async function checkInDiff(io: Io, connection: Connection, place: Anchor): Promise<void> {
  const { path, line, startLine = line } = place;
  const ranges = await rangesOf(io, connection, place);
  if (ranges && holds(ranges, place)) return;
  const lines = placeOf({ path, line, startLine });
  const cause = ranges
    ? `${lines} is outside the pull request's diff, or not within one hunk of it. Choose lines that threedot comments --diff shows`
    : `GitHub lists no patch for ${path}, so it is not known whether ${lines} is in the diff. Run this in a clone`;
  throw new ThreedotError("outside-diff", `${cause}, or give ${path} alone to comment on the whole file.`);
}

/** GitHub's own hunks, or for a file that it lists without them, git's. */
async function rangesOf(io: Io, connection: Connection, place: Anchor): Promise<LineRange[] | undefined> {
  const { clone } = connection;
  const { path, side } = place;
  const listed = await listedRanges(connection, place);
  if (listed || !clone) return listed;
  return Checkout.use(io, connection, clone, async (checkout) => {
    const head = await checkout.head();
    const from = await checkout.mergeBase(head);
    if (!from) return undefined;
    // The whole diff is read, because a rename is found only with both of its paths.
    const { files } = await diffTrees(checkout.sandbox.git, from, head);
    return (files.find((file) => file.path === path)?.hunks ?? []).map((hunk) => {
      const [first, count] =
        side === "LEFT" ? [hunk.oldStart, hunk.oldLines] : [hunk.newStart, hunk.newLines];
      return { first, last: first + count - 1 };
    });
  });
}
