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

export function mergeTheBase(comparison: Comparison): Promise<string[]> {
  return withBase(comparison, (base) => `git merge --no-edit ${base}`);
}
