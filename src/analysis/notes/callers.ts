import { code, count, type Phrase, say } from "../../phrase.js";
import { type Declaration, isCallable, labelOf } from "../../syntax/declarations.js";
import { argumentsOf } from "../../syntax/references.js";
import { signatureOf } from "../code/symbols.js";
import type { Comparison } from "../comparison.js";
import { callersOf } from "../references/callers.js";
import { linesOfUse, placeOfChange } from "../references/hazards.js";
import { headSide } from "../references/side.js";
import type { Use } from "../references/snapshot.js";
import { placesOf } from "../references/wording.js";

/** For each changed signature: how many uses there are, and which of them this change leaves as they were. */
export async function noteCallers(comparison: Comparison): Promise<void> {
  const head = await headSide(comparison);
  const { versions } = head.change;
  const changed = [...head.pairs.oldOf].filter(
    ([current, old]) =>
      isCallable(current) &&
      current.body &&
      headOf(old) !== headOf(current) &&
      signatureOf(old) !== signatureOf(current),
  );
  const callers = await callersOf(
    comparison,
    changed.map(([current]) => current),
  );
  const isUpdated = (use: Use): boolean =>
    linesOfUse(use).some((line) => versions.get(use.source)?.blockAt(line));
  for (const [current, old] of changed) {
    const { tied = [], untied = [] } = callers.get(current) ?? {};
    if (tied.length === 0) continue;
    const left = tied.filter((use) => !isUpdated(use));
    const unknown = untied.filter(({ source, node }) => argumentsOf(source, node)).length;
    const doubt = unknown > 0 ? ` ${count(unknown, "more call")} of that name could not be tied to it.` : "";
    const text = say`${code(labelOf(current))} has a new signature. ${describeCounts(tied.length, left)}${doubt}`;
    const place = placeOfChange(head, old, current);
    versions
      .get((place.side === "old" ? old : current).source)!
      .note(place, { kind: "callers", weight: left.length > 0 ? "context" : "echo", text });
  }
}

const headOf = ({ source, node, body }: Declaration): string =>
  source.text.slice(node.start, body?.start ?? node.end);

function describeCounts(all: number, left: Use[]): Phrase {
  if (left.length === 0)
    return all === 1 ? say`Its one use is updated here.` : say`All ${all} of its uses are updated here.`;
  if (all === 1) return say`Its one use, ${placesOf(left)}, is not updated here.`;
  const updated = all - left.length;
  return say`Of its ${all} uses, ${updated === 0 ? "none is" : updated === 1 ? "1 is" : say`${updated} are`} updated here${updated === 0 ? say`: ${placesOf(left)}` : say`; ${placesOf(left)} ${left.length > 1 ? "are" : "is"} not`}.`;
}
