// The files that are marked as read.
import { all, onAction, say } from "./dom.js";
import { expand, fileInView, goTo, here, keepInView } from "./navigation.js";
import { steadily } from "./steady.js";
import { keep, kept, onKept } from "./storage.js";

const marks = all<HTMLInputElement>("[data-read]");
const keyOf = (mark: HTMLElement): string => `read:${mark.dataset.read}`;
const markOf = (file: Element): HTMLInputElement => file.querySelector("[data-read]")!;
const entries = new Map(all<HTMLAnchorElement>("#outline .entry").map((link) => [link.hash.slice(1), link]));

function showMark(mark: HTMLInputElement): void {
  const file = mark.closest(".file")!;
  expand(file, !mark.checked && !file.matches(".generated"));
  entries.get(file.id)!.classList.toggle("read", mark.checked);
  entries.get(file.id)!.ariaDescription = mark.checked ? "read" : null;
}

function showProgress(): void {
  const read = marks.filter(({ checked }) => checked).length;
  document.getElementById("progress")!.textContent = marks.length ? `${read} of ${marks.length} read` : "";
}

function load(some: HTMLInputElement[]): void {
  for (const mark of some) {
    const isRead = kept(keyOf(mark)) !== undefined;
    if (isRead === mark.checked) continue;
    mark.checked = isRead;
    showMark(mark);
  }
  showProgress();
}

function store(mark: HTMLInputElement): void {
  showMark(mark);
  showProgress();
  keepInView(mark.closest(".file")!);
  if (!keep(keyOf(mark), mark.checked ? "1" : undefined))
    say("This browser keeps no data for this page, so the mark will be lost when you close it.");
}

for (const mark of marks) mark.addEventListener("change", () => store(mark));

onAction("mark-read", () => {
  const own = here().closest<HTMLElement>(".file");
  // A file that was just closed as read is behind the reader, unless they have come back to it.
  const isMeant = (file: HTMLElement): boolean =>
    !markOf(file).checked || file === document.activeElement || !file.querySelector(".body[hidden]");
  const file = own && isMeant(own) ? own : fileInView(isMeant);
  if (!file) return say(own ? "The files in view are read." : "Go to a file first.");
  const mark = markOf(file);
  mark.checked = !mark.checked;
  store(mark);
  const next = mark.checked ? marks.slice(marks.indexOf(mark)).find(({ checked }) => !checked) : undefined;
  goTo((next ?? mark).closest(".file")!);
});

onKept((key) => steadily(() => load(marks.filter((mark) => key === undefined || keyOf(mark) === key))));
load(marks);
