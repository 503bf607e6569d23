import { groupBy } from "../../../group-by.js";
import { code, count, list, type Phrase, type Place, plainText, say } from "../../../phrase.js";
import type { Member } from "../../../syntax/requirements.js";
import { anyOf } from "../../../syntax/source.js";
import { type Merging, placeOn, type SemanticConflict } from "../merging.js";
import { listOf, MOST_NAMED } from "../places.js";
import type { Side } from "../side.js";
import { type ChangedShape, changedShapes, coinedNames, keyOf, lostFrom } from "./changed-shapes.js";
import { faultsOf, type Find, type MayHave, meets } from "./faults.js";
import { declaredName, KnownTypes, type Placed } from "./known-types.js";
import { type Site, sitesOf } from "./sites.js";

interface Break {
  change: ChangedShape;
  site: Site;
  place: Place;
  missing: Member[];
  extra: Member[];
  /** What the new code still gives, and the type no longer has by any count of parameters. */
  lost: Member[];
}

/** One side changes what a type asks for, and the other adds code that was right before that. */
export async function* unmetRequirements(merging: Merging): AsyncGenerator<SemanticConflict> {
  const { comparison, merge, head, base, told } = merging;
  const conflicted = new Set(merge.conflicts.flatMap(({ paths }) => paths));
  const types = new KnownTypes(comparison, merge.tree, conflicted);
  const earlier = [...told];
  for (const sides of [
    [head, base],
    [base, head],
  ] as [Side, Side][]) {
    const changes = await changedShapes(comparison, ...sides);
    const all = changes.length > 0 ? await sitesOf(comparison, merge.tree, sides, changes) : [];
    const sites = all.filter(({ source }) => !conflicted.has(source.path));
    if (sites.length === 0) continue;
    for (const { old } of changes) merging.suspects.add(old.name);
    await types.learn(
      [
        ...sites.flatMap(({ source, provider: { types, implementer } }) =>
          types.concat(implementer ?? []).map((type) => declaredName(source, type)),
        ),
        ...changes.flatMap(({ source, old }) => old.parents?.map((type) => declaredName(source, type)) ?? []),
      ],
      new Set(sites.flatMap(({ provider }) => provider.through ?? [])),
    );
    const byPlace = new Map(changes.map((one) => [`${one.file.path} ${keyOf(one.old)}`, one]));
    const changeOf = ({ source, shape }: Placed): ChangedShape | undefined =>
      byPlace.get(`${source.path} ${keyOf(shape)}`);
    const coined = await coinedNames(comparison, changes);
    const mayHave: MayHave = (from, parent, { name }) => !coined.has(name) || !types.isLibrarys(from, parent);
    const breaks = sites
      .flatMap((site) => breakAt(site, types, changeOf, mayHave) ?? [])
      .filter((one) => !earlier.some((conflict) => tellsOf(conflict, one)));
    const topicOf = ({ change, missing, extra }: Break): string =>
      [change.file.path, change.old.name, ...[...missing, ...extra].map(({ name }) => name)].join();
    for (const alike of groupBy(breaks, topicOf).values()) yield await describe(merging, sides, alike);
  }
}

/** A conflict about a lost member says it all only if it also names what has taken its place. */
function tellsOf(
  { word, paths, text }: SemanticConflict,
  { change, site, lost, missing, extra }: Break,
): boolean {
  const isNamed = ({ name }: Member): boolean => anyOf([name]).test(plainText(text));
  return (
    paths.includes(site.source.path) &&
    (word === change.old.name ||
      ([...lost, ...extra].some(({ name }) => name === word) && missing.every(isNamed)))
  );
}

/** The new code must have been right for the old type: that also shows that it was read rightly. */
function breakAt(
  site: Site,
  types: KnownTypes,
  changeOf: (type: Placed) => ChangedShape | undefined,
  mayHave: MayHave,
): Break | undefined {
  const { source, provider } = site;
  const findOld: Find = (from, type) =>
    types.find(from, type).map((one) => ({ ...one, shape: changeOf(one)?.old ?? one.shape }));
  const [before, after] = [
    faultsOf(findOld, source, provider),
    faultsOf((from, type) => types.find(from, type), source, provider, mayHave),
  ];
  if (!before || !after) return undefined;
  const extra = after.extra.filter((one) => !before.extra.includes(one) && site.placeOf(one.node));
  const isNew = before.missing.length === 0 && before.extra.length === 0 && site.placeOf(provider.node);
  for (const change of after.lineage.flatMap((one) => changeOf(one) ?? [])) {
    const { old, current } = change;
    const added = current.members.filter(
      (one) =>
        one.kind === provider.kind &&
        one.isRequired &&
        !old.members.some(
          (other) => other.isRequired && other.name === one.name && other.arity === one.arity,
        ),
    );
    const named = after.missing.filter((one) => added.some(({ name }) => name === one.name));
    const hasNewParent = current.parents?.some(
      ({ path }) => !old.parents?.some((one) => one.path.join() === path.join()),
    );
    // Arguments without names shift, so that the last one seems to be missing.
    const others = provider.positional ? added : hasNewParent ? after.missing : [];
    const missing = !isNew || after.missing.length === 0 ? [] : named.length > 0 ? named : others;
    const stale = extra.filter((one) => old.members.some((other) => meets(one, other)));
    const place = missing.length > 0 ? site.placeOf(provider.node) : stale[0] && site.placeOf(stale[0].node);
    const lost = lostFrom(old.members, current).filter(({ name }) =>
      provider.members.some((one) => one.name === name),
    );
    if (place) return { change, site, place, missing, extra: stale, lost };
  }
  return undefined;
}

async function describe(
  { comparison: { base }, madeIn }: Merging,
  [side, user]: [Side, Side],
  breaks: Break[],
): Promise<SemanticConflict> {
  const {
    change: { file, source, old, current },
    missing,
    extra,
    lost,
    site,
    place,
  } = breaks[0]!;
  const { kind, members } = site.provider;
  const names = (some: Member[]): Phrase =>
    list([...new Set(some.map(({ name }) => name))].map(code), MOST_NAMED);
  const [first] = [...missing, ...extra] as [Member];
  const now =
    current.members.find((one) => one.node.start === first.node.start && one.name === first.name) ??
    current.members.find((one) => one.kind === kind && one.name === first.name);
  const at = placeOn(side, file.path, source.lineOf((now ?? current).node.start));
  const type = code(current.name);
  const isReshaped =
    now?.arity !== undefined &&
    members.some(({ name }) => name === first.name) &&
    old.members.filter(({ name }) => name === first.name).length ===
      current.members.filter(({ name }) => name === first.name).length;
  const instead = lost.length > 0 ? say` in place of ${names(lost)}` : [];
  const [did, remedy] = isReshaped
    ? [
        say`gives ${code(first.name)} of ${type} ${count(now.arity!, "parameter")}`,
        say`Change the parameters of ${code(first.name)} there`,
      ]
    : missing.length === 0
      ? [say`removes ${names(extra)} from ${type}`, say`Remove or rename ${names(extra)} there`]
      : kind === "variant"
        ? [say`adds ${names(missing)} to ${type}${instead}`, say`Handle ${names(missing)} there`]
        : [say`makes ${type} require ${names(missing)}${instead}`, say`Add ${names(missing)} there`];
  const places = breaks.map(({ place }) => place);
  const [changer, adder] = side.isHead
    ? [say`This branch`, code(base.name)]
    : [code(base.name), say`this branch`];
  const [changed, added] = await Promise.all([
    madeIn(side, at.path, now && source.line(at.line)),
    madeIn(user, place.path, site.source.line(site.source.lineOf(site.provider.node.start))),
  ]);
  return {
    word: current.name,
    text: say`${changer} ${did} at ${{ place: at }}${changed}, and ${adder} adds code for the old form at ${listOf(places)}${added}. ${remedy}.`,
    gist: { kind: "requirement", label: current.name, byHead: side.isHead, change: did },
    inHead: side.isHead ? at : places[0]!,
    paths: [file.path, ...breaks.map(({ site }) => site.source.path)],
  };
}
