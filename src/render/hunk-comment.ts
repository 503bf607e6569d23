import { count } from "../phrase.js";
import { type Commented, isContext } from "../report/comments.js";
import { isPartlyMechanical } from "../report/tally.js";
import type { Links } from "./links.js";
import { ICONS, markdownOf, paragraphs } from "./markdown.js";
import { describeLinesToRead } from "./wording/hunk.js";

const MOST_NOTES = 6;

/** The weightiest note leads. What the diff beside it shows is left out. Empty if there is nothing to say. */
export function renderHunkComment({ hunk, notes }: Commented, links?: Links): string {
  const main = notes.filter((note) => !isContext(note));
  const sentences = main
    .slice(0, MOST_NOTES)
    .map(
      ({ weight, text }) => `${weight === "finding" ? `${ICONS.warning} ` : ""}${markdownOf(text, links)}`,
    );
  const savesReading = main.some(({ weight }) => weight === "shortcut") && isPartlyMechanical(hunk);
  return paragraphs(
    ...sentences,
    main.length > MOST_NOTES && `And ${count(main.length - MOST_NOTES, "more note")}.`,
    savesReading && `In this hunk, ${markdownOf(describeLinesToRead(hunk))}.`,
    ...notes.filter(isContext).map(({ text }) => markdownOf(text, links)),
  );
}
