export const all = <Kind extends HTMLElement>(selector: string, within: ParentNode = document): Kind[] => [
  ...within.querySelectorAll<Kind>(selector),
];

/** The page's policy lets no string become markup, so all that the script adds is built with this. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** The path of the pull request, if the App serves this page. */
export const hostedAt: string | undefined = document.body.dataset.hostedAt;

const STATUS_MS = 4000;
const status = document.getElementById("status")!;
let clearing: number | undefined;

/** Shows a message for a moment, and has a screen reader say it. */
export function say(message: string): void {
  status.textContent = message;
  window.clearTimeout(clearing);
  clearing = window.setTimeout(() => (status.textContent = ""), STATUS_MS);
}

/** An action is asked for by a button with that `data-action`, or by the button's key. */
export function onAction(action: string, act: () => void): void {
  document.addEventListener(`action:${action}`, act);
}

export const follows = (one: Element, other: Element): boolean =>
  Boolean(other.compareDocumentPosition(one) & Node.DOCUMENT_POSITION_FOLLOWING);

/** What comes into view is laid out only then, and may be taller than was guessed. */
export function afterLayout(act: () => void): void {
  requestAnimationFrame(() => requestAnimationFrame(act));
}
