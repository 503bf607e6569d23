// Runs in the page: turns buttons and keys into the events that the other scripts act on.
/// <reference lib="dom" />
export {};

const STATUS_MS = 4000;
const help = document.querySelector("dialog")!;
const status = document.getElementById("status")!;
const keysOn = document.querySelector<HTMLInputElement>("#keys-on")!;
const actions = new Map(
  [...document.querySelectorAll<HTMLElement>("[aria-keyshortcuts]")].map((button) => [
    button.getAttribute("aria-keyshortcuts"),
    button.dataset.action!,
  ]),
);

let clearing: number | undefined;
document.addEventListener("say", (event) => {
  status.textContent = (event as CustomEvent<string>).detail;
  window.clearTimeout(clearing);
  clearing = window.setTimeout(() => (status.textContent = ""), STATUS_MS);
});

function act(action: string): void {
  status.textContent = "";
  if (action === "help" && !help.open) return help.showModal();
  help.close();
  document.dispatchEvent(new Event(`action:${action}`));
  if (action === "split") keep("split", document.body.classList.contains("split"));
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
  if (!action || isChord || !keysOn.checked) return;
  event.preventDefault();
  act(action);
});

function keep(choice: string, value: boolean): void {
  try {
    localStorage.setItem(`threedot:${choice}`, String(value));
  } catch {
    // The choice still holds until the page is closed.
  }
}

function kept(choice: string): boolean {
  try {
    return localStorage.getItem(`threedot:${choice}`) === "true";
  } catch {
    return false;
  }
}

keysOn.checked = !kept("keys-off");
keysOn.addEventListener("change", () => keep("keys-off", !keysOn.checked));
if (kept("split")) act("split");
