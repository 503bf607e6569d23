// More context on request, by button and by key.
import { all, follows, onAction, say } from "./dom.js";
import { drawGap, functionsIn, overlaps, rangeOf, showLines, STEP_LINES } from "./gaps.js";
import { expand, fileInView, here } from "./navigation.js";
import { type Range, rangesIn } from "./places.js";
import { steadily } from "./steady.js";

const WHOLE: Range = [1, Infinity];
const queues = new WeakMap<HTMLElement, Promise<void>>();

/** One request at a time for a file. Each chooses its lines when its turn comes, so two presses show twice as many. */
export function showMore(file: HTMLElement, choose: () => Range[] | string): Promise<void> {
  const run = async (): Promise<void> => {
    const ranges = choose();
    if (typeof ranges === "string") return say(ranges);
    const count = (): number => all(".more:not(.twin)", file).length;
    const before = count();
    let isAll = true;
    file.ariaBusy = "true";
    try {
      for (const range of ranges) isAll = (await showLines(file, range)) && isAll;
      const added = count() - before;
      if (!isAll) say("This page holds no more of this file.");
      else
        say(
          added > 0 ? `${added} more ${added === 1 ? "line is" : "lines are"} shown.` : "All of it is shown.",
        );
    } catch (error) {
      say(`No more lines could be had. ${(error as Error).message}`);
    } finally {
      file.ariaBusy = null;
    }
  };
  const turn = (queues.get(file) ?? Promise.resolve()).then(run);
  queues.set(file, turn);
  return turn;
}

function stepOf(gap: HTMLElement, way: string): Range[] {
  const [first, last] = rangeOf(gap);
  gap.closest("details")?.setAttribute("open", "");
  if (way === "all") return [[first, last]];
  return [way === "up" ? [last - STEP_LINES + 1, last] : [first, first + STEP_LINES - 1]].map(
    ([from, to]): Range => [Math.max(from!, first), Math.min(to!, last)],
  );
}

/** A function or a file is whole only with its folded lines. */
function unfolded(file: HTMLElement, ranges: Range[]): Range[] {
  const isWanted = ({ dataset: { number } }: HTMLElement): boolean =>
    ranges.some((range) => overlaps(range, [Number(number), Number(number)]));
  steadily(() => {
    expand(file, true);
    for (const fold of all<HTMLDetailsElement>(".fold > details", file))
      fold.open ||= ranges[0] === WHOLE || all(".line:not(.removed, .twin)", fold).some(isWanted);
  });
  return ranges;
}

async function press(button: HTMLElement): Promise<void> {
  const [gap, file] = [button.closest<HTMLElement>(".gap")!, button.closest<HTMLElement>(".file")!];
  const more = button.dataset.more!;
  const range = rangeOf(gap);
  const ranges =
    more === "file"
      ? unfolded(file, [WHOLE])
      : more === "function"
        ? unfolded(file, functionsIn(gap))
        : stepOf(gap, more);
  await showMore(file, () => ranges);
  if (button.isConnected || document.activeElement !== document.body) return;
  // The button is gone, and the keyboard must not have to start again from the top.
  const rest = all(".gap", file).find((one) => overlaps(rangeOf(one), range));
  const next =
    rest?.querySelector<HTMLElement>(`[data-more="${more}"], [data-more="all"]`) ??
    document.getElementById(`${file.id}-R${more === "up" ? range[1] : range[0]}`) ??
    file;
  if (!next.matches("button")) next.tabIndex = -1;
  next.focus({ preventScroll: true });
}

/** Asks for lines around the reader's place, which is at least as far on as the file's first hunk. */
function onKey(action: string, choose: (file: HTMLElement, from: Element) => Range[] | string): void {
  onAction(action, () => {
    const place = here();
    const file = place.closest<HTMLElement>(".file") ?? fileInView();
    if (!file) return say("Go to a file first.");
    const first = file.querySelector(".hunk, .fold, .line") ?? file;
    // A gap may be gone by the time that the request has its turn.
    const stays = place.closest(".gap")?.previousElementSibling ?? (place.closest(".gap") ? first : place);
    expand(file, true);
    void showMore(file, () => choose(file, follows(stays, first) ? stays : first));
  });
}

onKey("more-above", (file, from) => {
  const gap = all(".gap", file).findLast((one) => follows(from, one));
  return gap ? stepOf(gap, "up") : "There are no more lines above.";
});
onKey("more-below", (file, from) => {
  const gap = all(".gap", file).find((one) => follows(one, from));
  return gap ? stepOf(gap, "down") : "There are no more lines below.";
});
onKey("whole-function", (file, from) => {
  const line = Number(from.closest<HTMLElement>(".line:not(.removed)")?.dataset.number);
  const around = rangesIn(file.dataset.functions).filter((range) => overlaps(range, [line, line]));
  const part =
    from.closest<HTMLElement>(".fold") ?? all(".hunk", file).findLast((one) => !follows(one, from));
  const functions = around.length > 0 ? around : rangesIn(part?.dataset.functions);
  return functions.length > 0 ? unfolded(file, functions) : "No function is known here.";
});
onKey("whole-file", (file) => unfolded(file, [WHOLE]));

document.addEventListener("click", ({ target }) => {
  const button = (target as Element).closest<HTMLElement>("[data-more]");
  if (button) void press(button);
});

all(".gap").forEach(drawGap);
