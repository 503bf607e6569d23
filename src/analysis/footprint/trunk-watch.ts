import type { Revision } from "../../git/revisions.js";
import type { Analysis } from "../../report/model.js";
import { startComparing } from "../analyze.js";
import type { BaseSettings } from "../base-settings.js";
import type { Comparison } from "../comparison.js";
import { searchMerge } from "../references/semantic-conflicts.js";
import { runRule } from "../rule.js";
import { withTrunk } from "../trunk.js";
import { footprintIn } from "./footprint-of.js";
import type { Footprint } from "./footprint.js";
import { type Watch, watchOf } from "./watch.js";

/**
 * What a push to the trunk must leave alone, for a layer's result to hold. It is of the layer with all those below
 * it, as they may have renamed the files and names that the trunk knows.
 */
export async function watchTrunk(
  layer: Comparison,
  analysis: Analysis,
  trunk: Revision,
  rules: BaseSettings,
): Promise<{ watch: Watch | undefined; footprint: Footprint }> {
  const { sandbox, head, surroundings } = layer;
  const whole = await startComparing(sandbox, { base: trunk, head, rules, surroundings });
  const footprint = await footprintIn(whole);
  const watch = await runRule("trunk", () => watchOf(whole, analysis), whole);
  if (!watch || whole.partial.size > 0) return { watch: undefined, footprint };
  const merged = rules.settings.warnings["semantic-conflict"] === "off" ? undefined : await withTrunk(layer);
  const suspects = merged ? (await searchMerge(merged.comparison)).suspects.size : 0;
  return { watch: { ...watch, hasSuspects: watch.hasSuspects || suspects > 0 }, footprint };
}
