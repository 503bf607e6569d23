import { code, say } from "../../phrase.js";
import { sourceHunks } from "../change/versions.js";
import type { Comparison } from "../comparison.js";

/** `=======` is left out: alone it is an underline, and in a conflict the others come with it. */
const MARKER = /^\+(<{7}|>{7}|\|{7})( \S|\s*$)/;
const CAN_UNDERLINE = /\.(md|markdown|rst|adoc|txt)$/i;

export async function noteConflictMarkers(comparison: Comparison): Promise<void> {
  for (const { file, hunk } of await sourceHunks(comparison)) {
    for (const { index, removed, added, newLine } of hunk.blocks) {
      const lines = hunk.lines.slice(index + removed, index + removed + added);
      const offset = lines.findIndex((line) => {
        const match = line[1] === line[7] ? MARKER.exec(line) : null;
        // reST takes any punctuation as an underline, so there a marker needs its label.
        return match !== null && (match[2]!.trim() !== "" || !CAN_UNDERLINE.test(file.path));
      });
      if (offset < 0) continue;
      const line = newLine + offset;
      const text = say`A conflict marker (${code(lines[offset]!.slice(1, 8))}) is left on line ${String(line)}.`;
      hunk.notes.push({ kind: "conflict-marker", weight: "finding", text, at: { side: "new", line } });
      break;
    }
  }
}
