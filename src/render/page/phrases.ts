import { type Phrase, type Place, placeLabel, short } from "../../phrase.js";
import { visibleLine } from "../visible.js";
import type { Contents } from "./contents.js";
import { inOrder } from "./direction.js";
import { type Content, markup } from "./html.js";

const linesLabel = ({ side, line, lastLine = line }: Place): string =>
  `${side === "old" ? "old " : ""}${lastLine > line ? `lines ${line}–${lastLine}` : `line ${line}`}`;

/** With `contents`, a place that is on the page is a link to it. One in the file `here` needs no path. */
export function phraseHtml(phrase: Phrase, contents?: Contents, here?: string): Content {
  return phrase.map((part) => {
    if (typeof part === "string") return part;
    if ("pull" in part) return `#${part.pull}`;
    if ("commit" in part) return markup`<code>${short(part.commit)}</code>`;
    if ("code" in part) return markup`<code>${inOrder(visibleLine(part.code))}</code>`;
    const label =
      part.place.path === here && !part.place.commit
        ? linesLabel(part.place)
        : markup`<code>${inOrder(visibleLine(placeLabel(part.place)))}</code>`;
    const id = contents?.idOf(part.place);
    return id ? markup`<a href="#${id}">${label}</a>` : label;
  });
}

/** A long path wraps after a slash, and not within a name or a line's number. */
export const wrappingPath = (path: string): Content =>
  visibleLine(path)
    .split(/(?<=\/)/)
    .map((part) => markup`${inOrder(part)}${part.endsWith("/") && markup`<wbr>`}`);

/** A path whose folders are quieter than its name. */
export function pathHtml(path: string): Content {
  const cut = path.lastIndexOf("/") + 1;
  return markup`<span class="quiet">${wrappingPath(path.slice(0, cut))}</span>${inOrder(visibleLine(path.slice(cut)))}`;
}
