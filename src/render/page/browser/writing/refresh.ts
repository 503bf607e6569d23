// Keeps the conversation on the page as it is on GitHub, and watches the head.
import { all, element } from "../dom.js";
import { placeThread } from "../threads.js";
import { explained, Failure, hasMoved, readState } from "./app.js";
import { tell, tellState } from "./news.js";

const POLL_MS = 60_000;
/** Coming back to the tab reads the threads again, but not more often than this. */
const RETURN_MS = 20_000;

interface Policies {
  createPolicy(
    name: string,
    rules: { createHTML(html: string): string },
  ): { createHTML(html: string): string };
}
let policy: ReturnType<Policies["createPolicy"]> | undefined;

/** The only string that ever becomes markup: the App's own, made by the code that made the page. */
function parsed(html: string): DocumentFragment {
  const { trustedTypes } = window as { trustedTypes?: Policies };
  policy ??= trustedTypes?.createPolicy("conversation", { createHTML: (source) => source });
  const template = element("template");
  template.innerHTML = policy?.createHTML(html) ?? html;
  return template.content;
}

/** Each part as the App gave it, before it was opened or typed in. */
const sources = new WeakMap<Element, string>();
const PARTS = ".thread, #discussion";

function remove(thread: HTMLElement): void {
  const parent = thread.parentElement;
  thread.remove();
  parent?.firstElementChild?.dispatchEvent(new Event("reshaped", { bubbles: true }));
}

/** After a push, GitHub's numbers are not this page's. */
function place(thread: HTMLElement): void {
  if (hasMoved()) delete thread.dataset.line;
  placeThread(thread);
}

function show(html: string): void {
  const focus = document.activeElement as HTMLElement | null;
  const nameOf = (part: HTMLElement): string => part.dataset.thread ?? part.id;
  const shown = new Map(all(PARTS).map((part) => [nameOf(part), part]));
  for (const part of all(PARTS, parsed(html))) {
    const old = shown.get(nameOf(part));
    shown.delete(nameOf(part));
    if (old && sources.get(old) === part.outerHTML) continue;
    sources.set(part, part.outerHTML);
    if (!old) place(part);
    else {
      for (const { id, open } of all<HTMLDetailsElement>("details[id]", old))
        part.querySelector(`#${id}`)?.toggleAttribute("open", open);
      old.replaceWith(part);
      part.dispatchEvent(new Event("reshaped", { bubbles: true }));
    }
  }
  shown.forEach(remove);
  document.getElementById("no-threads")?.remove();
  document.dispatchEvent(new Event("refreshed"));
  if (focus?.isConnected) focus.focus({ preventScroll: true });
}

let latest = Promise.resolve(true);

/** False if it failed. Answers are taken in turn, so that an older one cannot undo a newer. */
export function refresh(only: "head" | "all" = "all"): Promise<boolean> {
  return (latest = latest.then(async () => {
    try {
      const html = await readState(only);
      if (html !== undefined) show(html);
      tell("session");
      tellState();
      return true;
    } catch (error) {
      if (!(error instanceof Failure)) reportError(error);
      else if (error.code === "signed-out" || error.code === "other-person")
        tell("session", ...explained(error));
      return false;
    }
  }));
}

export function watch(): void {
  for (const part of all(PARTS)) sources.set(part, part.outerHTML);
  if (hasMoved()) all(".thread").forEach(place);
  tellState();
  let readAt = Date.now();
  setInterval(() => document.hidden || void refresh("head"), POLL_MS);
  document.addEventListener("visibilitychange", () => {
    if (document.hidden || Date.now() - readAt < RETURN_MS) return;
    readAt = Date.now();
    void refresh();
  });
}
