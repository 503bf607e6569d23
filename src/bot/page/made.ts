import { findMergeBases } from "../../git/history.js";
import { renderBody } from "../../render/page/body.js";
import type { Analysis } from "../../report/model.js";
import { type Scene, trunkOf } from "../scene.js";
import { packBody, type PackedBody } from "./packed.js";

/** The part of a page that is the same for everyone, and the base that it was made for. */
export interface MadePage {
  body: PackedBody;
  baseOid: string;
  /** Of an upper layer of a stack. */
  trunkOid: string | undefined;
  mergeBase: string | undefined;
}

export async function pageOf(scene: Scene, analysis: Analysis): Promise<MadePage> {
  const { sandbox, base, head } = scene;
  // An interdiff's own merge base is with the earlier head.
  const [mergeBase] = analysis.since
    ? await findMergeBases(sandbox.git, base.oid, head.oid)
    : [analysis.from];
  const body = await packBody(await renderBody({ ...analysis, prefix: "" }));
  return { body, baseOid: base.oid, trunkOid: trunkOf(scene)?.oid, mergeBase };
}
