import { code, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { describeBrokenUses, findBrokenUses } from "../references/broken-uses.js";
import { findMentions, type Mention } from "../references/mentions.js";
import { listOf, tellEach } from "../references/places.js";

const describeMention = ({ cause, places }: Mention): Phrase =>
  say`${code(cause.label)} is still mentioned at ${listOf(places)}, but this branch ${cause.describe()}.`;

/** A warning if code is left broken, and a notice if only docs or comments are left behind. */
export async function brokenReference(comparison: Comparison): Promise<Warning | undefined> {
  const [broken, mentions] = await Promise.all([findBrokenUses(comparison), findMentions(comparison)]);
  if (broken.length + mentions.length === 0) return undefined;
  return {
    code: "broken-reference",
    severity: broken.length > 0 ? "warning" : "notice",
    text: tellEach([...broken, ...mentions], (one) =>
      "uses" in one ? describeBrokenUses(one) : describeMention(one),
    ),
  };
}
