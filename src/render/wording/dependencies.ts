import { formatOf } from "../../analysis/dependencies/formats.js";
import { compareVersions, isWithinTag, seriesOf } from "../../analysis/dependencies/versions.js";
import { groupBy } from "../../group-by.js";
import { clip, code, joined, number, type Part, type Phrase, say } from "../../phrase.js";
import type { ReportDependency } from "../../report/report.js";

const MOST_NAMED = 6;
/** Indirect ones are named only if they are all there is to tell, and this few. */
const MOST_INDIRECT_NAMED = 3;
const LONGEST_TEXT = 80;
const GRAVEST_FIRST = ["downgrade", "major", "added", "removed", undefined] as const;

type Mark = (typeof GRAVEST_FIRST)[number];

export function describeDependencies(dependencies: ReportDependency[]): Phrase | undefined {
  // Several files often record one change.
  const groups = groupBy(dependencies, ({ name, from, to }) => JSON.stringify([name, from, to]));
  const changes = [...groups.values()].map((group) => group.find(({ direct }) => direct) ?? group[0]!);
  if (changes.length === 0) return undefined;
  const byName = groupBy(changes, ({ name }) => name);
  const describe = (change: ReportDependency): Phrase => describeOne(change, byName.get(change.name)!);
  const direct = changes.filter((change) => change.direct);
  const indirect = changes.length - direct.length;
  if (direct.length === 0)
    return indirect > MOST_INDIRECT_NAMED ? say`${indirect} indirect` : joined(changes.map(describe), ", ");

  const byMark = groupBy(direct, markOf);
  const named = GRAVEST_FIRST.flatMap((mark) => byMark.get(mark) ?? []).slice(0, MOST_NAMED);
  const rest = [
    ...(direct.length > named.length ? [`${number(direct.length - named.length)} more direct`] : []),
    ...(indirect > 0 ? [`${number(indirect)} indirect`] : []),
  ];
  const counts = rest.map((words, index) => [index === rest.length - 1 ? `and ${words}` : words]);
  return joined([...named.map(describe), ...counts], ", ");
}

function describeOne(change: ReportDependency, namesakes: ReportDependency[]): Phrase {
  const versions = [change.from, change.to].flatMap((version) => (version ? [[shown(version)]] : []));
  // One version may come or go while the package stays.
  const isCopy = (["from", "to"] as const).some(
    (side) => !change[side] && namesakes.some((other) => other[side]),
  );
  const marks = [isCopy ? `copy ${markOf(change)}` : markOf(change), change.direct ? undefined : "indirect"]
    .filter(Boolean)
    .join(", ");
  return say`${shown(change.name)} ${joined(versions, " → ")}${marks && ` (${marks})`}`;
}

const shown = (text: string): Part => code(clip(text, LONGEST_TEXT));

function markOf({ path, from, to }: ReportDependency): Mark {
  if (from === undefined) return "added";
  if (to === undefined) return "removed";
  const order = compareVersions(from, to);
  const ecosystem = formatOf(path)?.ecosystem;
  if (order > 0) return ecosystem === "actions" && isWithinTag(from, to) ? undefined : "downgrade";
  return order < 0 && seriesOf(from, ecosystem) !== seriesOf(to, ecosystem) ? "major" : undefined;
}
