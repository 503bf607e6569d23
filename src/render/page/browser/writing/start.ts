// Writing a review, in a page that the App serves.
import { say } from "../dom.js";
import { canWrite } from "./app.js";
import { offerComments } from "./choosing.js";
import { CommentComposer } from "./comment.js";
import { composers } from "./composer.js";
import { draftAt, draftIds, onDraft } from "./drafts.js";
import { news } from "./news.js";
import { watch } from "./refresh.js";
import { offerReplies, ThreadComposer } from "./replies.js";
import { offerVerdict } from "./verdict.js";

function restore(id: string): void {
  const { text = "", ...draft } = draftAt(id) ?? { kind: undefined };
  if (draft.kind === "comment") new CommentComposer(draft, text, id).restore();
  else if (draft.kind === "reply" || draft.kind === "edit") new ThreadComposer(draft, text).attach();
}

/** Two tabs show one draft, so that neither overwrites it with older text or sends it a second time. */
function follow(id: string): void {
  const [composer, draft] = [composers.get(id), draftAt(id)];
  if (!composer || composer.form.isSending) return;
  if (draft) composer.form.text.value = draft.text;
  else composer.close();
}

if (canWrite) {
  document.body.classList.add("writable");
  document.body.append(news);
  watch();
  offerComments();
  offerReplies();
  offerVerdict();
  draftIds().forEach(restore);
  if (draftIds().length > 0) say("You have unsent text. Review lists it.");
  onDraft(follow);
  // A thread that was drawn again has lost the form that was in it.
  document.addEventListener("refreshed", () => {
    for (const composer of composers.values())
      if (composer instanceof ThreadComposer && !composer.form.element.closest("body .thread"))
        composer.attach();
  });
}
