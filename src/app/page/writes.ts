import { z } from "zod";
import { checkedBody } from "../../bot/conversation/body.js";
import { asStored } from "../../bot/conversation/once.js";
import { addPending, holds, listedRanges } from "../../bot/conversation/pending.js";
import { standingOn, submitReview } from "../../bot/conversation/verdict.js";
import type { Anchor } from "../../github/conversation.js";
import { deletePendingComment, editPendingComment } from "../../github/pending-comments.js";
import { getPull, type Pull } from "../../github/pulls.js";
import { threadStates } from "../../github/thread-states.js";
import { type Thread, type ThreadComment, Threads } from "../../github/threads.js";
import type { NewComment, NewVerdict, Seen, Submitted } from "../../render/page/exchange.js";
import { answerState } from "./conversation.js";
import { Turns } from "./turns.js";
import { json, Refusal, type Route, type Visit } from "./visit.js";
import { inPlainWords, refusal } from "./write-refusals.js";

const line = z.int32().positive();
const id = z.int().positive();
const TEXT = z.object({ text: z.string() });
const SEEN = TEXT.extend({ head: z.string(), base: z.string() });
const COMMENT: z.ZodType<NewComment> = SEEN.extend({
  path: z.string().min(1),
  lines: z
    .object({ side: z.enum(["old", "new"]), first: line, last: line })
    .refine(({ first, last }) => first <= last, "The first line is after the last")
    .optional(),
});
const REPLY = TEXT.extend({ thread: id });
const VERDICT: z.ZodType<NewVerdict> = SEEN.extend({
  verdict: z.enum(["COMMENT", "APPROVE", "REQUEST_CHANGES"]),
  finishes: id.optional(),
});

function read<Body extends { text: string }>(schema: z.ZodType<Body>, { body }: Visit): Body {
  const { data, error } = schema.safeParse(body);
  if (!error) return { ...data, text: checkedBody(data.text) };
  const [{ path, message }] = error.issues as [z.core.$ZodIssue];
  throw new Refusal(400, "bad-request", `The request's ${path.join(".") || "body"} is wrong. ${message}.`);
}

function readSaid<Body extends { text: string }>(schema: z.ZodType<Body>, visit: Visit): Body {
  const body = read(schema, visit);
  if (body.text === "") throw refusal("empty");
  return body;
}

/** Another base gives another diff, as another head does. */
const isAsSeen = (pull: Pull, { head, base }: Seen): boolean =>
  pull.headOid === head && pull.baseBranch === base;
const threadsOf = ({ client, pull }: Visit): Promise<Thread[]> => new Threads(client, pull).list();

/** The same words in the same place of the pending review are a request that was sent again. */
const repeats = ({ pendingId, body }: ThreadComment, text: string): boolean =>
  pendingId !== undefined && asStored(body) === asStored(text);

function isAt({ path, side, current, original }: Thread, place: Anchor | { path: string }): boolean {
  if (path !== place.path) return false;
  if (!("line" in place)) return original.line === undefined;
  const isSame = (at?: Thread["original"]): boolean =>
    at?.line === place.line && at.startLine === place.startLine;
  return side === place.side && (isSame(current) || isSame(original));
}

async function comment(visit: Visit): Promise<object> {
  const { client, pull } = visit;
  const { path, lines, text, ...seen } = readSaid(COMMENT, visit);
  const anchor: Anchor | undefined = lines && {
    path,
    side: lines.side === "old" ? "LEFT" : "RIGHT",
    startLine: lines.first,
    line: lines.last,
  };
  const place = anchor ?? { path };
  const earlier = (await threadsOf(visit)).find((one) => isAt(one, place) && repeats(one.comments[0], text));
  if (earlier) return { id: earlier.comments[0].id };
  if (!isAsSeen(pull, seen)) throw refusal("head-moved");
  // With no patch to go by, as for a very large diff, GitHub has the last word.
  const ranges = anchor && (await listedRanges(visit, anchor));
  if (ranges && !holds(ranges, anchor)) throw refusal("outside-diff");

  const added = await addPending(visit, text, async (comments) => {
    const created = await comments.start(place, text);
    if (!created) throw refusal(anchor ? "outside-diff" : "outside-pull");
    return created;
  });
  // GitHub counts the lines at whatever head it has by now, and cannot be told which one was meant.
  if (!isAsSeen(await getPull(client, pull), seen)) {
    await deletePendingComment(client, await pendingIdOf(visit, added.id));
    throw refusal("head-moved");
  }
  return { id: added.id };
}

async function reply(visit: Visit): Promise<object> {
  const { thread: first, text } = readSaid(REPLY, visit);
  const [threads, states] = await Promise.all([threadsOf(visit), threadStates(visit.client, visit.pull)]);
  const thread = threads.find(({ comments }) => comments[0].id === first);
  const state = states.get(first);
  if (!thread || !state) throw refusal("gone");
  const earlier = thread.comments.slice(1).find((one) => repeats(one, text));
  return { id: (earlier ?? (await addPending(visit, text, (comments) => comments.reply(state, text)))).id };
}

/** Looks only in this person's pending review of this pull request, so no other comment can be touched. */
async function pendingIdOf(visit: Visit, wanted = Number(visit.params.id)): Promise<string> {
  const comments = (await threadsOf(visit)).flatMap((thread) => thread.comments);
  const pendingId = comments.find((one) => one.id === wanted)?.pendingId;
  if (pendingId === undefined) throw refusal("gone");
  return pendingId;
}

async function edit(visit: Visit): Promise<object> {
  const { text } = readSaid(TEXT, visit);
  await editPendingComment(visit.client, await pendingIdOf(visit), text);
  return { id: Number(visit.params.id) };
}

async function remove(visit: Visit): Promise<object> {
  await deletePendingComment(visit.client, await pendingIdOf(visit));
  return {};
}

async function submit(visit: Visit): Promise<Submitted> {
  const { pull, person } = visit;
  const { verdict, text, finishes, ...seen } = read(VERDICT, visit);
  if (verdict !== "COMMENT" && pull.author === person.login) throw refusal("own-pull");
  if (verdict !== "COMMENT" && !pull.open) throw refusal("closed");
  if (!isAsSeen(pull, seen)) throw refusal("head-moved");
  if (verdict !== "APPROVE" && text === "") {
    const { all, pending, comments } = await standingOn(visit);
    const isRetry = all.some((one) => one.id === finishes && one.submitted);
    if (comments === 0 && !pending?.body && !isRetry) throw refusal("empty");
  }
  const { review } = await submitReview(visit, { verdict, text, read: seen.head, finishes });
  return { url: review.url, commit: review.commit };
}

/** The conversation's routes. */
export function conversationRoutes(): Route[] {
  // One person's writes to one pull request take turns, so that the second of two alike finds the first.
  const turns = new Turns();
  const write = (method: Route["method"], path: string, act: (visit: Visit) => Promise<object>): Route => ({
    method,
    path,
    async answer(visit) {
      const { person, pull } = visit;
      if (pull.repository.archived) throw refusal("archived");
      const key = `${person.id} ${pull.repository.id} ${pull.number}`;
      return json(await turns.take(key, () => act(visit)).catch(inPlainWords));
    },
  });
  return [
    { method: "GET", path: "/state", answer: (visit) => answerState(visit).catch(inPlainWords) },
    write("POST", "/comments", comment),
    write("PATCH", "/comments/:id", edit),
    write("DELETE", "/comments/:id", remove),
    write("POST", "/replies", reply),
    write("POST", "/review", submit),
  ];
}
