import type { Hunk } from "../report/model.js";
import { count } from "../phrase.js";
import type { Links } from "./links.js";
import { ICONS, markdownOf, paragraphs } from "./markdown.js";
import { describeHunk } from "./wording/hunk.js";

const MOST_NOTES = 6;

export function renderHunkComment(hunk: Hunk, links?: Links): string {
  const troubles = hunk.notes.filter(({ weight }) => weight === "trouble").map(({ kind }) => kind);
  const notes = hunk.notes.filter(
    ({ kind, weight }) => kind !== "origin" && !(weight === "echo" && troubles.includes(kind)),
  );
  const background = hunk.notes.filter(({ weight }) => weight === "background");
  const lines = notes
    .slice(0, MOST_NOTES)
    .map(
      ({ weight, text }) => `${weight === "trouble" ? `${ICONS.warning} ` : ""}${markdownOf(text, links)}`,
    );
  if (notes.length > MOST_NOTES) lines.push(`And ${count(notes.length - MOST_NOTES, "more note")}.`);
  const opening = markdownOf(describeHunk(hunk));
  return paragraphs(
    lines.length === 1 ? `${opening} · ${lines[0]}` : opening,
    lines.length > 1 && lines.map((line) => `- ${line}`).join("\n"),
    background.map(({ text }) => markdownOf(text, links)).join(" "),
  );
}
