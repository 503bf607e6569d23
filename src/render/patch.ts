import { toTextHunk } from "../report/to-report.js";
import { type FilePatch, originalPath } from "../git/patch.js";
import { fittedFence } from "./markdown.js";
import type { Palette } from "./palette.js";
import { visibleLine, visibleText } from "./visible.js";

export function* patchLines(files: FilePatch[]): Generator<string, void> {
  for (const file of files) {
    yield `--- ${file.status === "A" ? "/dev/null" : `a/${visibleLine(originalPath(file))}`}`;
    yield `+++ ${file.status === "D" ? "/dev/null" : `b/${visibleLine(file.path)}`}`;
    if (file.additions === null) yield "Binary file";
    else if (file.hunks.length === 0 && file.oldMode !== file.newMode)
      yield `Mode ${file.oldMode} → ${file.newMode}`;
    for (const hunk of file.hunks) {
      const { oldStart, oldLines, newStart, newLines, section, lines } = toTextHunk(hunk);
      yield `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@ ${section}`.trimEnd();
      yield* lines;
    }
  }
}

export function fittedPatch(files: FilePatch[], bytes: number): string {
  let total = 0;
  for (const lines = patchLines(files); !lines.next().done;) total++;
  return fittedFence(patchLines(files), total, bytes, "diff");
}

export function paintPatchLine(line: string, paint: Palette): string {
  const shown = visibleText(line.replace(/\r$/, ""));
  if (/^(--- |\+\+\+ )([ab]\/|\/dev\/null)/.test(line)) return paint.bold(shown);
  return line[0] === "+"
    ? paint.green(shown)
    : line[0] === "-"
      ? paint.red(shown)
      : line[0] === "@"
        ? paint.cyan(shown)
        : shown;
}

export function paintStatLine(line: string, paint: Palette): string {
  return visibleText(line).replace(
    /(?<=\| +\d+ )(\+*)(-*)$/,
    (_, added: string, removed: string) => paint.green(added) + paint.red(removed),
  );
}
