// What every form for text does: keep what is typed, send it once, and say why it was refused.
import { element } from "../dom.js";
import { explained, Failure } from "./app.js";
import { type Draft, keepDraft } from "./drafts.js";
import { refresh } from "./refresh.js";

export class TextForm {
  readonly element = element("form");
  readonly text = element("textarea", { dir: "auto" });
  readonly caution = element("p", { class: "caution", "aria-live": "polite" });
  readonly trouble = element("p", { class: "trouble", role: "alert" });
  readonly button = element("button", { class: "primary" });
  /** The browser has refused to keep the text. */
  private isAtRisk = false;

  constructor(
    readonly id: string,
    private readonly draft: () => Draft,
    send: (text: string) => Promise<void>,
  ) {
    this.element.noValidate = true;
    this.element.addEventListener("input", () => this.keep());
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.isSending && !this.button.hidden) void this.submit(send);
    });
    this.element.addEventListener("keydown", ({ key, ctrlKey, metaKey, isComposing }) => {
      if (key === "Enter" && (ctrlKey || metaKey) && !isComposing) this.element.requestSubmit();
    });
    addEventListener("beforeunload", (event) => {
      if (this.isAtRisk && this.element.isConnected && !this.isEmpty) event.preventDefault();
    });
  }

  get isEmpty(): boolean {
    return this.text.value.trim() === "";
  }

  get isSending(): boolean {
    return this.text.readOnly;
  }

  keep(): void {
    this.isAtRisk = !keepDraft(this.id, { ...this.draft(), text: this.text.value });
    if (this.isAtRisk)
      this.caution.textContent = "This browser keeps no drafts. Copy your text before you leave the page.";
  }

  forget(): void {
    keepDraft(this.id, undefined);
  }

  /** A disabled button would drop the focus. */
  private setSending(isSending: boolean): void {
    this.text.readOnly = isSending;
    this.button.ariaDisabled = String(isSending);
  }

  private async submit(send: (text: string) => Promise<void>): Promise<void> {
    this.trouble.replaceChildren();
    this.setSending(true);
    try {
      await send(this.text.value);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.trouble.replaceChildren(...explained(error));
      if (error.code !== "rate-limited") void refresh("head");
    } finally {
      this.setSending(false);
    }
  }
}

export function button(label: string, act: () => void): HTMLButtonElement {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", act);
  return made;
}
