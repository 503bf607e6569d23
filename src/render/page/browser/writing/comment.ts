// The form for a new thread, on lines or on a whole file.
import type { Lines, NewComment } from "../../exchange.js";
import { element } from "../dom.js";
import { fileAt, lineAt, putUnder } from "../places.js";
import { Failure, seen, write } from "./app.js";
import { Composer } from "./composer.js";
import type { CommentDraft } from "./drafts.js";
import { button } from "./form.js";
import { elementsOf, findAgain, nameOf, quoteOf, whyNot } from "./lines.js";

export class CommentComposer extends Composer {
  private readonly ends = [0, 1].map(() =>
    element("input", { type: "number", min: "1", inputmode: "numeric" }),
  );
  private readonly toFile = button("Comment on the whole file instead", () => this.moveToFile());
  private marked: HTMLElement[] = [];
  /** Its lines are not on this page, so it still holds what it was written on. */
  private isLost = false;

  constructor(
    private target: CommentDraft,
    text = "",
    id = `${Date.now()}${Math.random()}`,
  ) {
    super(id, text);
    this.form.button.after(this.toFile);
    this.toFile.setAttribute("aria-describedby", (this.form.trouble.id = `trouble-${id}`));
    for (const end of this.ends) {
      end.addEventListener("change", () => this.readEnds(end));
      // Enter here confirms a number, and must not send the comment.
      end.addEventListener("keydown", (event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        this.focus();
      });
    }
  }

  draft(): CommentDraft {
    return this.target;
  }

  /** For a draft from an earlier visit, whose lines may have moved since. */
  restore(): void {
    const { lines, path, head, base } = this.target;
    const found = lines && findAgain(this.target);
    this.isLost = !fileAt(path) || (lines !== undefined && !found);
    if (this.isLost) return this.attach();
    this.aim(found);
    if (head !== seen.head || base !== seen.base)
      this.form.caution.textContent ||= "You wrote this before the last push. Check that it still fits.";
  }

  aim(lines: Lines | undefined): void {
    const { path } = this.target;
    this.target = { kind: "comment", ...seen, path, lines, quote: lines && quoteOf(path, lines) };
    this.isLost = false;
    this.attach();
    if (!this.form.isEmpty) this.form.keep();
  }

  attach(): void {
    const { path, lines, quote } = this.target;
    this.describe();
    this.detach();
    if (this.isLost) {
      this.heading.replaceChildren(...(quote?.[1].trim() ? [element("pre", {}, quote[1])] : []));
      return this.strand();
    }
    const [first, last] = this.ends as [HTMLInputElement, HTMLInputElement];
    // The numbers can be changed, which is how a range is chosen by touch.
    const from = element("label", {}, lines?.side === "old" ? "From old line" : "From line", first);
    this.heading.replaceChildren(
      ...(lines ? [from, element("label", {}, "to line", last)] : ["On the whole file"]),
    );
    const line = this.marked.at(-1);
    if (line) putUnder(line, this.form.element);
    else fileAt(path)!.querySelector(".body")!.prepend(this.form.element);
  }

  /** Says what the comment is on, and before a word is typed, whether GitHub will take it there. */
  private describe(): void {
    const { path, lines } = this.target;
    const file = fileAt(path);
    const where = lines ? `${nameOf(lines)} of ${path}` : `the whole of ${path}`;
    this.label(`Comment on ${where}`, "Add to review");
    const obstacle = this.isLost
      ? `You wrote this on ${where}, which ${file ? "has changed or is not shown" : "is not in this diff"}.`
      : lines && whyNot(file!, lines);
    this.offerFile(obstacle !== undefined);
    this.form.trouble.textContent = obstacle ?? "";
    this.form.text.hidden = obstacle !== undefined && this.form.isEmpty;
    this.mark(lines && !this.isLost ? elementsOf(path, lines) : []);
    if (lines) [this.ends[0]!.valueAsNumber, this.ends[1]!.valueAsNumber] = [lines.first, lines.last];
  }

  override close(): void {
    this.mark([]);
    super.close();
  }

  protected async send(text: string): Promise<number> {
    const { path, lines, head, base } = this.target;
    try {
      const comment: NewComment = { path, lines, head, base, text };
      return (await write<{ id: number }>("POST", "/comments", comment)).id;
    } catch (error) {
      if (error instanceof Failure && error.code === "outside-diff") {
        this.offerFile(true);
        this.toFile.focus();
      }
      throw error;
    }
  }

  private offerFile(isOffered: boolean): void {
    this.form.button.hidden = isOffered;
    this.toFile.hidden = !isOffered || !fileAt(this.target.path);
  }

  /** The comment then has to say which lines it is about. */
  private moveToFile(): void {
    const { lines } = this.target;
    if (lines && !this.isLost) this.form.text.value = `On ${nameOf(lines)}: ${this.form.text.value}`;
    this.aim(undefined);
    this.focus();
  }

  /** The form stays where it is: to move it now would lose the focus, or the click that is taking it. */
  private readEnds(changed: HTMLInputElement): void {
    const { path, lines } = this.target;
    if (!lines) return;
    const line = changed.valueAsNumber;
    const next =
      changed === this.ends[0]
        ? { ...lines, first: line, last: Math.max(line, lines.last) }
        : { ...lines, first: Math.min(line, lines.first), last: line };
    const isShown = lineAt({ path, side: lines.side, line }) !== undefined;
    const typed = changed.value;
    if (isShown) this.target = { ...this.target, lines: next, quote: quoteOf(path, next) };
    this.describe();
    this.form.keep();
    if (!isShown) this.form.trouble.textContent = `The page shows no line ${typed} on that side.`;
  }

  private mark(lines: HTMLElement[]): void {
    for (const line of this.marked) line.classList.remove("chosen");
    for (const line of (this.marked = lines)) line.classList.add("chosen");
  }
}
