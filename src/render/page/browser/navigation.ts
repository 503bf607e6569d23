// Runs in the page: going from place to place, and the files that are marked as read.
import { all, onAction as on, say } from "./dom.js";

const main = document.querySelector("main")!;

function expand(file: Element, isOpen: boolean): void {
  file.querySelector(".toggle")?.setAttribute("aria-expanded", String(isOpen));
  file.querySelector(".body")?.toggleAttribute("hidden", !isOpen);
}

export function goTo(target: HTMLElement): void {
  if (target.closest(".body")) expand(target.closest(".file")!, true);
  target.closest("details")?.setAttribute("open", "");
  target.dispatchEvent(new Event("reveal", { bubbles: true }));
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  const scroll = (): void =>
    target.scrollIntoView({ block: target.matches(".line, .note") ? "center" : "start" });
  scroll();
  // What comes into view is laid out only then, and may be taller than was guessed.
  requestAnimationFrame(() => requestAnimationFrame(() => document.activeElement === target && scroll()));
}

/** Where the reader is: at the focus if that is in view, and else at the top of the window. */
export function here(): Element {
  const focus = document.activeElement;
  if (focus && main.contains(focus)) {
    const { top, bottom } = focus.getBoundingClientRect();
    if (bottom > 0 && top < innerHeight && (top >= 0 || !focus.matches(".file, #overview"))) return focus;
  }
  const isInView = (part: Element): boolean => part.getBoundingClientRect().bottom > 100;
  const outer = [...main.children].find(isInView);
  const part = outer?.matches(".shelf")
    ? ([...outer.children].find(isInView) ?? outer.lastElementChild)
    : outer;
  if (!part || scrollY === 0) return part ? main : (all(".file").at(-1) ?? main);
  if (part.getBoundingClientRect().top > 40) return part;
  const block = [...part.querySelectorAll(".body > *, .alert")].find(isInView);
  return [...(block?.matches(".run") ? block.children : [])].find(isInView) ?? block ?? part;
}

const follows = (one: Element, other: Element): boolean =>
  Boolean(other.compareDocumentPosition(one) & Node.DOCUMENT_POSITION_FOLLOWING);

const STOPS = {
  hunk: ".hunk:not([hidden] *)",
  finding: ".finding, .alert:not(.notice, .pointer)",
  file: ".file",
  thread: ".thread",
};
for (const [name, selector] of Object.entries(STOPS)) {
  const step = (way: "next" | "previous"): void => {
    const [from, stops] = [here(), all(selector)];
    const stop =
      way === "next" ? stops.find((one) => follows(one, from)) : stops.findLast((one) => follows(from, one));
    if (stop) goTo(stop);
    else say(`No ${way} ${name}.`);
  };
  on(`next-${name}`, () => step("next"));
  on(`previous-${name}`, () => step("previous"));
}

on("other-end", () => {
  const from = here();
  const link =
    from.closest(".fold")?.querySelector<HTMLElement>(".jump") ??
    all(".jump:not([hidden] *)").find((one) => follows(one, from));
  if (link) link.click();
  else say("No move from here on.");
});

function followHash(): void {
  const target = document.getElementById(location.hash.slice(1));
  if (target) goTo(target);
}

document.addEventListener("click", (event) => {
  const clicked = event.target as Element;
  const toggle = clicked.closest(".toggle");
  if (toggle) {
    expand(toggle.closest(".file")!, toggle.ariaExpanded !== "true");
    keepInView(toggle.closest(".file")!);
  }
  const link = clicked.closest<HTMLAnchorElement>("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  location.hash = link.hash;
  followHash();
});

/** Closing a file from its sticky heading would otherwise leave the window far below it. */
function keepInView(file: Element): void {
  if (file.getBoundingClientRect().top < 0) file.scrollIntoView();
}

const marks = all<HTMLInputElement>("[data-read]");
const keyOf = (mark: HTMLElement): string => `threedot:read:${mark.dataset.read}`;
const entries = new Map(all<HTMLAnchorElement>("#outline .entry").map((link) => [link.hash.slice(1), link]));

function showMark(mark: HTMLInputElement): void {
  const file = mark.closest(".file")!;
  expand(file, !mark.checked);
  entries.get(file.id)!.classList.toggle("read", mark.checked);
  entries.get(file.id)!.ariaDescription = mark.checked ? "read" : null;
}

function showProgress(): void {
  const read = marks.filter(({ checked }) => checked).length;
  document.getElementById("progress")!.textContent = marks.length ? `${read} of ${marks.length} read` : "";
}

for (const mark of marks) {
  mark.addEventListener("change", () => {
    showMark(mark);
    showProgress();
    keepInView(mark.closest(".file")!);
    try {
      if (mark.checked) localStorage.setItem(keyOf(mark), "1");
      else localStorage.removeItem(keyOf(mark));
    } catch {
      say("This browser keeps no data for this page, so the mark will be lost when you close it.");
    }
  });
}

on("mark-read", () => {
  const mark = here().closest(".file")?.querySelector<HTMLInputElement>("[data-read]");
  if (!mark) return void say("Go to a file first.");
  mark.click();
  const next = mark.checked ? marks.slice(marks.indexOf(mark)).find(({ checked }) => !checked) : undefined;
  goTo((next ?? mark).closest(".file")!);
});

try {
  for (const mark of marks) mark.checked = localStorage.getItem(keyOf(mark)) !== null;
} catch {
  // The reader is told when a mark cannot be kept.
}
marks.filter(({ checked }) => checked).forEach(showMark);
showProgress();
followHash();
