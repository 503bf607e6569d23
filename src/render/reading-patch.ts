import type { Analysis } from "../report/model.js";
import { tally } from "../report/tally.js";
import { bytesOf, fence, folded } from "./markdown.js";
import { readingRows } from "./reading-rows.js";

/** No line of a patch is shorter, so a longer one need not be drawn to know that it will not fit. */
const LEAST_BYTES_PER_LINE = 4;

/** The lines to read as a folded patch, if they are under half of the diff and fit in `bytes`. */
export function readThis(analysis: Analysis, bytes: number): string {
  const { additions, deletions, generated, toRead } = tally(analysis.files);
  if (
    toRead === 0 ||
    toRead * 2 >= additions + deletions - generated ||
    toRead * LEAST_BYTES_PER_LINE > bytes
  )
    return "";
  const lines: string[] = [];
  let left = bytes;
  for (const { kind, text, fold } of readingRows(analysis)) {
    if (fold && kind !== "fold") continue;
    const line = kind === "file" ? `=== ${text}` : /^(fold|note|finding)$/.test(kind) ? `# ${text}` : text;
    if ((left -= bytesOf(line) + 1) < 0) return "";
    lines.push(line);
  }
  const section = folded(
    "Read this: the patch with its mechanical lines folded",
    fence(lines.join("\n").trim(), "diff"),
  );
  return bytesOf(section) <= bytes ? section : "";
}
