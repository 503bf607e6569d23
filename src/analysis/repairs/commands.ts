import { code, type Phrase, say } from "../../phrase.js";
import type { Comparison } from "../comparison.js";

export function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Long enough to stay unambiguous in the largest repositories. */
export function commitWord(oid: string): string {
  return oid.slice(0, 12);
}

/** The commands that fetch the base, and then one that is given its name. */
export async function withBase(
  { surroundings }: Comparison,
  command: (base: string) => string,
): Promise<string[]> {
  const { prepare, base } = (await surroundings).repair;
  return [...prepare, command(base)];
}

/** It has no command. A layer that merged the trunk by itself would get the trunk's changes in its diff. */
export const adviseRestacking = (trunk: string): Phrase =>
  say`Bring ${code(trunk)} into the stack from the bottom layer up, and then mend this one.`;

export function mergeTheBase(comparison: Comparison): Promise<string[]> {
  return withBase(comparison, (base) => `git merge --no-edit ${base}`);
}
