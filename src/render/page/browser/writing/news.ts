// What stays true until the reader acts: the head has moved, the session has ended, the review is in.
import { element } from "../dom.js";
import { explained, Failure, hasMoved, seen, state } from "./app.js";

export const news = element("div", { id: "news", "aria-live": "polite" });

/** The news lies over the foot of the window, so scrolling stops short of it, and the form in use moves clear. */
new ResizeObserver(() => {
  const { top, height } = news.getBoundingClientRect();
  document.documentElement.style.scrollPaddingBottom = `${height}px`;
  document.getElementById("status")!.style.marginBottom = `${height}px`;
  const form = document.querySelector(".composer:focus-within");
  const box = form?.getBoundingClientRect();
  if (box && height > 0 && box.bottom > top && box.top < innerHeight) form!.scrollIntoView({ block: "end" });
}).observe(news);

/** Saying the same again would make a screen reader repeat it. */
export function tell(topic: string, ...words: (Node | string)[]): void {
  const [old, line] = [news.querySelector(`.${topic}`), element("p", { class: topic }, ...words)];
  if (old?.isEqualNode(line)) return;
  old?.remove();
  if (words.length > 0) news.append(line);
}

export function movedFailure(): Failure {
  const change =
    state.head === seen.head
      ? `The base is now ${state.base}, not ${seen.base}.`
      : `There is a new push: the head is ${state.head.slice(0, 7)}, and this page shows ${seen.head.slice(0, 7)}.`;
  return new Failure("head-moved", `${change} What you have typed is kept.`);
}

export function tellState(): void {
  tell("moved", ...(hasMoved() ? explained(movedFailure()) : []));
  const comments = state.pending?.comments ?? 0;
  const button = document.getElementById("review")!;
  button.textContent = comments > 0 ? `Review (${comments})` : "Review";
  button.ariaDescription = comments > 0 ? `${comments} pending` : null;
}

/** What the person should know before they type. */
export function caution(): string {
  if (state.isArchived) return "This repository is archived, so GitHub takes no comments.";
  if (hasMoved()) return "The pull request has changed. Reload the page before you send this.";
  return state.isLocked ? "This conversation is locked, so only collaborators can write." : "";
}
