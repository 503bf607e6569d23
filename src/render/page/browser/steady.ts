// What is at the top of the window, and keeping it there.
const main = document.querySelector("main")!;

/** Below the bar and a file's sticky heading. */
export const TOP_EDGE = 100;

const reachesView = (part: Element): boolean => part.getBoundingClientRect().bottom > TOP_EDGE;

/** The first part in view, as finely as can be: a line, a heading, a file. Only what is in view is measured inside. */
export function topmost(): Element | undefined {
  let found: Element | undefined;
  for (let within: Element | null = main; within;) {
    const part: Element | undefined = [...within.children].find(reachesView);
    if (!part)
      return found?.matches(".shelf") ? (found.nextElementSibling?.querySelector(".file") ?? found) : found;
    found = part;
    if (part.matches(".file")) {
      within = part.getBoundingClientRect().top > 40 ? null : part.querySelector(".body:not([hidden])");
    } else if (part.matches(".fold")) within = part.querySelector("details[open]");
    else within = part.matches(".shelf, .run") ? part : null;
  }
  return found?.matches(".twin") ? found.nextElementSibling! : found;
}

/** Keeps the reader's place where it is in the window, while `change` alters the heights around it. */
export function steadily(change: () => void): void {
  const focus = document.activeElement;
  const { top = -1 } = focus?.matches(".hunk, .line") ? focus.getBoundingClientRect() : {};
  const seen = top >= 0 && top < innerHeight ? focus : scrollY > 0 ? topmost() : undefined;
  const before = seen?.getBoundingClientRect().top ?? 0;
  change();
  if (seen?.checkVisibility()) scrollBy(0, seen.getBoundingClientRect().top - before);
}
