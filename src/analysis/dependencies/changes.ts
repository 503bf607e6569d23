import { posix } from "node:path";
import { groupBy } from "../../group-by.js";
import type { ReportDependency } from "../../report/report.js";
import type { Comparison } from "../comparison.js";
import { type Format, formatOf } from "./formats.js";
import { MANAGED, type Package } from "./package.js";
import { readSides, readUntouched, type Sides } from "./sides.js";
import { cut } from "../../values.js";
import { compareVersions, seriesOf } from "./versions.js";

type Step = Pick<ReportDependency, "from" | "to">;

/** Direct ones first, and then by file and name. */
export async function findDependencyChanges(comparison: Comparison): Promise<ReportDependency[]> {
  const files = await readSides(comparison);
  const locked = new Map(
    files.filter(({ format }) => format.role === "lock").map((file) => [file, changesIn(file)]),
  );

  const changes = [...locked.values()];
  for (const file of files.filter(({ format }) => format.role === "manifest")) {
    const locks = [...locked.keys()].filter(({ format }) => format.ecosystem === file.format.ecosystem);
    if (locks.some(({ path }) => folderOf(path) === folderOf(file.path))) continue;
    // A workspace's lock file is further up.
    const above = locks.filter(({ path }) => folderOf(file.path).startsWith(folderOf(path)));
    const told = new Set(above.flatMap((lock) => locked.get(lock)!.map(({ name }) => name)));
    changes.push(changesIn(file).filter(({ name }) => !told.has(name)));
  }
  const scattered = files.filter(({ format }) => format.role === "scattered");
  for (const group of groupBy(scattered, ({ format }) => format.ecosystem).values())
    changes.push(await changesAcross(group, comparison));
  return changes
    .flat()
    .filter(isKnownChange)
    .sort((one, other) => Number(other.direct) - Number(one.direct));
}

/** A version that moves to or from a catalog or a property may well be the same, and a commit is whatever it is called. */
function isKnownChange({ path, from, to }: ReportDependency): boolean {
  if (from === undefined || to === undefined) return true;
  if ([from, to].some((version) => version === MANAGED || /^catalog:|\$\(/.test(version))) return false;
  const commit = formatOf(path)?.ecosystem === "actions" && cut(from, "#")[1];
  return !commit || commit !== cut(to, "#")[1];
}

/** A package is added or removed only if the project as a whole gains or loses it. These ecosystems ignore case. */
async function changesAcross(files: Sides[], comparison: Comparison): Promise<ReportDependency[]> {
  const keyOf = ({ name }: { name: string }): string => name.toLowerCase();
  const { format } = files[0]!;
  const old = groupBy(
    files.flatMap(({ before }) => before),
    keyOf,
  );
  const current = groupBy(
    files.flatMap(({ after }) => after),
    keyOf,
  );
  const changes: ReportDependency[] = [];
  const oneSided: ReportDependency[] = [];
  for (const [key, all] of groupBy(files.flatMap(changesIn), keyOf)) {
    const [was, is] = [old.get(key), current.get(key)];
    if (!was || !is) {
      oneSided.push(...all);
      continue;
    }
    const inPlace = all.filter(({ from, to }) => from && to);
    const { path, name } = all.find(({ to }) => to) ?? all[0]!;
    // A package may move to another file as its version changes.
    const steps =
      inPlace.length > 0 ? inPlace : changesOf(was, is, format).map((step) => ({ path, name, ...step }));
    changes.push(...steps.filter(({ from, to }) => from && to));
  }
  if (oneSided.length === 0) return changes;
  const elsewhere = new Set((await readUntouched(comparison, format.ecosystem)).map(keyOf));
  return [...changes, ...oneSided.filter((change) => !elsewhere.has(keyOf(change)))];
}

/** Go puts the major version in a module's name, as in `/v2` or `gopkg.in/yaml.v3`. */
function withMajorsJoined(changes: ReportDependency[]): ReportDependency[] {
  const moduleOf = ({ name }: ReportDependency): string =>
    name.replace(name.startsWith("gopkg.in/") ? /\.v\d+$/ : /\/v\d+$/, "");
  return [...groupBy(changes, moduleOf).values()].flatMap((group) => {
    const [gone, come] = [group.filter(({ to }) => !to), group.filter(({ from }) => !from)];
    if (gone.length !== 1 || come.length !== 1) return group;
    const joined = { ...come[0]!, from: gone[0]!.from!, direct: gone[0]!.direct || come[0]!.direct };
    return [...group.filter(({ from, to }) => from && to), joined];
  });
}

const folderOf = (path: string): string => path.slice(0, -posix.basename(path).length);

function changesIn({ path, format, before, after }: Sides): ReportDependency[] {
  const [old, current] = [groupBy(before, ({ name }) => name), groupBy(after, ({ name }) => name)];
  const changes = [...new Set([...old.keys(), ...current.keys()])].sort().flatMap((name) => {
    const [was, is] = [old.get(name) ?? [], current.get(name) ?? []];
    const isUntouched = was.length === 1 && is.length === 1 && was[0]!.version === is[0]!.version;
    return isUntouched ? [] : changesOf(was, is, format).map((change) => ({ path, name, ...change }));
  });
  return format.ecosystem === "go" ? withMajorsJoined(changes) : changes;
}

const versionsOf = (copies: Package[]): Set<string> => new Set(copies.map(({ version }) => version));
const without = (some: Iterable<string>, others: Set<string | undefined>): string[] =>
  [...some].filter((version) => !others.has(version));

/** The project's own copies of a package are compared with each other, and then the rest. */
function changesOf(before: Package[], after: Package[], format: Format): (Step & { direct: boolean })[] {
  const [old, current] = [versionsOf(before), versionsOf(after)];
  const oldOwn = versionsOf(before.filter(({ direct }) => direct));
  const own = versionsOf(after.filter(({ direct }) => direct));
  if (old.size === 1 && current.size === 1) {
    const steps = pair(without(old, current), without(current, old), format);
    return steps.map((step) => ({ ...step, direct: oldOwn.size + own.size > 0 }));
  }
  // A version that only becomes direct, or stops being so, installs nothing else.
  const direct = pair(without(oldOwn, own), without(own, oldOwn), format).filter(({ from, to }) =>
    from === undefined ? !old.has(to!) : to !== undefined || !current.has(from),
  );
  const indirect = pair(
    without(old, new Set([...current, ...direct.map(({ from }) => from)])),
    without(current, new Set([...old, ...direct.map(({ to }) => to)])),
    format,
  );
  return [
    ...direct.map((step) => ({ ...step, direct: true })),
    ...indirect.map((step) => ({ ...step, direct: false })),
  ];
}

/** Pairs versions within a series, newest first. Across series, only if one is left on each side. */
function pair(gone: string[], come: string[], { ecosystem }: Format): Step[] {
  const series = (version: string): string => seriesOf(version, ecosystem) ?? version;
  const candidates = groupBy(gone.toSorted(compareVersions), series);
  const steps: Step[] = [];
  const added: string[] = [];
  for (const to of come.toSorted(compareVersions).reverse()) {
    const from = candidates.get(series(to))?.pop();
    if (from === undefined) added.push(to);
    else steps.push({ from, to });
  }
  const removed = [...candidates.values()].flat();
  if (removed.length === 1 && added.length === 1) return [...steps, { from: removed[0]!, to: added[0]! }];
  return [...steps, ...removed.map((from) => ({ from })), ...added.map((to) => ({ to }))];
}
