import { lastCommitWith } from "../../git/pickaxe.js";
import { code, commit, list, type Phrase, type Place, say } from "../../phrase.js";
import { labelOf, lineOfName } from "../../syntax/outline.js";
import { type Comparison, shared } from "../comparison.js";
import { tryMerging } from "../history/base-side.js";
import { faultsIn, withinLimit } from "./faults.js";
import { type Hazard, hazardsBy, linesOfUse, namesOfFile, searchFor } from "./hazards.js";
import { addedLineOf, baseSide, headSide, type Side } from "./side.js";
import { takeSnapshots, type Use } from "./snapshot.js";
import { findTwins, type Twins, twinsIn } from "./twins.js";
import { freeUses } from "./unbound.js";

/** Something that each side has right, and the merge of the two has wrong. */
export interface Clash {
  word: string;
  text: Phrase;
  /** The head's lines that take part. */
  inHead: Place[];
  /** The files of the merge that need an edit. */
  paths: string[];
}

/** Each costs two git processes. */
const MOST_WITH_COMMITS = 5;
const MOST_PLACES_NAMED = 3;

export const findClashes = shared(async (comparison): Promise<Clash[]> => {
  const merge = await tryMerging(comparison);
  const head = await headSide(comparison);
  if (
    !merge ||
    head.change.versions.size + head.files.filter(({ status }) => status === "D" || status === "R").length ===
      0
  )
    return [];
  const base = await baseSide(comparison);
  const dangers = [
    { side: head, other: base, hazards: await hazardsTo(comparison, head, base, merge.tree) },
    { side: base, other: head, hazards: await hazardsTo(comparison, base, head, merge.tree) },
  ];
  const twins = findTwins(head, base);
  const search = searchFor(
    merge.tree,
    dangers.flatMap(({ hazards }) => hazards),
  );
  search.paths.push(...twins.flatMap(({ ours, theirs }) => [ours.source.path, theirs.source.path]));
  const snapshots = await takeSnapshots(
    comparison,
    search,
    merge.conflicts.flatMap(({ paths }) => paths),
  );

  const clashes: Clash[] = [];
  for (const { side, other, hazards } of dangers) {
    for (const { hazard, uses } of await faultsIn(comparison, merge.tree, snapshots, hazards)) {
      const added = uses.flatMap((use) => addedBy(other, side, use, hazard) ?? []);
      if (added.length > 0)
        clashes.push(
          await describe(comparison, side, other, hazard, added, clashes.length < MOST_WITH_COMMITS),
        );
    }
  }
  for (const pair of twins.filter((one) => snapshots.every((snapshot) => twinsIn(snapshot, one).length > 1)))
    clashes.push(await describeTwins(comparison, pair, clashes.length < MOST_WITH_COMMITS));
  return clashes;
});

/** Where the other side has added no such word, there is nothing to look for. */
async function hazardsTo(comparison: Comparison, side: Side, other: Side, tree: string): Promise<Hazard[]> {
  const hazards = await hazardsBy(comparison, side, tree);
  const words = new Set<string>();
  for (const { lines } of hazards.length > 0 ? other.files.flatMap(({ hunks }) => hunks) : []) {
    for (const line of lines)
      for (const word of (line[0] === "+" && line.match(/[\w$]+/g)) || []) words.add(word);
  }
  const isAdded = ({ word }: Hazard): boolean => words.has(/[\w$]+/.exec(word)?.[0] ?? word);
  return withinLimit(
    comparison,
    hazards.filter(
      (hazard) => isAdded(hazard) || (hazard.reachesFar && !hazard.isGone && touchesSameCall(hazard, other)),
    ),
  );
}

/** The other side may have edited only the arguments of a call that spans lines. */
const touchesSameCall = ({ word }: Hazard, other: Side): boolean =>
  other.files.some(({ hunks }) =>
    hunks.some(({ lines }) => lines.some((line) => line[0] === " " && line.includes(`${word}(`))),
  );

interface AddedUse {
  place: Place;
  text: string;
  mergedPath: string;
}

function addedBy(user: Side, other: Side, use: Use, hazard: Hazard): AddedUse | undefined {
  const { source } = use;
  const paths = namesOfFile([other], source.path);
  // A name that its own side leaves undeclared comes from somewhere that this cannot see.
  const own = [...user.change.versions.values()].find(
    (version) => version.side === "new" && paths.includes(version.source.path),
  );
  if (
    !hazard.reachesFar &&
    hazard.mayBeShared !== undefined &&
    own &&
    freeUses(own.source, hazard.word).length > 0
  )
    return undefined;
  for (const text of linesOfUse(use).map((line) => source.line(line).trim())) {
    const found = /\w/.test(text) ? addedLineOf(user, paths, text) : undefined;
    if (found)
      return {
        place: { ...found, side: "new", ...(!user.isHead && { commit: user.tip }) },
        text,
        mergedPath: source.path,
      };
  }
  return undefined;
}

async function madeIn(
  comparison: Comparison,
  tip: string,
  path: string,
  text: string | undefined,
  wanted: boolean,
): Promise<Phrase> {
  const oid = wanted
    ? await lastCommitWith(comparison.sandbox.git, `${comparison.from}..${tip}`, path, text?.trim())
    : undefined;
  return oid ? say` (${commit(oid)})` : [];
}

async function describe(
  comparison: Comparison,
  side: Side,
  user: Side,
  hazard: Hazard,
  uses: AddedUse[],
  withCommits: boolean,
): Promise<Clash> {
  const { at } = hazard;
  const version = [...side.change.versions.values()].find(
    (one) => one.side === at.side && one.source.path === at.path,
  );
  const [used, changed] = await Promise.all([
    madeIn(comparison, user.tip, uses[0]!.place.path, uses[0]!.text, withCommits),
    madeIn(
      comparison,
      side.tip,
      at.path,
      hazard.label === at.path ? undefined : version?.source.line(at.line),
      withCommits,
    ),
  ]);
  const base = code(comparison.base.name);
  const places = list(
    uses.map(({ place }) => ({ place })),
    MOST_PLACES_NAMED,
  );
  const what = say`${(hazard.isFile ? ["an import", "imports"] : ["a use", "uses"])[Number(uses.length > 1)]!} of ${code(hazard.label)} at ${places}${used}`;
  return {
    word: hazard.word,
    text: side.isHead
      ? say`${base} adds ${what}, and this branch ${hazard.deed}${changed}.`
      : say`This branch adds ${what}, and ${base} ${hazard.deed}${changed}.`,
    inHead: side.isHead ? [at] : uses.map(({ place }) => place),
    paths: uses.map(({ mergedPath }) => mergedPath),
  };
}

async function describeTwins(
  comparison: Comparison,
  { ours, theirs }: Twins,
  withCommits: boolean,
): Promise<Clash> {
  const { head, base } = comparison;
  const [mine, others] = await Promise.all(
    (
      [
        [ours, head.oid],
        [theirs, base.oid],
      ] as const
    ).map(async ([declaration, tip]) => {
      const { source } = declaration;
      const place: Place = {
        path: source.path,
        side: "new",
        line: lineOfName(declaration),
        ...(tip === base.oid && { commit: tip }),
      };
      return {
        place,
        text: say`${{ place }}${await madeIn(comparison, tip, source.path, source.line(place.line), withCommits)}`,
      };
    }),
  );
  return {
    word: ours.shortName,
    text: say`Both sides add ${code(labelOf(ours))}: this branch at ${mine!.text}, and ${code(base.name)} at ${others!.text}.`,
    inHead: [mine!.place],
    paths: [ours.source.path, theirs.source.path],
  };
}
