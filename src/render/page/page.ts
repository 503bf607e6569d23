import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { LocalAnalysis, ToldNeighbours } from "../../report/model.js";
import type { ShownThread } from "../threads.js";
import { visibleLine } from "../visible.js";
import { type BodyOptions, renderBody } from "./body.js";
import { controlsHtml } from "./controls.js";
import { type Discussion, discussionHtml } from "./discussion.js";
import { type Content, Html, markup, webLink } from "./html.js";
import { neighboursHtml } from "./neighbours.js";
import { fillSlots } from "./slots.js";
import { CODE_STYLE } from "./style-code.js";
import { CONVERSATION_STYLE } from "./style-conversation.js";
import { FRAME_STYLE } from "./style-frame.js";

export { type BodyOptions, renderBody };

/** All that depends on the person or on people's words, and so has no place in a cached body. */
export interface PageParts {
  title: string;
  /** Where the title leads. */
  url?: string | undefined;
  /** Of a page that the App serves: the pull request's path, and the value that a write must carry. */
  hosted?: { path: string; csrf: string } | undefined;
  /** At the end of the top bar. */
  bar?: Content;
  /** Right under the title. */
  offer?: Content;
  /** In the overview. They change while the body stays. */
  beside?: ToldNeighbours | undefined;
  /** After the overview. */
  description?: Content;
  /** The script moves each `.thread` to the place in its `data-path`, `data-side` and `data-line`. */
  threads?: Content;
  /** After the last file. */
  end?: Content;
}

const STYLE = [FRAME_STYLE, CODE_STYLE, CONVERSATION_STYLE].join("");

let script: string | undefined;
const pageScript = (): string =>
  (script ??= readFileSync(createRequire(import.meta.url).resolve("#page-script"), "utf8"));

/** A browser hashes a script after it has turned every line end into a line feed. */
const hashOf = (source: string): string =>
  createHash("sha256").update(source.replaceAll("\r\n", "\n")).digest("base64");

/** What a policy must allow for the page to work. */
export const pageHashes = (): { scripts: string[]; styles: string[] } => ({
  scripts: [`'sha256-${hashOf(pageScript())}'`],
  styles: [`'sha256-${hashOf(STYLE)}'`],
});

/** The page runs only its own script. It can load nothing, unless from the App that serves it. */
export function pagePolicy({ isHosted }: { isHosted: boolean }): string {
  const { scripts, styles } = pageHashes();
  return [
    "default-src 'none'",
    `script-src ${scripts.join(" ")}`,
    `style-src ${styles.join(" ")}`,
    ...(isHosted ? ["connect-src 'self'", "form-action 'self'"] : ["form-action 'none'"]),
    "base-uri 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
}

/** The whole page, around what `renderBody` gave. This is quick, and is done for each request. */
export function fillPage(body: string, parts: PageParts): string {
  const { hosted, offer, description, threads, end } = parts;
  const title = visibleLine(parts.title);
  const heading = markup`<h1>${webLink(parts.url, title)}</h1>${offer}`;
  return markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${pagePolicy({ isHosted: Boolean(hosted) })}">
        <meta http-equiv="x-dns-prefetch-control" content="off">
        <meta name="referrer" content="same-origin">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${title} · threedot</title>
        <style>${new Html(STYLE)}</style>
      </head>
      <body${hosted && markup` data-hosted-at="${hosted.path}" data-csrf="${hosted.csrf}"`}>
        ${controlsHtml(title, parts.bar, Boolean(hosted))}
        ${fillSlots(body, { heading, neighbours: neighboursHtml(parts.beside), description, threads, end })}
        <script type="module">${new Html(pageScript())}</script>
      </body>
    </html>`.source;
}

/** The reading view as one file. */
export async function renderPage(
  analysis: LocalAnalysis,
  threads: ShownThread[] = [],
  { discussion, ...options }: BodyOptions & { discussion?: Discussion | undefined } = {},
): Promise<string> {
  const { title = analysis.head.name, url, beside } = analysis;
  const said = discussionHtml(discussion, threads, { canWrite: false });
  return fillPage(await renderBody(analysis, options), { title, url, beside, ...said });
}
