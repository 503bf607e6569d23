import { ThreedotError } from "../../errors.js";
import type { Anchor } from "../../github/conversation.js";
import { getPull } from "../../github/pulls.js";
import type { Connection } from "../connect/connect.js";
import type { Io } from "../io.js";
import { Checkout } from "./checkout.js";
import { checkInDiff } from "./in-diff.js";
import { keptRange } from "./span.js";
import type { Target } from "./target.js";

/** GitHub counts a pending comment's lines at the newest head, and a push may have come while it was written. */
export async function onNewestHead(io: Io, earlier: Connection, target: Target): Promise<Target> {
  const connection = { ...earlier, pull: await getPull(earlier.client, earlier.pull) };
  const { clone, pull } = connection;
  const { commit, place } = target;
  if (!("line" in place)) return { commit: pull.headOid, place };
  const now =
    commit === pull.headOid
      ? place
      : clone && (await Checkout.use(io, connection, clone, (checkout) => follow(checkout, commit, place)));
  if (now) {
    await checkInDiff(io, connection, now);
    return { commit: pull.headOid, place: now };
  }
  throw new ThreedotError(
    "head-moved",
    "The pull request has a newer head, in which those lines are changed or cannot be followed, and a pending comment can go only on the newest. Read the diff again, and choose lines in it.",
  );
}

async function follow(checkout: Checkout, commit: string, place: Anchor): Promise<Anchor | undefined> {
  const { path, side, line, startLine = line } = place;
  if ((await checkout.obtain([commit])).length === 0) return undefined;
  if (side === "LEFT") {
    const [then, now] = [await checkout.mergeBase(commit), await checkout.mergeBase(await checkout.head())];
    return then && then === now ? place : undefined;
  }
  const kept = keptRange(await checkout.toHead(commit, [path]), path, { first: startLine, last: line });
  return kept && { path: kept.path, side, startLine: kept.first, line: kept.last };
}
