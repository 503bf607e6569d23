// A form among the lines or in a thread, from its opening to its text's arrival.
import { element, say } from "../dom.js";
import { goTo } from "../navigation.js";
import { Failure } from "./app.js";
import type { Draft } from "./drafts.js";
import { button, TextForm } from "./form.js";
import { caution, tell } from "./news.js";
import { refresh } from "./refresh.js";

export const composers = new Map<string, Composer>();

export abstract class Composer {
  readonly form: TextForm;
  protected readonly heading = element("div", { class: "row" });
  protected readonly buttons: HTMLElement;
  /** Where the focus goes back to. */
  private opener: Element | null = null;

  constructor(id: string, text: string) {
    const form = (this.form = new TextForm(
      id,
      () => this.draft(),
      (typed) => this.deliver(typed),
    ));
    form.text.value = text;
    this.buttons = element(
      "div",
      { class: "row" },
      form.button,
      button("Cancel", () => this.cancel()),
    );
    form.element.className = "composer";
    form.element.append(this.heading, form.caution, form.text, form.trouble, this.buttons);
    form.element.addEventListener("keydown", ({ key, isComposing }) => {
      if (key !== "Escape" || isComposing) return;
      if (this.isUntouched()) this.cancel();
      else this.leave("Your text is kept, and is not sent yet.");
    });
    composers.set(id, this);
  }

  abstract draft(): Draft;
  /** Puts the form in its place on the page. */
  abstract attach(): void;
  /** Gives the id of the comment that now has the text. */
  protected abstract send(text: string): Promise<number>;

  get name(): string {
    return this.form.text.ariaLabel!;
  }

  protected label(name: string, action: string): void {
    this.form.element.ariaLabel = this.form.text.ariaLabel = name;
    this.form.button.textContent = action;
    this.form.caution.textContent = caution();
  }

  isUntouched(): boolean {
    return this.form.isEmpty;
  }

  focus(): void {
    const { element: form, text } = this.form;
    if (!form.contains(document.activeElement)) this.opener = document.activeElement;
    if (!form.checkVisibility()) goTo(form);
    (text.hidden ? this.buttons.querySelector<HTMLElement>("button:not([hidden])")! : text).focus({
      preventScroll: true,
    });
    form.scrollIntoView({ block: "nearest" });
  }

  protected detach(): void {
    const { element: form } = this.form;
    const neighbour = form.previousElementSibling;
    form.remove();
    neighbour?.dispatchEvent(new Event("reshaped", { bubbles: true }));
  }

  close(): void {
    composers.delete(this.form.id);
    this.detach();
  }

  private leave(message = "", near = this.form.element.previousElementSibling): void {
    const target = this.opener?.checkVisibility() && this.opener !== document.body ? this.opener : near;
    if (target instanceof HTMLElement) {
      if (target.tabIndex < 0) target.tabIndex = -1;
      target.focus();
    }
    say(message);
  }

  private cancel(): void {
    if (this.form.isSending || !(this.isUntouched() || confirm("Discard what you have typed?"))) return;
    const near = this.form.element.previousElementSibling;
    this.form.forget();
    this.close();
    this.leave("", near);
  }

  private async deliver(text: string): Promise<void> {
    if (this.form.isEmpty) throw new Failure("empty", "Write something first.");
    const id = await this.send(text);
    this.form.forget();
    const isShown = await refresh();
    const { activeElement } = document;
    const hadFocus = this.form.element.contains(activeElement) || activeElement === document.body;
    this.close();
    const comment = document.querySelector<HTMLElement>(`[data-comment="${id}"]`);
    if (comment && hadFocus) {
      comment.tabIndex = -1;
      comment.focus();
    }
    say("Saved in your review. Only you see it until you submit.");
    tell(
      "stale",
      ...(isShown ? [] : ["Your comment is saved, but could not be read back. Reload to see it."]),
    );
  }

  /** For text whose place is gone: under the overview, where it cannot be missed. */
  protected strand(): void {
    let unsent = document.getElementById("unsent");
    if (!unsent) {
      const heading = element("h2", { id: "unsent-title" }, "Unsent text whose place is gone");
      unsent = element("section", { id: "unsent", "aria-labelledby": heading.id }, heading);
      document.getElementById("overview")!.after(unsent);
    }
    unsent.append(this.form.element);
  }
}

/** Opening one form clears away those in which nothing was typed. */
export function closeUntouched(): void {
  for (const composer of composers.values()) {
    if (!composer.isUntouched()) continue;
    composer.form.forget();
    composer.close();
  }
}
