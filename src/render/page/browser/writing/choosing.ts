// Choosing what to comment on, by mouse, touch or keyboard.
import type { Lines } from "../../exchange.js";
import { all, element, onAction, say } from "../dom.js";
import { goTo, here } from "../navigation.js";
import { files, pathOf } from "../places.js";
import { seen } from "./app.js";
import { CommentComposer } from "./comment.js";
import { closeUntouched, composers } from "./composer.js";
import { elementsOf, linesBetween, nameOf } from "./lines.js";

const fileOf = (part: Element): HTMLElement | null => part.closest<HTMLElement>(".file");
/** A line's number is drawn by the line itself, and its text by a child. */
const lineFor = (target: EventTarget | null): HTMLElement | undefined =>
  target instanceof HTMLElement && target.matches(".line") ? target : undefined;

/** Where the range that is being chosen began, and its lines so far. */
let anchor: HTMLElement | undefined;
let choosing: HTMLElement[] = [];
/** The last form that was opened on lines, which Shift and a click extends. */
let latest: { composer: CommentComposer; from: HTMLElement } | undefined;

function preview(to: HTMLElement | undefined): void {
  for (const line of choosing) line.classList.remove("choosing");
  choosing = anchor && to ? elementsOf(pathOf(fileOf(to)!), linesBetween(anchor, to)) : [];
  for (const line of choosing) line.classList.add("choosing");
  if (!to) anchor = undefined;
}

function open(file: HTMLElement, lines: Lines | undefined): CommentComposer {
  const path = pathOf(file);
  closeUntouched();
  const isHere = (one: CommentComposer): boolean =>
    one.draft().path === path &&
    JSON.stringify(one.draft().lines) === JSON.stringify(lines) &&
    file.contains(one.form.element);
  let composer = [...composers.values()].filter((one) => one instanceof CommentComposer).find(isHere);
  if (!composer) (composer = new CommentComposer({ kind: "comment", ...seen, path })).aim(lines);
  composer.focus();
  return composer;
}

/** The line takes the focus first, so that it comes back there when the form is closed. */
function openOn(to: HTMLElement): void {
  const from = anchor ?? to;
  preview(undefined);
  to.tabIndex = -1;
  to.focus({ preventScroll: true });
  latest = { composer: open(fileOf(to)!, linesBetween(from, to)), from };
}

/** A tap comes as these mouse events too. */
function listenToMouse(): void {
  let end: HTMLElement | undefined;
  document.addEventListener("mousedown", (event) => {
    preview(undefined);
    const line = lineFor(event.target);
    if (!line || event.button !== 0) return;
    event.preventDefault();
    const { composer, from } = latest ?? {};
    if (event.shiftKey && from && composer?.form.element.isConnected && fileOf(from) === fileOf(line)) {
      composer.aim(linesBetween(from, line));
      return composer.focus();
    }
    preview((anchor = end = line));
  });
  document.addEventListener("mouseover", ({ target }) => {
    const line = end && (target as Element).closest<HTMLElement>(".line");
    if (line && anchor && fileOf(line) === fileOf(anchor)) preview((end = line));
  });
  document.addEventListener("mouseup", () => {
    if (end) openOn(end);
    end = undefined;
  });
}

const shownLines = (file: Element): HTMLElement[] => all(".line:not(.twin, details:not([open]) *)", file);

function listenToKeys(): void {
  document.addEventListener("keydown", (event) => {
    const { key, shiftKey } = event;
    const line = lineFor(event.target);
    if (!line || event.ctrlKey || event.metaKey || event.altKey) return;
    if (anchor && fileOf(anchor) !== fileOf(line)) preview(undefined);
    if (key === "Escape") return preview(undefined);
    if (key !== "Enter" && key !== "ArrowDown" && key !== "ArrowUp") return;
    event.preventDefault();
    if (key === "Enter") return openOn(line);
    const lines = shownLines(fileOf(line)!);
    const next = lines[lines.indexOf(line) + (key === "ArrowDown" ? 1 : -1)] ?? line;
    const from = anchor ?? line;
    next.tabIndex = -1;
    next.focus({ preventScroll: true });
    next.scrollIntoView({ block: "nearest" });
    if (!shiftKey) return;
    anchor = from;
    preview(next);
    say(`Chosen: ${nameOf(linesBetween(from, next))}.`);
  });
  // A range does not outlast a jump to somewhere else.
  document.addEventListener("focusin", () => preview(undefined));

  onAction("comment", () => {
    const focused = lineFor(document.activeElement);
    const from = here();
    if (focused && focused === from) return openOn(focused);
    const lines = shownLines(fileOf(from) ?? files[0] ?? from);
    const onward = lines.filter(
      (one) => !(one.compareDocumentPosition(from) & Node.DOCUMENT_POSITION_FOLLOWING),
    );
    const line = onward.find((one) => !one.matches(".context")) ?? onward[0] ?? lines.at(-1);
    if (!line) return say("No line is shown here. Shift and C comments on the whole file.");
    goTo(line);
    say("Arrow keys choose a line, and with Shift a range. Then press Enter.");
  });
  onAction("comment-file", () => {
    const file = fileOf(here());
    if (file) open(file, undefined);
    else say("Go to a file first.");
  });
}

export function offerComments(): void {
  for (const file of files) {
    const name = `Comment on the whole of ${pathOf(file)}`;
    const button = element("button", { "data-write": "file", "aria-label": name }, "Comment");
    button.addEventListener("click", () => open(file, undefined));
    file.querySelector("header > label")!.before(button);
  }
  listenToMouse();
  listenToKeys();
}
