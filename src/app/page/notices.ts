import { createHash } from "node:crypto";
import { type Content, Html, markup } from "../../render/page/html.js";
import { HTML, type Reply } from "./visit.js";

const STYLE =
  ":root{color-scheme:light dark}" +
  "body{font:1rem/1.5 system-ui,sans-serif;max-width:36rem;margin:15vh auto;padding:0 1rem}" +
  "h1{font-size:1.5rem}button{font:inherit;padding:.4rem 1rem}";
const STYLE_HASH = `'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`;

/** A short page with no script, which says what happened and what to do next. */
export function notice(status: number, title: string, message: string, next?: Content): Reply {
  const { source } = markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${title} · threedot</title>
        <style>${new Html(STYLE)}</style>
      </head>
      <body><main><h1>${title}</h1><p>${message}</p>${next}</main></body>
    </html>`;
  return { status, type: HTML, body: source, hashes: { scripts: [], styles: [STYLE_HASH] } };
}

export const linkTo = (url: string, label: string): Html => markup`<p><a href="${url}">${label}</a></p>`;
