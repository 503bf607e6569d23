import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { describeBrokenUses, findBrokenUses } from "../references/broken-uses.js";
import { tellEach } from "../references/places.js";

export async function brokenReference(comparison: Comparison): Promise<Warning | undefined> {
  const broken = await findBrokenUses(comparison);
  if (broken.length === 0) return undefined;
  return { code: "broken-reference", severity: "warning", text: tellEach(broken, describeBrokenUses) };
}
