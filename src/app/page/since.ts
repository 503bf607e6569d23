import { Conversation, type Review } from "../../github/conversation.js";
import { listCommitIds } from "../../github/pulls.js";
import { short } from "../../phrase.js";
import { type Content, markup } from "../../render/page/html.js";
import { Refusal, type Visit } from "./visit.js";
import { unlessUnanswered } from "./work.js";

/** Which changes a request asks for, and which the person has seen. */
export interface Versions {
  /** Undefined for the whole change. */
  since: string | undefined;
  lastReviewed: string | undefined;
}

export async function versionsOf(visit: Visit): Promise<Versions> {
  const { client, pull, person, query } = visit;
  const reviews = await new Conversation(client, pull).reviews().catch((error: unknown) => {
    // The whole change can be read without the offer.
    if (query.has("since")) throw error;
    return unlessUnanswered(error) ?? [];
  });
  const own = reviews.findLast(
    ({ author, submitted, commit }) => submitted && commit && author === person.login,
  );
  const lastReviewed = own?.commit ?? undefined;
  const asked = query.get("since");
  const since =
    asked === null ? undefined : asked === "last" ? lastReviewed : await commitOf(visit, asked, reviews);
  return { since: since === pull.headOid ? undefined : since, lastReviewed };
}

/** The cache holds every branch, and GitHub serves any fork's commit by its id, so only GitHub's lists are believed. */
async function commitOf({ client, pull }: Visit, asked: string, reviews: Review[]): Promise<string> {
  if (!/^[0-9a-f]{7,40}$/i.test(asked))
    throw new Refusal(400, "usage", "Write since=last, or give at least seven digits of a commit's id.");
  const among = (oids: (string | null)[]): string | undefined =>
    oids.find((oid) => oid?.startsWith(asked.toLowerCase())) ?? undefined;
  const found =
    among([pull.headOid, ...reviews.map(({ commit }) => commit)]) ?? among(await listCommitIds(client, pull));
  if (found) return found;
  throw new Refusal(
    404,
    "not-found",
    "That is neither one of this pull request's commits nor one that was reviewed in it. Take since out of the address to read the whole change.",
  );
}

/** The first thing under the title: the way to what is new, or back to all of it. */
export function offerHtml({ pageUrl, pull, query }: Visit, { since, lastReviewed }: Versions): Content {
  const offer = (label: string, text: Content): Content =>
    markup`<div class="alert notice" id="since"><p><b>${label}</b> ${text}</p></div>`;
  if (since) {
    const label = since === lastReviewed ? "Since your last review" : `Since ${short(since)}`;
    return offer(label, markup`This is only a part. <a href="${pageUrl}">Read the whole change</a>`);
  }
  if (lastReviewed && lastReviewed !== pull.headOid) {
    // By its id, so that the address shows the same to a colleague, and after the next review.
    return markup`
      <div class="alert notice" id="since">
        <p><a href="${pageUrl}?since=${lastReviewed}"><b>Since your last review</b></a>
        ${` Read only what the author has changed since ${short(lastReviewed)}.`}</p>
      </div>`;
  }
  if (!query.has("since")) return undefined;
  const isFirst = query.get("since") === "last" && !lastReviewed;
  return offer(
    "The whole change",
    isFirst ? "You have not reviewed it yet." : "Nothing has been pushed since.",
  );
}
