import { createHash } from "node:crypto";
import type { Pull } from "../../github/pulls.js";
import { Html, markup, webLink } from "../../render/page/html.js";
import { visibleLine } from "../../render/visible.js";
import { HTML, type Reply } from "./visit.js";

const STYLE = `
:root { color-scheme: light dark }
body { max-width: 36rem; margin: 20vh auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 1.25rem }
progress { display: block; width: 100%; margin-top: 0.5rem }
@media (prefers-reduced-motion) { progress { display: none } }`;
const STYLE_HASH = `'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`;

/** It goes on to `waitUrl`, which answers only when there is news, and stays in view until then. It needs no script. */
export function progressReply({ title, url }: Pull, waitUrl: string): Reply {
  const page = markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="refresh" content="1; url=${waitUrl}">
        <title>Making the page · ${visibleLine(title)} · threedot</title>
        <style>${new Html(STYLE)}</style>
      </head>
      <body>
        <main>
          <h1><bdi>${visibleLine(title)}</bdi></h1>
          <p role="status">threedot is working out what needs reading. The page opens by itself when it is ready.</p>
          <progress aria-label="Making the page"></progress>
          <p>The first one in a large repository can take minutes. ${webLink(url, "Read it on GitHub")}</p>
        </main>
      </body>
    </html>`;
  const hashes = { scripts: [], styles: [STYLE_HASH] };
  return { status: 202, type: HTML, body: page.source, headers: { "retry-after": "1" }, hashes };
}
