// Threads come at the end of the page, since the rest of it is the same for everyone.
import { all, element } from "./dom.js";
import { expand } from "./navigation.js";
import { commentRanges, fileAt, lineAt, putUnder, type Side } from "./places.js";

const waiting = document.getElementById("threads")!;

/** Moves a thread to its line, or else to the end of its file, or else among those on other files. */
export function placeThread(thread: HTMLElement): void {
  const { path: json, side, line } = thread.dataset;
  const path = JSON.parse(json!) as string;
  const file = fileAt(path);
  // What has changed since an earlier head has another old side than the pull request.
  const isForeign = side === "old" && file && commentRanges(file, "old").length === 0;
  const at =
    line === undefined || isForeign ? undefined : lineAt({ path, side: side as Side, line: Number(line) });
  if (at) putUnder(at, thread);
  else (file?.querySelector(".body") ?? waiting).append(thread);
  // A generated file starts closed, which must not hide what people say.
  if (file?.matches(".generated")) expand(file, true);
}

/** A file that is closed or out of view would give no sign of its comments. */
function tallyComments(): void {
  for (const tally of all(".tally")) tally.remove();
  for (const file of new Set(all(".file .thread").map((thread) => thread.closest(".file")!))) {
    const { length } = all(".remark", file);
    const words = `${length} ${length === 1 ? "comment" : "comments"}`;
    file.querySelector("header > p")!.append(element("span", { class: "badge tally" }, words));
    document
      .querySelector(`#outline .entry[href="#${file.id}"] > span`)!
      .after(
        element(
          "span",
          { class: "badge tally", role: "img", "aria-label": words, title: words },
          `${length}`,
        ),
      );
  }
}

all(".thread", waiting).forEach(placeThread);
tallyComments();
document.addEventListener("refreshed", tallyComments);
