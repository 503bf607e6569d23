// Going from place to place.
import { afterLayout, all, follows, onAction, say } from "./dom.js";
import { files, placeOf } from "./places.js";
import { TOP_EDGE, topmost } from "./steady.js";

const main = document.querySelector("main")!;
// To search a large page at each key press would be slow, and these parts never change.
const [shelves, hunks, jumps] = [all(".shelf"), all(".hunk"), all<HTMLAnchorElement>(".jump")];
const findings = all(".finding, .alert:not(.notice, .pointer)");
const isShown = (part: Element): boolean => !part.closest("[hidden]");

/** A closed file is still searched by the browser's find. */
export function expand(file: Element, isOpen: boolean): void {
  file.querySelector(".toggle")?.setAttribute("aria-expanded", String(isOpen));
  const body = file.querySelector(".body");
  if (isOpen) body?.removeAttribute("hidden");
  else body?.setAttribute("hidden", "until-found");
}

/** Opens all that hides a part. */
export function reveal(target: Element): void {
  if (target.closest(".body")) expand(target.closest(".file")!, true);
  for (let fold = target.closest("details"); fold; fold = fold.parentElement!.closest("details"))
    fold.open = true;
  target.dispatchEvent(new Event("reveal", { bubbles: true }));
}

export function goTo(target: HTMLElement): void {
  reveal(target);
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
  pointed = undefined;
  const scroll = (): void => {
    target.scrollIntoView({ block: target.matches(".line, .note") ? "center" : "start" });
    // On a phone, a long path makes the sticky heading taller than the room that is left for it.
    const heading = target.closest(".body")?.previousElementSibling?.getBoundingClientRect();
    if (heading) scrollBy(0, Math.min(target.getBoundingClientRect().top - heading.bottom, 0));
  };
  scroll();
  afterLayout(() => document.activeElement === target && scroll());
}

/** A click on a line does not give it the focus, but does say where the reader is. */
let pointed: Element | undefined;
main.addEventListener("focusin", () => (pointed = undefined));

/** Where the reader is: at the focus or the last click if that is in view, and else at the top of the window. */
export function here(): Element {
  const focus = pointed ?? document.activeElement;
  if (focus && main.contains(focus) && !focus.closest("[hidden]")) {
    const { top, bottom } = focus.getBoundingClientRect();
    // A file's heading sticks, so it is in view wherever the reader is in the file.
    const start = focus.closest(".file > header") ? focus.closest(".file")! : focus;
    const isLeft = start.matches(".file, #overview") && start.getBoundingClientRect().top < 0;
    if (bottom > 0 && top < innerHeight && !isLeft) return focus;
  }
  return scrollY === 0 ? main : (topmost() ?? files.at(-1) ?? main);
}

/** The first file that can be seen and is wanted. */
export function fileInView(isWanted: (file: HTMLElement) => boolean = () => true): HTMLElement | undefined {
  const isSeen = (part: Element): boolean => {
    const { top, bottom } = part.getBoundingClientRect();
    return bottom > TOP_EDGE && top < innerHeight;
  };
  return shelves
    .filter(isSeen)
    .flatMap((shelf) => all(".file", shelf))
    .find((file) => isSeen(file) && isWanted(file));
}

/** Closing a file from its sticky heading would otherwise leave the window far below it. */
export function keepInView(file: Element): void {
  if (file.getBoundingClientRect().top < 0) file.scrollIntoView();
}

const STOPS = {
  hunk: () => hunks.filter(isShown),
  finding: () => findings,
  file: () => files,
  thread: () => all(".thread"),
};
for (const [name, stopsOf] of Object.entries(STOPS)) {
  const step = (way: "next" | "previous"): void => {
    const [from, stops] = [here(), stopsOf()];
    const stop =
      way === "next" ? stops.find((one) => follows(one, from)) : stops.findLast((one) => follows(from, one));
    if (stop) goTo(stop);
    else say(`No ${way} ${name}.`);
  };
  onAction(`next-${name}`, () => step("next"));
  onAction(`previous-${name}`, () => step("previous"));
}

export function followHash(): void {
  const target = document.getElementById(location.hash.slice(1));
  if (target) goTo(target);
}

function jumpTo(id: string): void {
  document.dispatchEvent(new Event("leaving"));
  if (location.hash !== `#${id}`) history.pushState(null, "", `#${id}`);
  followHash();
}

/** The id of the other end of the smallest move that holds a line. */
function otherEndOf(line: HTMLElement): string | undefined {
  const place = placeOf(line);
  const moves = [
    ...(line.closest<HTMLElement>(".file")!.dataset.moves ?? "").matchAll(/(old|new):(\d+)-(\d+):(\S+)/g),
  ];
  return moves
    .map(([, side, first, last, id]) => ({ side, first: Number(first), last: Number(last), id }))
    .filter(({ side, first, last }) => side === place.side && first <= place.line && place.line <= last)
    .sort((one, other) => one.last - one.first - (other.last - other.first))[0]?.id;
}

onAction("other-end", () => {
  const from = here();
  const line = from.closest<HTMLElement>(".line");
  const link = (): HTMLAnchorElement | undefined =>
    from.closest(".fold")?.querySelector<HTMLAnchorElement>(".jump") ??
    jumps.find((one) => isShown(one) && follows(one, from));
  const id = (line && otherEndOf(line)) ?? link()?.hash.slice(1);
  if (id) jumpTo(id);
  else say("No move from here on.");
});

document.addEventListener("click", (event) => {
  const clicked = event.target as Element;
  pointed = clicked.closest(".line, .hunk") ?? (main.contains(clicked) ? undefined : pointed);
  const toggle = clicked.closest(".toggle");
  if (toggle) {
    expand(toggle.closest(".file")!, toggle.ariaExpanded !== "true");
    keepInView(toggle.closest(".file")!);
  }
  const link = clicked.closest<HTMLAnchorElement>("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  jumpTo(link.hash.slice(1));
});

document.addEventListener("beforematch", ({ target }) => {
  if ((target as Element).matches(".body")) expand((target as Element).closest(".file")!, true);
});
