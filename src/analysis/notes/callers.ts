import { code, type Phrase, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { callAt, fits, parametersOf } from "../../syntax/names/calls.js";
import { headOf } from "../../syntax/names/references.js";
import { isCallable, labelOf } from "../../syntax/outline.js";
import { signatureOf } from "../symbols/symbols.js";
import { type Comparison, shared } from "../comparison.js";
import { findBrokenUses } from "../references/broken-uses.js";
import { callersOf } from "../references/callers.js";
import { placeOfChange } from "../references/changed-declarations.js";
import { lineKeyOf, linesOfUse, placesOf } from "../references/places.js";
import { headSide } from "../references/side.js";
import { describeUntraced } from "../references/users.js";

/** The functions whose signatures change, with their uses. It can run beside the rules that mark lines. */
export const findCallers = shared(async (comparison) => {
  const head = await headSide(comparison);
  const changed = head.pairs
    .touchedPairs()
    .filter(
      ([old, current]) =>
        isCallable(current) &&
        current.body &&
        headOf(old) !== headOf(current) &&
        signatureOf(old) !== signatureOf(current),
    );
  const callers = await callersOf(
    comparison,
    changed.map(([, current]) => current),
  );
  return { head, changed, callers };
});

/** For each changed signature: how many uses there are, and which of them this change leaves as they were. */
export async function noteCallers(comparison: Comparison): Promise<void> {
  const { head, changed, callers } = await findCallers(comparison);
  const { versions } = head.change;
  const isUpdated = (use: Use): boolean =>
    head.change.current.get(use.source.path)?.firstChanged(...linesOfUse(use)) !== undefined;
  const isWarned = comparison.settings.warnings["broken-reference"] !== "off";
  const broken = new Set(
    (isWarned ? await findBrokenUses(comparison) : []).flatMap(({ cause, uses }) =>
      uses.map((use) => `${lineKeyOf(use)} ${cause.word}`),
    ),
  );
  for (const [old, current] of changed) {
    const { certain = [], possible = [] } = callers.get(current) ?? {};
    if (certain.length === 0) continue;
    const left = certain.filter((use) => !isUpdated(use));
    const text = say`${code(labelOf(current))} has a new signature. ${describeCounts(certain.length, left, possible.length > 0 ? "known " : "")}${describeUntraced(possible)}`;
    // A new type or a new optional last parameter leaves every call as right as it was.
    const [before = [], after = []] = [old, current].map(parametersOf);
    const kept = before.findIndex(({ name }, at) => name !== after[at]?.name);
    const passesFew = (use: Use): boolean => {
      const call = callAt(use.source, use.node);
      return call !== undefined && call.positional <= kept && fits(call, current);
    };
    const isCompatible =
      (kept < 0 || (left.length > 0 && left.every(passesFew))) &&
      after.slice(before.length).every(({ optional, rest }) => optional || rest);
    // The finding on this line already lists them.
    const isTold =
      left.length > 0 && left.every((use) => broken.has(`${lineKeyOf(use)} ${current.shortName}`));
    const place = placeOfChange(head, old, current);
    versions.get((place.side === "old" ? old : current).source)!.note(place, {
      kind: "callers",
      weight: (left.length > 0 || possible.length === 0) && !isCompatible && !isTold ? "context" : "echo",
      text,
    });
  }
}

function describeCounts(all: number, left: Use[], known: string): Phrase {
  const updated = all - left.length;
  if (all === 1)
    return updated
      ? say`Its one ${known}use is updated here.`
      : say`Its one ${known}use, ${placesOf(left)}, is not updated here.`;
  if (left.length === 0)
    return say`${all === 2 ? "Both" : say`All ${all}`} of its ${known}uses are updated here.`;
  const rest =
    updated === 0 ? say`: ${placesOf(left)}` : say`; ${placesOf(left)} ${left.length > 1 ? "are" : "is"} not`;
  return say`Of its ${all} ${known}uses, ${updated === 0 ? "none" : updated} ${updated > 1 ? "are" : "is"} updated here${rest}.`;
}
