import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { originalPath } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import type { LocalAnalysis } from "../../report/model.js";
import type { ShownThread } from "../threads.js";
import { coloursOf } from "./colours.js";
import { contentsOf, PAGE_LIMITS } from "./contents.js";
import { controlsHtml } from "./controls.js";
import { fileHtml, groupHtml } from "./file.js";
import { Html, markup } from "./html.js";
import { highlighterFor } from "./languages.js";
import { outlineHtml } from "./outline.js";
import { overviewHtml, titleOf } from "./overview.js";
import { CODE_STYLE } from "./style-code.js";
import { FRAME_STYLE } from "./style-frame.js";
import { threadHtml } from "./threads.js";

/** Each goes into the page as it was compiled, so none may import anything. */
const SCRIPTS = ["views", "navigation", "controls"];

/** At each frame the browser looks at every shelf, but only at the files of those in view. */
const SHELF_FILES = 16;
const HEADING_ROWS = 3;

// This path leads to the compiled script from src/ too.
const readScript = (name: string): Promise<string> =>
  readFile(new URL(`../../../dist/render/page/browser/${name}.js`, import.meta.url), "utf8");

/** A browser hashes a script after it has turned every line end into a line feed. */
const allow = (source: string): string =>
  `'sha256-${createHash("sha256").update(source.replaceAll("\r\n", "\n")).digest("base64")}'`;

/** The reading view as one page, which runs only its own script and can load nothing. */
export async function renderPage(
  analysis: LocalAnalysis,
  threads: ShownThread[] = [],
  limits = PAGE_LIMITS,
): Promise<string> {
  const contents = contentsOf(analysis, threads, limits);
  const { files, groups, otherThreads } = contents;
  const drawn = files.filter(({ lines }) => lines.length > 0);
  const highlighter = await highlighterFor(drawn.flatMap(({ file }) => [file.path, originalPath(file)]));
  const colours = new Map(drawn.map((shown) => [shown, coloursOf(shown.file, highlighter)]));
  const shelves = [...groupBy([...files.entries()], ([at]) => Math.floor(at / SHELF_FILES)).values()].map(
    (shelf) => {
      const rows = shelf.reduce((sum, [, { items }]) => sum + HEADING_ROWS + items.length, 0);
      const drawings = shelf.map(([, shown]) => fileHtml(shown, colours.get(shown) ?? (() => []), contents));
      return markup`<div class="shelf" data-rows="${rows}">${drawings}</div>`;
    },
  );
  const scripts = await Promise.all(SCRIPTS.map(readScript));
  const style = FRAME_STYLE + CODE_STYLE;
  const policy = [
    "default-src 'none'",
    `script-src ${scripts.map(allow).join(" ")}`,
    `style-src ${allow(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return markup`
    <!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
        <meta http-equiv="x-dns-prefetch-control" content="off">
        <meta name="referrer" content="no-referrer">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${titleOf(analysis)} · threedot</title>
        <style>${new Html(style)}</style>
      </head>
      <body>
        ${controlsHtml(titleOf(analysis))}
        ${outlineHtml(contents)}
        <main>
          ${overviewHtml(analysis, contents)}
          ${groups.map((group) => groupHtml(group, colours, contents))}
          ${shelves}
          ${
            otherThreads.length > 0 &&
            markup`<article><h2>Threads on other files</h2>${otherThreads.map(threadHtml)}</article>`
          }
        </main>
        ${scripts.map((script) => markup`<script type="module">${new Html(script)}</script>`)}
      </body>
    </html>`.source;
}
