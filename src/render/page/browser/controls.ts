// Runs in the page: turns buttons and keys into the events that the other scripts act on.
import { say } from "./dom.js";
import { keep, kept } from "./storage.js";

const help = document.querySelector<HTMLDialogElement>("#help")!;
const keysOn = document.querySelector<HTMLInputElement>("#keys-on")!;
const actions = new Map(
  [...document.querySelectorAll<HTMLElement>("[aria-keyshortcuts]")].map((button) => [
    button.getAttribute("aria-keyshortcuts"),
    button.dataset.action!,
  ]),
);

function act(action: string): void {
  say("");
  if (action === "help" && !help.open) return help.showModal();
  help.close();
  document.dispatchEvent(new Event(`action:${action}`));
}

document.addEventListener("click", ({ target }) => {
  const action = (target as Element).closest<HTMLElement>("[data-action]")?.dataset.action;
  if (action) act(action);
});

document.addEventListener("keydown", (event) => {
  const action = actions.get(event.key);
  // Many keyboards need AltGr or Option for a bracket.
  const isTyped = event.getModifierState("AltGraph") || (event.altKey && /\W/.test(event.key));
  const isChord = event.metaKey || ((event.ctrlKey || event.altKey) && !isTyped);
  const isTyping = (event.target as Element).matches(
    "textarea, select, input:not([type=checkbox], [type=radio])",
  );
  const isCovered = document.querySelector("dialog:modal:not(#help)") !== null;
  if (!action || isTyping || isCovered || isChord || !keysOn.checked) return;
  event.preventDefault();
  act(action);
});

keysOn.checked = kept("keys-off") !== "true";
keysOn.addEventListener("change", () => keep("keys-off", String(!keysOn.checked)));
