// Keeps the reader's place over a reload, and over Back. The tab's history holds it, which no browser refuses.
import { showMore } from "./context.js";
import { afterLayout, all } from "./dom.js";
import { followHash, reveal } from "./navigation.js";
import { fileAt, pathOf, type Range } from "./places.js";
import { topmost } from "./steady.js";

/** By path and line, since a push may change the order of files and every height. */
interface Place {
  version: 1;
  head: string;
  path?: string;
  /** The end of a line's id, such as `-R12`. */
  line?: string;
  /** Of that line, or else of the file, or else of the page, from the top of the window. */
  top: number;
  /** The context that was asked for in that file. */
  more: Range[];
}

const SETTLE_MS = 250;
const head = document.querySelector("main")!.dataset.head!;

function moreIn(file: HTMLElement): Range[] {
  const ranges: Range[] = [];
  for (const { dataset } of all(".more:not(.twin)", file)) {
    const [number, last] = [Number(dataset.number), ranges.at(-1)];
    if (last?.[1] === number - 1) last[1] = number;
    else ranges.push([number, number]);
  }
  return ranges;
}

function placeNow(): Place {
  const part = scrollY > 0 ? topmost() : undefined;
  const file = part?.closest<HTMLElement>(".file");
  if (!part || !file) return { version: 1, head, top: -scrollY, more: [] };
  const line = part.matches(".line")
    ? part
    : all(".line[id]:not([hidden] *, details:not([open]) *)", file).find(
        (one) => part !== file && part.compareDocumentPosition(one) & Node.DOCUMENT_POSITION_FOLLOWING,
      );
  return {
    ...{ version: 1, head, path: pathOf(file), more: moreIn(file) },
    ...(line && { line: line.id.slice(file.id.length) }),
    top: (line ?? file).getBoundingClientRect().top,
  };
}

let saving: number | undefined;
let isResuming = false;

function save(): void {
  window.clearTimeout(saving);
  if (!isResuming) history.replaceState(placeNow(), "");
}

async function resume(): Promise<void> {
  window.clearTimeout(saving);
  const place = history.state as Place | null;
  if (place?.version !== 1) return followHash();
  if (place.path === undefined) return scrollTo(0, -place.top);
  const file = fileAt(place.path);
  if (!file) return;
  if (place.head === head && place.more.length > 0 && moreIn(file).length === 0) {
    isResuming = true;
    await showMore(file, () => place.more);
    isResuming = false;
  }
  const line = place.line && document.getElementById(file.id + place.line);
  // The file may have been marked as read since.
  const target = line && !line.closest("[hidden]:not(.generated > *)") ? line : file;
  const top = target === file && place.line ? 0 : place.top;
  reveal(target);
  const scroll = (): void => scrollBy(0, target.getBoundingClientRect().top - top);
  target.scrollIntoView();
  scroll();
  afterLayout(scroll);
}

history.scrollRestoration = "manual";
addEventListener("scroll", () => {
  window.clearTimeout(saving);
  saving = window.setTimeout(save, SETTLE_MS);
});
addEventListener("beforeunload", save);
document.addEventListener("leaving", save);
addEventListener("popstate", () => void resume());
void resume();
