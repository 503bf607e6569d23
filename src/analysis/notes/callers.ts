import { CONTEXT_LINES } from "../../git/patch.js";
import { code, type Phrase, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { callAt } from "../../syntax/names/calls.js";
import { headOf } from "../../syntax/names/references.js";
import { type Declaration, isCallable, labelOf } from "../../syntax/outline.js";
import { signatureOf } from "../symbols/signature.js";
import { type Comparison, shared } from "../comparison.js";
import { findBrokenUses } from "../references/broken-uses.js";
import { effectOn } from "../references/call-effects.js";
import { callersOf } from "../references/callers.js";
import { placeOfChange } from "../references/changed-declarations.js";
import { lineKeyOf, linesOfUse, placesOf } from "../references/places.js";
import { headSide, type Side } from "../references/side.js";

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

/** No hunk shows any of it. What is not a call, such as an element with its attributes, counts as a whole. */
function isOutsideDiff({ change }: Side, use: Use): boolean {
  const { source, node } = use;
  const [line, lastLine] = linesOfUse(use);
  const end = Math.max(lastLine, source.lastLineOf(node.parent!));
  const version = change.current.get(source.path);
  if (!version) return true;
  // Lines that are only removed leave no changed line on this side.
  return !version.file.hunks.some(
    ({ newStart, newLines }) => newStart <= end && line < newStart + Math.max(newLines, CONTEXT_LINES),
  );
}

/** For each changed signature, names the uses that the diff does not show. */
export async function noteCallers(comparison: Comparison): Promise<void> {
  const { head, changed, callers } = await findCallers(comparison);
  const isWarned = comparison.settings.warnings["broken-reference"] !== "off";
  const broken = new Set(
    (isWarned ? await findBrokenUses(comparison) : []).flatMap(({ cause, uses }) =>
      uses.map((use) => `${lineKeyOf(use)} ${cause.word}`),
    ),
  );
  for (const [old, current] of changed) {
    const { certain = [], byName } = callers.get(current) ?? {};
    const outside = certain.filter((use) => !byName!.has(use) && isOutsideDiff(head, use));
    if (outside.length === 0) continue;
    // The finding on this line already lists the broken ones.
    const untold = outside.filter((use) => !broken.has(`${lineKeyOf(use)} ${use.node.text}`));
    const affected = describeAffected(old, current, untold);
    const place = placeOfChange(head, old, current);
    head.change.versions.get((place.side === "old" ? old : current).source)!.note(place, {
      kind: "callers",
      weight: affected ? "context" : "echo",
      text: say`${code(labelOf(current))} has a new signature${affected ?? say`. It is used outside this diff at ${placesOf(outside)}`}.`,
    });
  }
}

/** The calls that now mean something else, and why. */
function describeAffected(old: Declaration, current: Declaration, uses: Use[]): Phrase | undefined {
  const affected = uses.flatMap((use) => {
    const call = callAt(use.source, use.node);
    const effect = call && effectOn(call, old, current);
    return effect ? { use, effect } : [];
  });
  if (affected.length === 0) return undefined;
  return say`: ${affected[0]!.effect}. It is called outside this diff at ${placesOf(affected.map(({ use }) => use))}`;
}
