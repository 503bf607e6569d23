import { code, count, joined, list, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { findBrokenReferences } from "../references/faults.js";
import { findMentions } from "../references/mentions.js";
import { describeFault } from "../references/wording.js";

const MOST_TOLD = 5;

function together(sentences: Phrase[]): Phrase {
  const rest =
    sentences.length > MOST_TOLD ? ` And so for ${count(sentences.length - MOST_TOLD, "more name")}.` : "";
  return say`${joined(sentences.slice(0, MOST_TOLD), " ")}${rest}`;
}

/** A warning if code is left broken, and a notice if only docs or comments are left behind. */
export async function brokenReference(comparison: Comparison): Promise<Warning | undefined> {
  const [faults, mentions] = await Promise.all([findBrokenReferences(comparison), findMentions(comparison)]);
  const mentioned = mentions.map(
    ({ hazard, places }) =>
      say`${code(hazard.label)} is still mentioned at ${list(
        places.map((place) => ({ place })),
        3,
      )}, but this branch ${hazard.deed}.`,
  );
  if (faults.length + mentions.length === 0) return undefined;
  return {
    code: "broken-reference",
    severity: faults.length > 0 ? "warning" : "notice",
    text: together([...faults.map(describeFault), ...mentioned]),
  };
}
