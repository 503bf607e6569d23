// The dialog that finishes a review.
import type { NewVerdict, Submitted } from "../../exchange.js";
import { all, element, onAction } from "../dom.js";
import { goTo } from "../navigation.js";
import { hasMoved, seen, state, write } from "./app.js";
import { composers } from "./composer.js";
import { draftAt } from "./drafts.js";
import { button, TextForm } from "./form.js";
import { caution, movedFailure, tell } from "./news.js";
import { refresh } from "./refresh.js";

type Verdict = NewVerdict["verdict"];

const REVIEW_DRAFT = "review";
const LONGEST_EXCERPT = 80;
const VERDICTS: [Verdict, label: string, done: string][] = [
  ["COMMENT", "Comment", "Your review is submitted."],
  ["APPROVE", "Approve", "You have approved."],
  ["REQUEST_CHANGES", "Request changes", "You have requested changes."],
];

const short = (oid: string): string => oid.slice(0, 7);

class VerdictDialog {
  readonly dialog = element("dialog", { id: "verdict", "aria-labelledby": "verdict-title" });
  private readonly choices = VERDICTS.map(([value]) =>
    element("input", { type: "radio", name: "verdict", value }),
  );
  private readonly standing = element("p");
  private readonly limit = element("p", { class: "quiet" });
  private readonly pending = element("ul", { "aria-label": "Pending comments" });
  private readonly unsent = element("div");
  private readonly form = new TextForm(
    REVIEW_DRAFT,
    () => ({ kind: "review", verdict: this.verdict, head: seen.head }),
    (text) => this.submit(text),
  );
  /** Kept through a retry, by which time that review may be pending no more. */
  private finishes: number | undefined;

  constructor() {
    const { form, choices } = this;
    form.text.ariaLabel = form.text.placeholder = "Your review's text";
    form.text.autofocus = true;
    form.button.textContent = "Submit review";
    const labels = VERDICTS.map(([, label], at) => element("label", {}, choices[at]!, label));
    form.element.append(
      element("h2", { id: "verdict-title" }, `Your review of ${short(seen.head)}`),
      ...[this.standing, this.pending, this.unsent, form.caution, form.text],
      element("fieldset", { "aria-label": "Verdict" }, ...labels, this.limit),
      form.trouble,
      element(
        "div",
        { class: "row" },
        form.button,
        button("Close", () => this.dialog.close()),
      ),
    );
    this.dialog.append(form.element);
    this.choose("COMMENT");
    document.addEventListener("refreshed", () => this.describe());
  }

  open(): void {
    const draft = draftAt(REVIEW_DRAFT);
    if (draft?.kind === "review") {
      this.form.text.value = draft.text;
      // A verdict on one head is not carried over to another.
      if (draft.head === seen.head) this.choose(draft.verdict);
    }
    this.form.trouble.replaceChildren();
    this.describe();
    this.dialog.showModal();
    void refresh();
  }

  private get verdict(): Verdict {
    return this.choices.find(({ checked }) => checked)!.value as Verdict;
  }

  private choose(verdict: Verdict): void {
    for (const choice of this.choices) choice.checked = choice.value === verdict;
  }

  private describe(): void {
    const { id, comments = 0, text } = state.pending ?? {};
    this.finishes = id ?? this.finishes;
    this.standing.textContent =
      comments === 0
        ? `As ${state.login}, with no pending comments. To add one, press a line's number.`
        : `As ${state.login}, with ${comments} pending ${comments === 1 ? "comment" : "comments"}.`;
    if (text) this.standing.append(" It begins with what you drafted on GitHub: ", element("q", {}, text));
    this.form.caution.textContent = caution();
    this.limit.textContent = state.isOwn
      ? "GitHub lets nobody approve their own pull request, or request changes to it."
      : state.isOpen
        ? ""
        : "This pull request is closed, so you can only comment.";
    for (const choice of this.choices.slice(1)) choice.disabled = this.limit.textContent !== "";
    if (this.limit.textContent !== "") this.choose("COMMENT");

    this.listPending();
    this.listUnsent();
  }

  private listPending(): void {
    const rows = all('.thread .remark:has([data-badge="pending"])').map((remark) => {
      const { path, line } = remark.closest<HTMLElement>(".thread")!.dataset;
      const name = (JSON.parse(path!) as string).split("/").at(-1)!;
      const link = button(`${name}${line ? `:${line}` : ""} `, () => {
        this.dialog.close();
        const comment = document.querySelector<HTMLElement>(
          `.thread [data-comment="${remark.dataset.comment}"]`,
        );
        if (comment) goTo(comment);
      });
      link.append(
        element("q", {}, remark.querySelector(".said")?.textContent.trim().slice(0, LONGEST_EXCERPT) ?? ""),
      );
      return element("li", { "data-of": remark.dataset.comment! }, link);
    });
    const shown = this.pending.children;
    // The threads are read again as the dialog opens, which must not take the focus from a row.
    if (rows.length !== shown.length || rows.some((row, at) => !row.isEqualNode(shown[at]!)))
      this.pending.replaceChildren(...rows);
    this.pending.hidden = rows.length === 0;
  }

  private listUnsent(): void {
    const links = [...composers.values()]
      .filter((composer) => !composer.isUntouched())
      .map((composer) => {
        const go = (): void => {
          this.dialog.close();
          composer.focus();
        };
        return element("li", {}, button(composer.name, go));
      });
    const warning = element(
      "p",
      { class: "caution" },
      "Typed but not added, and so not part of this review:",
    );
    this.unsent.replaceChildren(warning, element("ul", {}, ...links));
    this.unsent.hidden = links.length === 0;
  }

  private async submit(text: string): Promise<void> {
    if (hasMoved()) throw movedFailure();
    const { verdict, finishes } = this;
    const review: NewVerdict = { ...seen, verdict, text, finishes };
    const { url, commit } = await write<Submitted>("POST", "/review", review);
    this.form.forget();
    [this.form.text.value, this.finishes, state.pending] = ["", undefined, null];
    this.choose("COMMENT");
    this.dialog.close();
    const done = VERDICTS.find(([one]) => one === verdict)![2];
    const filed =
      commit && commit !== seen.head ? ` GitHub files it under ${short(commit)}, on which it began.` : "";
    const link = /^https?:\/\//.test(url) ? element("a", { href: url }, "See it on GitHub") : "";
    tell(
      "done",
      `${done}${filed} `,
      link,
      button("Dismiss", () => tell("done")),
    );
    await refresh();
  }
}

export function offerVerdict(): void {
  const verdict = new VerdictDialog();
  document.body.append(verdict.dialog);
  onAction("review", () => verdict.open());
}
