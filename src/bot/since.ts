import { interdiff } from "../analysis/interdiff/interdiff.js";
import { short } from "../phrase.js";
import { ThreedotError } from "../errors.js";
import { renderInterdiff } from "../render/interdiff.js";
import type { Links } from "../render/links.js";
import { bytesOf, codeSpan } from "../render/markdown.js";
import { SHARES } from "../render/summary.js";
import type { Scene } from "./scene.js";

export interface SinceRequest {
  title: string;
  oldHead: string;
  oldForkPoint?: string | undefined;
  bytes: number;
  links: Links;
}

/** What the author changed since an earlier head, or why that cannot be told. */
export async function renderSince(
  { services, sandbox, base, head, rules }: Scene,
  request: SinceRequest,
): Promise<string> {
  const { title, oldHead, oldForkPoint, bytes, links } = request;
  const old = { name: short(oldHead), oid: oldHead };
  if (!(await services.obtain(oldHead))) {
    return `${title}: the old head ${codeSpan(old.name)} can no longer be fetched, so there is nothing to compare with.`;
  }
  try {
    const formerBaseTips = oldForkPoint ? [oldForkPoint] : [];
    const surroundings = Promise.resolve({
      candidateBases: [],
      formerBaseTips,
      formerTipsWerePublished: true,
      repair: { prepare: [], base: base.oid },
    });
    return renderInterdiff(
      await interdiff(sandbox, { old, new: head, base, surroundings, rules }),
      title,
      bytes,
      links,
    );
  } catch (error) {
    if (!(error instanceof ThreedotError) || error.code !== "no-merge-base") throw error;
    return `${title}: the two versions cannot be compared, because one has no merge base with ${codeSpan(base.name)}.`;
  }
}

const [OPEN, CLOSE] = ["<!-- since -->\n\n", "\n\n<!-- /since -->"];
export const SINCE_BYTES = SHARES.since - OPEN.length - CLOSE.length;

/** The section is fenced so that a rerun can keep it as it is, even when the old head is gone by then. */
export function fenceSince(section: string): string {
  return OPEN + section + CLOSE;
}

export function keptSince(summary: string): string | undefined {
  const start = summary.indexOf(`\n\n${OPEN}`);
  const end = summary.indexOf(CLOSE, start);
  const section = start < 0 || end < 0 ? "" : summary.slice(start + 2, end + CLOSE.length);
  return section && bytesOf(section) <= SHARES.since ? section : undefined;
}
