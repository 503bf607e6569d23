import { count } from "../../phrase.js";
import { marksOf, placeOf, type ShownThread } from "../threads.js";
import { visibleLine } from "../visible.js";
import { exactly, type Html, markup, webLink } from "./html.js";

/** Comments are shown as they were typed: Markdown could bring in pictures, and links in disguise. */
export function threadHtml(thread: ShownThread): Html {
  const comments = thread.comments.map(
    ({ author, createdAt, text, url }) => markup`
      <p><b>${visibleLine(author)}</b> ${webLink(url, createdAt?.slice(0, 10) ?? "on GitHub")}</p>
      <p class="said">${text.trim()}</p>`,
  );
  return markup`
    <details class="thread"${!thread.resolved && " open"} data-path="${exactly(thread.path)}" data-side="${thread.side}"
      ${!thread.outdated && thread.line !== null && markup` data-line="${thread.line}"`}>
      <summary>${count(comments.length, "comment")} on ${visibleLine(placeOf(thread))} ${marksOf(thread)}</summary>
      ${comments}
    </details>`;
}
