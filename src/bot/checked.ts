import { createHash } from "node:crypto";
import type { Comparison } from "../analysis/comparison.js";
import { digestOf } from "../analysis/footprint/digest.js";
import { footprintIn } from "../analysis/footprint/footprint-of.js";
import { type Footprint, UNBOUNDED } from "../analysis/footprint/footprint.js";
import { watchTrunk } from "../analysis/footprint/trunk-watch.js";
import { type Watch, watchOf } from "../analysis/footprint/watch.js";
import type { Pull } from "../github/pulls.js";
import type { Analysis } from "../report/model.js";
import { type Scene, trunkOf } from "./scene.js";
import { trunkNameOf } from "./stack.js";

/** What one look at a pull request found, and all that it rests on. It is plain JSON. */
export interface Checked {
  headOid: string;
  /** Digests of the pull request's own state, of its settings, and of all that is said about it. */
  state: string;
  rules: string;
  result: string;
  /** The same but for the notice that it is far behind, which can wait. */
  pressing: string;
  /** From the merge base to the head. */
  footprint: Footprint;
  mergeBase?: string | undefined;
  isIgnored: boolean;
  /** One for each of `branchesOf`. Without a watch, any push to that branch may change the result. */
  against: {
    branch: string;
    oid: string;
    watch: Watch | undefined;
    /** Of a trunk: the whole stack up to the head. */
    footprint?: Footprint;
  }[];
}

/** The branches on which a pull request's result depends. A push to any other is never looked at for it. */
export const branchesOf = (pull: Pull): string[] => [pull.baseBranch, trunkNameOf(pull) ?? []].flat();

const hash = (...values: unknown[]): string =>
  createHash("sha256").update(JSON.stringify(values)).digest("hex");

/** Nothing that is posted quotes the title or the description. */
export const stateOf = (pull: Pull): string => hash({ ...pull, title: "", description: "" });

export const rulesOf = ({ rules: { settings, problems } }: Scene): string => hash(settings, problems);

export async function checkedOf(scene: Scene, comparison: Comparison, analysis: Analysis): Promise<Checked> {
  const watch = await watchOf(comparison, analysis);
  const footprint = await footprintIn(comparison);
  const warnings = analysis.warnings.filter(
    ({ code, severity }) => code !== "behind" || severity !== "notice",
  );
  const checked = {
    ...common(scene, digestOf(analysis), watch, digestOf({ ...analysis, warnings })),
    footprint,
    mergeBase: analysis.from,
    isIgnored: false,
  };
  const trunk = trunkOf(scene);
  if (trunk) {
    const watching = await watchTrunk(comparison, analysis, trunk, scene.rules);
    checked.against.push({ branch: trunk.name, oid: trunk.oid, ...watching });
  }
  return checked;
}

export function checkedOfIgnored(scene: Scene): Checked {
  return { ...common(scene, "ignored", undefined), footprint: UNBOUNDED, isIgnored: true };
}

function common(
  scene: Scene,
  said: string,
  watch: Watch | undefined,
  pressing = said,
): Omit<Checked, "footprint" | "isIgnored"> {
  const { pull, base, head } = scene;
  const [state, rules] = [stateOf(pull), rulesOf(scene)];
  return {
    headOid: head.oid,
    state,
    rules,
    result: hash(state, rules, said),
    pressing: hash(state, rules, pressing),
    against: [{ branch: base.name, oid: base.oid, watch }],
  };
}
