import { count, type Phrase, plainText } from "../phrase.js";
import { type Commented, isContext } from "../report/comments.js";
import type { Note } from "../report/model.js";
import { isPartlyMechanical } from "../report/tally.js";
import type { Links } from "./links.js";
import { ICONS, markdownOf, paragraphs } from "./markdown.js";
import { describeLinesToRead } from "./wording/hunk.js";

const MOST_NOTES = 6;

/** The weightiest note leads. What the diff beside it shows is left out. Empty if there is nothing to say. */
export function renderHunkComment({ hunk, notes }: Commented, links?: Links): string {
  const main = joinAlike(notes.filter((note) => !isContext(note)));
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

/** "Now stands in `b`. `x` was at 1." and "Now stands in `b`. `y` was at 9." need their opening only once. */
function joinAlike(notes: Note[]): Note[] {
  const byOpening = new Map<string | Note, Note>();
  for (const note of notes) {
    const end = note.text.findIndex((part) => part === ". ");
    const isNamed = note.kind === "reordered" && end > 0 && note.text[end + 1] !== "It";
    const key = isNamed ? note.weight + plainText(note.text.slice(0, end)) : note;
    const first = byOpening.get(key);
    const text: Phrase = first ? [...first.text, " ", ...note.text.slice(end + 1)] : note.text;
    byOpening.set(key, { ...note, text });
  }
  return [...byOpening.values()];
}
