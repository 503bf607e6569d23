import { plainText } from "../../phrase.js";
import type { Comparison } from "../comparison.js";
import { findCopies } from "../leftovers/copies.js";
import { findOldMessages } from "../leftovers/messages.js";
import { findOldNames } from "../leftovers/names.js";
import { findReplacements } from "../leftovers/replacements.js";

/** Old text that the change replaces in one place, and that survives in another. */
export async function noteLeftovers(comparison: Comparison): Promise<void> {
  const replacements = await findReplacements(comparison);
  const told = new Set<string>();
  for (const find of [findOldNames, findOldMessages, findCopies]) {
    for (const { replacement, text } of await find(comparison, replacements)) {
      if (told.has(plainText(text))) continue;
      told.add(plainText(text));
      const at = { side: "old" as const, line: replacement.line };
      replacement.hunk.notes.push({ kind: "leftover", weight: "finding", text, at });
    }
  }
}
