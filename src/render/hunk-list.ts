import type { ChangedFile, Hunk } from "../report/model.js";
import { count, list, plainText, plusMinus } from "../phrase.js";
import { sizeOf } from "../git/diff.js";
import { fileName, MOST_FILE_ROWS } from "./file-table.js";
import type { Links } from "./links.js";
import { fitting, folded, leftOut, linked, markdownOf, paragraphs } from "./markdown.js";
import { changedSpan, describeHunk, spanLabel } from "./wording/hunk.js";

const MOST_NOTES = 3;
const FRAME_BYTES = 400;

export function hunkLine(file: ChangedFile, hunk: Hunk, links?: Links): string {
  const notes = hunk.notes.slice(0, MOST_NOTES).map(({ text }) => markdownOf(text, links));
  const more =
    hunk.notes.length > MOST_NOTES ? [`And ${count(hunk.notes.length - MOST_NOTES, "more note")}.`] : [];
  const place = linked(spanLabel(hunk), links?.inDiff(file.path, changedSpan(hunk)));
  return [`${place} ${markdownOf(describeHunk(hunk))}`, [...notes, ...more].join(" ")]
    .filter(Boolean)
    .join(" · ");
}

function* rowsOf(files: ChangedFile[], links?: Links): Generator<{ text: string; isHunk: boolean }, void> {
  for (const file of files) {
    yield {
      text: `- ${fileName(file)} ${file.additions === null ? "binary" : plusMinus(sizeOf([file]))}`,
      isHunk: false,
    };
    for (const hunk of file.hunks) yield { text: `  - ${hunkLine(file, hunk, links)}`, isHunk: true };
  }
}

/** Every file and hunk, folded. Links are the first thing to go when room is short, then whole rows. */
export function hunkList(files: ChangedFile[], bytes: number, links?: Links): string {
  const hunks = files.reduce((sum, file) => sum + file.hunks.length, 0);
  if (hunks === 0 && files.length <= MOST_FILE_ROWS) return "";
  const withLinks = fitting(rowsOf(files, links), bytes - FRAME_BYTES);
  const { kept, all } = withLinks.all ? withLinks : fitting(rowsOf(files), bytes - FRAME_BYTES);
  const listed = kept.filter(({ isHunk }) => isHunk).length;
  const missing = [
    [hunks - listed, "hunk"],
    [files.length - (kept.length - listed), "file"],
  ] as const;
  const omitted = plainText(
    list(missing.filter(([lost]) => lost > 0).map(([lost, noun]) => count(lost, noun))),
  );
  const [shown, total, noun] = hunks > 0 ? [listed, hunks, "hunk"] : [kept.length, files.length, "file"];
  const title = `${all ? (total === 1 ? "" : "All ") : `${shown} of `}${count(total, noun)}`;
  return paragraphs(
    folded(title, kept.map(({ text }) => text).join("\n")),
    !all && leftOut(`${omitted} of this list, which \`threedot review\` prints whole`),
  );
}
