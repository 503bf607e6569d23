import { originalPath } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import type { LocalAnalysis } from "../../report/model.js";
import { carriedContext } from "./carried.js";
import { coloursOf } from "./colours.js";
import { contentsOf, PAGE_LIMITS } from "./contents.js";
import { fileHtml } from "./file.js";
import { markup } from "./html.js";
import { groupHtml } from "./items.js";
import { highlighterFor } from "./languages.js";
import { outlineHtml } from "./outline.js";
import { overviewHtml } from "./overview.js";
import { slot } from "./slots.js";

export interface BodyOptions {
  limits?: typeof PAGE_LIMITS;
}

/** At each frame the browser looks at every shelf, but only at the files of those in view. */
const SHELF_FILES = 16;
const HEADING_ROWS = 3;

/** The part of the page that depends only on the analysis. `fillPage` makes a page of it. */
export async function renderBody(analysis: LocalAnalysis, options: BodyOptions = {}): Promise<string> {
  const contents = contentsOf(analysis, options.limits ?? PAGE_LIMITS, analysis.since?.wholeChange);
  const { files, groups } = contents;
  const drawn = files.filter(({ lines }) => lines.length > 0);
  const highlighter = await highlighterFor(drawn.flatMap(({ file }) => [file.path, originalPath(file)]));
  const colours = new Map(drawn.map((shown) => [shown, coloursOf(shown.file, highlighter)]));
  const carried = analysis.contents && carriedContext(contents, analysis.contents, highlighter);
  const shelves = [...groupBy([...files.entries()], ([at]) => Math.floor(at / SHELF_FILES)).values()].map(
    (shelf) => {
      const rows = shelf.reduce(
        (sum, [, { file, items }]) => sum + HEADING_ROWS + (file.generated ? 0 : items.length),
        0,
      );
      const drawings = shelf.map(([, shown]) =>
        fileHtml(shown, colours.get(shown) ?? (() => []), contents, carried?.get(shown)),
      );
      return markup`<div class="shelf" data-rows="${rows}">${drawings}</div>`;
    },
  );
  return markup`
    ${outlineHtml(contents)}
    <main data-head="${analysis.head.oid}"${analysis.since && markup` data-since="${analysis.since.old.oid}"`}>
      ${overviewHtml(analysis, contents)}
      ${slot("description")}
      ${groups.map((group) => groupHtml(group, colours, contents))}
      ${shelves}
      <article id="threads"><h2>Threads on other files</h2>${slot("threads")}</article>
      ${slot("end")}
    </main>`.source;
}
