import type { MadePage } from "../../bot/page/made.js";
import { unpackPage } from "../../bot/page/packed.js";
import { markup } from "../../render/page/html.js";
import { fillPage, pageHashes } from "../../render/page/page.js";
import { started } from "../../started.js";
import { conversationParts } from "./conversation.js";
import { PageMaker } from "./maker.js";
import { progressReply } from "./progress.js";
import type { PageParts } from "./parts.js";
import { offerHtml, type Versions, versionsOf } from "./since.js";
import { HTML, redirect, type Reply, type Route, type Visit } from "./visit.js";
import { hasMoved, type Tips, tipsOf, unlessUnanswered } from "./work.js";

/** Well within the time that a proxy allows an answer. */
const WAIT_MS = 10_000;
/** Each holds one of the requests that the router lets run at once. */
const MOST_WAITING = 32;

/** `GET [?since=last|SHA]`. With `wait`, as the progress page asks, it leads to the page as soon as there is one. */
export function pageRoute(parts: PageParts): Route["answer"] {
  const maker = new PageMaker(parts);
  let waiting = 0;
  return async (visit) => {
    const { installation, pull, query, pageUrl } = visit;
    const conversation = query.has("wait")
      ? undefined
      : started(conversationParts(visit, parts.installations));
    const [versions, tips] = await Promise.all([versionsOf(visit), tipsOf(visit).catch(unlessUnanswered)]);
    const key = { installation, pull, since: versions.since };
    const asked = query.has("since") ? `since=${encodeURIComponent(query.get("since")!)}` : "";
    const progress = (): Reply => progressReply(pull, `${pageUrl}?${asked && `${asked}&`}wait`);
    if (conversation) {
      const page = await maker.find(key, tips);
      return page ? pageReply(visit, page, await conversation, versions, tips) : progress();
    }

    // The page's own address tells of a failure too, so that a reload there tries again.
    const isOver = (): Promise<boolean> => maker.find(key, tips).then(Boolean, () => true);
    if (!(await isOver())) {
      if (waiting >= MOST_WAITING) return progress();
      waiting++;
      await maker.wait(key, WAIT_MS).finally(() => waiting--);
      if (!(await isOver())) return { ...progress(), uncounted: true };
    }
    return redirect(pageUrl + (asked && `?${asked}`));
  };
}

async function pageReply(
  visit: Visit,
  page: MadePage,
  conversation: Awaited<ReturnType<typeof conversationParts>>,
  versions: Versions,
  tips: Tips | undefined,
): Promise<Reply> {
  const { person, pull, baseUrl, pageUrl, csrf, acceptsGzip: gzip } = visit;
  const isBehind = pull.open && hasMoved(page, tips);
  const offer = [
    offerHtml(visit, versions),
    isBehind &&
      markup`<p class="quiet" id="base-moved">The base has moved since this page was made, so its warnings may be out of date. Reload in a moment.</p>`,
  ];
  const hosted = { path: new URL(pageUrl).pathname, csrf };
  const end = markup`<p class="quiet">Signed in as ${person.login}. <a href="${baseUrl}/auth/sign-out">Sign out</a></p>`;
  const fill = (body: string): string => fillPage(body, { ...conversation, hosted, offer, end });
  return {
    status: 200,
    type: HTML,
    body: await unpackPage(page.body, fill, { gzip, secret: csrf }),
    headers: { vary: "accept-encoding", ...(gzip && { "content-encoding": "gzip" }) },
    hashes: pageHashes(),
  };
}
