import { groupBy } from "../../group-by.js";
import { clip, code, count, joined, list, type Part, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { isReplaced } from "../dependencies/checksums.js";
import type { Package } from "../dependencies/package.js";
import { readSides, type Sides } from "../dependencies/sides.js";

const MOST_SENTENCES = 4;
const LONGEST_NAME = 100;

const shown = (text: string): Part => code(clip(text, LONGEST_NAME));
const idOf = ({ name, version }: Package): string => `${name}@${version}`;

export async function dependencySource(comparison: Comparison): Promise<Warning | undefined> {
  const [checksums, hosts]: [Phrase[], Phrase[]] = [[], []];
  for (const file of await readSides(comparison)) {
    // A first set of dependencies has nothing to differ from.
    if (file.before.length === 0) continue;
    const replaced = await withOtherChecksums(file);
    if (replaced.length > 0) {
      const verb = replaced.length === 1 ? "has" : "have";
      checksums.push(
        say`In ${code(file.path)}, ${list(replaced.map(shown))} ${verb} another checksum at the same version.`,
      );
    }
    for (const [host, names] of await byNewHost(file)) {
      const verb = names.size === 1 ? "comes" : "come";
      hosts.push(
        say`In ${code(file.path)}, ${list([...names].map(shown))} ${verb} from ${shown(host)}, which the old file did not name.`,
      );
    }
  }
  const sentences = [...checksums, ...hosts];
  if (sentences.length === 0) return undefined;
  const untold = sentences.splice(MOST_SENTENCES).length;
  if (untold > 0) sentences.push([`That leaves out ${count(untold, "more such finding")}.`]);
  return { code: "dependency-source", severity: "warning", text: joined(sentences, " ") };
}

/** Each copy is judged alone, so that an untouched one cannot cover for another. */
async function withOtherChecksums({ before, after }: Sides): Promise<string[]> {
  const old = groupBy(before, idOf);
  const ids = new Set<string>();
  for (const copy of after) {
    const known = old.get(idOf(copy))?.flatMap(({ checksums }) => checksums) ?? [];
    if (isReplaced(known, copy.checksums)) ids.add(idOf(copy));
  }
  return [...ids];
}

async function byNewHost({ before, after }: Sides): Promise<Map<string, Set<string>>> {
  const known = new Set<string>();
  for (const { hosts } of before) {
    for (const host of hosts) known.add(host);
  }
  const names = new Map<string, Set<string>>();
  for (const { name, hosts, hostIsInName } of after) {
    for (const host of hostIsInName ? [] : hosts)
      if (!known.has(host)) names.set(host, (names.get(host) ?? new Set<string>()).add(name));
  }
  return names;
}
