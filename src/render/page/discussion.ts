import { count } from "../../phrase.js";
import type { ShownComment, ShownThread } from "../threads.js";
import { visibleLine } from "../visible.js";
import { type Content, type Html, markup } from "./html.js";
import { badge, boundedProse, commentHtml, threadHtml } from "./threads.js";

/** What people have said about a pull request, apart from its threads. */
export interface Discussion {
  author: string;
  description: string;
  reviews: ShownComment[];
  comments: ShownComment[];
}

/** A longer description starts folded, so that the code is not screens away. */
const OPEN_UP_TO = { lines: 30, characters: 2_500 };

/** As on GitHub, a person's newest verdict stands, and a mere comment does not replace it. */
function standingVerdicts(reviews: ShownComment[]): Content {
  const decided = reviews.filter(({ verdict }) => verdict !== "commented");
  return [...new Map(decided.map(({ author, verdict }) => [author, verdict]))].map(
    ([author, verdict]) =>
      verdict && verdict !== "dismissed" && markup` · <b>${visibleLine(author)}</b>${badge(verdict)}`,
  );
}

export function discussionHtml(
  discussion: Discussion | undefined,
  threads: ShownThread[],
  { canWrite }: { canWrite: boolean },
): { description: Content; threads: Html } {
  const prose = boundedProse();
  const { author = "", description = "", reviews = [], comments = [] } = discussion ?? {};
  const words = description.replace(/<!--[^]*?(?:-->|$)/g, "").trim();
  const isShort = words.length <= OPEN_UP_TO.characters && words.split(/\n+/).length <= OPEN_UP_TO.lines;
  const described =
    words !== "" &&
    markup`
      <details id="description"${isShort && " open"}>
        <summary>Description by <b>${visibleLine(author)}</b></summary>${prose(description)}
      </details>`;
  const drawn = markup`${threads.map((thread) => threadHtml(thread, prose, canWrite))}`;
  const list = (id: string, noun: string, some: ShownComment[]): Content =>
    some.length > 0 &&
    markup`
      <details id="${id}">
        <summary>${count(some.length, noun)}${standingVerdicts(some)}</summary>${some.map((one) => commentHtml(one, prose))}
      </details>`;
  return {
    threads: drawn,
    description:
      discussion &&
      markup`
        <section id="discussion" aria-label="Description and conversation">
          ${described}${list("reviews", "review", reviews)}${list("comments", "general comment", comments)}
        </section>`,
  };
}
