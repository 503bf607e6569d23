// Runs in the page: the side-by-side view, the outline's place, and the folds.
import { all, onAction, say } from "./dom.js";
import { steadily } from "./steady.js";
import { keep, kept } from "./storage.js";

const outline = document.getElementById("outline")!;
const narrow = matchMedia("(max-width: 60rem)");

// A guess at the height of what has not been laid out keeps the scroll bar steady.
for (const part of all("[data-rows]")) part.style.setProperty("--rows", part.dataset.rows!);

/** Gives each line of a run its row, and each line of context a twin for the old side. */
function pair(run: HTMLElement): void {
  if (run.classList.contains("paired")) return;
  const children = [...run.children] as HTMLElement[];
  const rows: HTMLElement[][] = [];
  let unpaired: HTMLElement[][] = [];
  let [row, next]: [HTMLElement[], number] = [[], 0];
  for (const child of children) {
    const is = (kind: string): boolean => child.classList.contains(kind);
    if (is("context")) [unpaired, next] = [[], 0];
    if (is("line")) {
      const partner = is("added") ? unpaired[next++] : undefined;
      row = partner ?? [];
      if (!partner) rows.push(row);
      if (is("removed")) {
        if (next > 0) [unpaired, next] = [[], 0];
        unpaired.push(row);
      }
    } else if (rows.length === 0) rows.push(row);
    row.push(child);
    if (is("context")) row.push(twinOf(child));
  }
  let at = 0;
  for (const parts of rows) {
    const own = ++at;
    // Notes and threads take rows of their own, under their line.
    for (const part of parts) part.style.setProperty("--at", String(part.matches(".line") ? own : ++at));
  }
  run.classList.add("paired");
}

function twinOf(line: HTMLElement): HTMLElement {
  const twin = line.cloneNode(true) as HTMLElement;
  for (const name of ["id", "tabindex"]) twin.removeAttribute(name);
  twin.classList.add("twin");
  twin.ariaHidden = "true";
  twin.dataset.number = line.dataset.old;
  line.before(twin);
  return twin;
}

const pairAll = (file: Element): void => file.querySelectorAll<HTMLElement>(".run").forEach(pair);
const pairing = new IntersectionObserver(
  (entries) => entries.forEach(({ isIntersecting, target }) => isIntersecting && pairAll(target)),
  { rootMargin: "200% 0px" },
);

/** Two columns need this much. With less, the lines stay in one, and the choice holds for a wider window. */
const roomy = matchMedia("(min-width: 44rem)");
const twoSided = all(".file:not(.one-sided)");
let wantsSplit = kept("split") === "true";

function showSplit(): void {
  const isSplit = wantsSplit && roomy.matches;
  document.body.classList.toggle("split", isSplit);
  document.querySelector("#bar [data-action=split]")!.ariaPressed = String(isSplit);
  pairing.disconnect();
  for (const file of isSplit ? twoSided : []) pairing.observe(file);
}

function showOutline(isShown: boolean): void {
  outline.hidden = !isShown;
  document.querySelector("#bar [data-action=outline]")!.ariaExpanded = String(isShown);
}

onAction("split", () => {
  if (!roomy.matches) return say("The window is too narrow for two columns.");
  wantsSplit = !wantsSplit;
  keep("split", String(wantsSplit));
  steadily(showSplit);
});
roomy.addEventListener("change", showSplit);
showSplit();
// The two columns are interleaved in the document, so a selection would take lines of both.
document.addEventListener("pointerdown", ({ target, button, shiftKey }) => {
  const line = (target as Element).closest(".split .paired > .line");
  if (!line || button !== 0 || shiftKey) return;
  line.closest<HTMLElement>(".file")!.dataset.selecting = line.matches(".removed, .twin") ? "old" : "new";
});
const folds = all<HTMLDetailsElement>(".fold > details");
onAction("folds", () => {
  const open = folds.some((fold) => !fold.open);
  steadily(() => folds.forEach((fold) => (fold.open = open)));
});
onAction("outline", () => {
  showOutline(Boolean(outline.hidden));
  if (!outline.hidden) outline.querySelector<HTMLElement>("[aria-current]")?.focus();
});
// A file must have its last shape before the page scrolls to one of its lines.
document.addEventListener("reveal", ({ target }) => {
  const file = (target as Element).closest(".split .file:not(.one-sided)");
  if (file) pairAll(file);
  if (narrow.matches) showOutline(false);
});
document.addEventListener("grown", ({ target }) => {
  if ((target as Element).matches(".split .file")) pairAll(target as Element);
});
document.addEventListener("reshaped", ({ target }) => {
  const run = (target as Element).closest<HTMLElement>(".paired");
  if (!run) return;
  for (const twin of all(".twin", run)) twin.remove();
  run.classList.remove("paired");
  pair(run);
});
narrow.addEventListener("change", () => showOutline(!narrow.matches));
showOutline(!narrow.matches);
document.body.classList.add("ready");

const entries = new Map(all<HTMLAnchorElement>("#outline .entry").map((link) => [link.hash.slice(1), link]));
const parts = all("#overview, .file");
const inView = new Set<Element>();
const following = new IntersectionObserver(
  (changes) => {
    for (const { target, isIntersecting } of changes) inView[isIntersecting ? "add" : "delete"](target);
    const entry = entries.get(parts.find((part) => inView.has(part))?.id ?? "");
    if (!entry || entry.ariaCurrent) return;
    outline.querySelector("[aria-current]")?.removeAttribute("aria-current");
    entry.ariaCurrent = "location";
    const top = entry.getBoundingClientRect().top - outline.getBoundingClientRect().top;
    if (top < 0 || top > outline.clientHeight * 0.8) outline.scrollTop += top - outline.clientHeight / 4;
  },
  { rootMargin: "-70px 0px 0px" },
);
for (const part of parts) following.observe(part);
