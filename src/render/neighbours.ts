import type { ToldNeighbours } from "../report/model.js";
import { bytesOf } from "./markdown.js";
import { quietMarkdownOf } from "./mentions.js";
import { describeNeighbours } from "./wording/neighbours.js";

export const NEIGHBOURS_BYTES = 2_000;

const [OPEN, CLOSE] = ["<!-- neighbours -->\n\n", "\n\n<!-- /neighbours -->"];
const SECTION = new RegExp(`\n\n(${OPEN}.*${CLOSE})`);
/** The section goes before the first of the table, the folded parts and the last line. */
const PLACE = /\n\n(?=\| |<details|<!-- since|<sub>)|$/;

/** A summary's section, of `NEIGHBOURS_BYTES` at most. It is empty if there is nothing to say. */
export function neighboursSection(beside: ToldNeighbours | undefined, repositoryUrl?: string): string {
  const sectionOf = (most?: number): string => {
    const line = beside && describeNeighbours(beside, most);
    return line ? `${OPEN}**Beside it:** ${quietMarkdownOf(line, repositoryUrl)}${CLOSE}` : "";
  };
  const section = sectionOf();
  return bytesOf(section) <= NEIGHBOURS_BYTES ? section : sectionOf(0);
}

/** The section that a summary has, so that a rerun can keep it. */
export function keptNeighbours(summary: string): string | undefined {
  const [, section] = SECTION.exec(summary) ?? [];
  return section && bytesOf(section) <= NEIGHBOURS_BYTES ? section : undefined;
}

/** Puts the section in, replaces it or takes it out, and changes nothing else. A summary always has room for it. */
export function withNeighbours(summary: string, section: string): string {
  const without = summary.replace(SECTION, "");
  return section ? without.replace(PLACE, (gap) => `\n\n${section}${gap}`) : without;
}
