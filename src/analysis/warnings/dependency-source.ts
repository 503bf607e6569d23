import { groupBy } from "../../group-by.js";
import { clip, code, count, joined, list, type Part, type Phrase, say } from "../../phrase.js";
import type { Warning } from "../../report/model.js";
import type { Comparison } from "../comparison.js";
import { isReplaced } from "../dependencies/checksums.js";
import type { Checksum, Package } from "../dependencies/package.js";
import { readSides, type Sides } from "../dependencies/sides.js";

/** More would bury the other warnings. */
const MOST_SENTENCES = 4;
/** A name may be a whole address. */
const LONGEST_NAME = 100;

/** Yarn's default registry is another name for npm's. */
const NPM_REGISTRY = ["registry.npmjs.org", "registry.yarnpkg.com"];

const shown = (text: string): Part => code(clip(text, LONGEST_NAME));
const idOf = ({ name, version }: Package): string => `${name}@${version}`;

export async function dependencySource(comparison: Comparison): Promise<Warning | undefined> {
  const [checksums, hosts]: [Phrase[], Phrase[]] = [[], []];
  for (const file of await readSides(comparison)) {
    // A first set of dependencies has nothing to differ from.
    if (file.before.length === 0) continue;
    const replaced = withOtherChecksums(file);
    if (replaced.length > 0) {
      const verb = replaced.length === 1 ? "has" : "have";
      checksums.push(
        say`In ${code(file.path)}, ${list(replaced.map(shown))} ${verb} another checksum at the same version.`,
      );
    }
    for (const [host, names] of byNewHost(file)) {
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
function withOtherChecksums({ before, after }: Sides): string[] {
  const known = new Map<string, Checksum[]>();
  for (const [id, copies] of groupBy(before, idOf)) {
    // A lock file can hold a thousand copies of a package, all with one checksum.
    const distinct = groupBy(
      copies.flatMap(({ checksums }) => checksums),
      (one) => Object.values(one).join(),
    );
    known.set(
      id,
      [...distinct.values()].map((same) => same[0]!),
    );
  }
  return [
    ...new Set(after.filter((copy) => isReplaced(known.get(idOf(copy)) ?? [], copy.checksums)).map(idOf)),
  ];
}

function byNewHost({ before, after }: Sides): Map<string, Set<string>> {
  const known = new Set(before.flatMap(({ hosts }) => hosts));
  if (NPM_REGISTRY.some((host) => known.has(host))) for (const host of NPM_REGISTRY) known.add(host);
  const names = new Map<string, Set<string>>();
  for (const { name, hosts, hostIsInName } of after) {
    for (const host of hostIsInName ? [] : hosts)
      if (!known.has(host)) names.set(host, (names.get(host) ?? new Set<string>()).add(name));
  }
  return names;
}
