// Replies, and changes to one's own pending comments.
import { all, element, say } from "../dom.js";
import { goTo } from "../navigation.js";
import { fileAt, pathOf } from "../places.js";
import { explained, Failure, seen, write } from "./app.js";
import { CommentComposer } from "./comment.js";
import { closeUntouched, Composer, composers } from "./composer.js";
import type { ThreadDraft } from "./drafts.js";
import { button } from "./form.js";
import { tell } from "./news.js";
import { refresh } from "./refresh.js";

/** The thread, or the comment while it is pending. */
const homeOf = ({ kind, to }: ThreadDraft): HTMLElement | undefined =>
  all(kind === "reply" ? `[data-thread="${Number(to)}"]` : `[data-comment="${Number(to)}"][data-text]`)[0];
const savedText = (home: HTMLElement | undefined): string =>
  (JSON.parse(home?.dataset.text ?? '""') as string).replaceAll("\r\n", "\n");

export class ThreadComposer extends Composer {
  private readonly toFile = button("Comment on the whole file instead", () => this.moveToFile());

  constructor(
    private readonly target: ThreadDraft,
    text = savedText(homeOf(target)),
  ) {
    super(`${target.kind}-${target.to}`, text);
    this.form.button.after(this.toFile);
    this.heading.hidden = true;
  }

  draft(): ThreadDraft {
    return this.target;
  }

  override isUntouched(): boolean {
    return this.form.isEmpty || this.form.text.value === savedText(homeOf(this.target));
  }

  attach(): void {
    const { kind, path } = this.target;
    const home = homeOf(this.target);
    if (kind === "reply") this.label(`Reply in ${path}`, "Add to review");
    else this.label(`Edit your comment in ${path}`, "Save");
    this.form.button.hidden = !home;
    this.toFile.hidden = Boolean(home) || !fileAt(path);
    if (!home) {
      this.form.trouble.textContent = `${kind === "reply" ? "The thread that this answers" : "The pending comment that this edits"}, in ${path}, is no longer there.`;
      return this.strand();
    }
    this.form.trouble.replaceChildren();
    home.append(this.form.element);
    home.closest(".thread")!.setAttribute("open", "");
  }

  protected async send(text: string): Promise<number> {
    const { kind, to } = this.target;
    const sent =
      kind === "reply"
        ? write<{ id: number }>("POST", "/replies", { thread: to, text })
        : write<{ id: number }>("PATCH", `/comments/${to}`, { text });
    return (await sent).id;
  }

  private moveToFile(): void {
    const comment = new CommentComposer(
      { kind: "comment", ...seen, path: this.target.path },
      this.form.text.value,
    );
    comment.aim(undefined);
    this.form.forget();
    this.close();
    comment.focus();
  }
}

function open(target: ThreadDraft): void {
  closeUntouched();
  const composer = composers.get(`${target.kind}-${target.to}`) ?? new ThreadComposer(target);
  composer.attach();
  composer.focus();
}

async function remove(trigger: HTMLElement, thread: HTMLElement, id: number): Promise<void> {
  if (trigger.ariaDisabled === "true" || !confirm("Delete this pending comment?")) return;
  const near = thread.previousElementSibling ?? thread.closest(".file");
  trigger.ariaDisabled = "true";
  try {
    await write("DELETE", `/comments/${id}`);
    const isShown = await refresh();
    tell("stale", ...(isShown ? [] : ["Your comment is deleted. Reload to see the threads as they are."]));
    const left = all(`[data-thread="${thread.dataset.thread}"]`)[0] ?? near;
    if (left instanceof HTMLElement) goTo(left);
    say("Deleted.");
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    thread.querySelector(":scope > .trouble")?.remove();
    thread.append(element("p", { class: "trouble", role: "alert" }, ...explained(error)));
  } finally {
    trigger.ariaDisabled = null;
  }
}

export function offerReplies(): void {
  document.addEventListener("click", ({ target }) => {
    const trigger = (target as Element).closest<HTMLElement>(".thread [data-write]");
    if (!trigger) return;
    const thread = trigger.closest<HTMLElement>(".thread")!;
    const path = pathOf(thread);
    const comment = Number(trigger.closest<HTMLElement>("[data-comment]")?.dataset.comment);
    if (trigger.dataset.write === "reply") open({ kind: "reply", path, to: Number(thread.dataset.thread) });
    else if (trigger.dataset.write === "edit") open({ kind: "edit", path, to: comment });
    else void remove(trigger, thread, comment);
  });
}
