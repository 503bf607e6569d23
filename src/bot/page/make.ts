import { analyzeSince } from "../../analysis/interdiff/since.js";
import { ThreedotError } from "../../errors.js";
import { short } from "../../phrase.js";
import type { Analysis } from "../../report/model.js";
import { analyzePull, type Crash, type DraftRequest, lastMarker } from "../draft.js";
import type { Scene } from "../scene.js";
import { surroundingsOf } from "../surroundings.js";
import { type MadePage, pageOf } from "./made.js";

export interface PageRequest extends Pick<DraftRequest, "posted" | "others"> {
  /** A commit that the pull request has had. The page then shows what the author has changed since. */
  since: string | undefined;
}

export async function makePage(
  scene: Scene,
  request: PageRequest,
): Promise<{ page: MadePage; crashes: Crash[] }> {
  const analysis = await (request.since
    ? analyzeSinceCommit(scene, request, request.since)
    : analyzePull(scene, request));
  return { page: await pageOf(scene, analysis), crashes: analysis.crashes };
}

async function analyzeSinceCommit(scene: Scene, { posted }: PageRequest, oid: string): Promise<Analysis> {
  const { sandbox, base, head, rules, services } = scene;
  if (!(await services.obtain(oid))) {
    throw new ThreedotError(
      "commit-gone",
      `GitHub no longer has the commit ${short(oid)}, so there is nothing to compare with. Read the whole change instead.`,
    );
  }
  const surroundings = Promise.resolve(surroundingsOf(scene, [], lastMarker(scene, posted).forkPoint));
  return analyzeSince(sandbox, { old: { name: short(oid), oid }, new: head, base, rules, surroundings });
}
