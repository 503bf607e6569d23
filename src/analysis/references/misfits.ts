import { moduleOf, nodesNamed } from "../../syntax/names/bindings.js";
import { callAt, fits } from "../../syntax/names/calls.js";
import { type Declaration, isCallable } from "../../syntax/outline.js";
import { addressOf, argumentsOf } from "../../syntax/names/references.js";
import type { Source } from "../../syntax/source.js";
import type { Break } from "./breaks.js";
import { breaksLooseCall } from "./loose-calls.js";
import type { Side } from "./side.js";
import type { Snapshot, Use } from "./snapshot.js";
import { isConstructor, usesOf, withDefaultExport } from "./subject.js";
import { hasSupertypes, isGuarded, isPassedOn, isSupplied, mayBeInherited } from "./supplied.js";

/** The uses in a tree that were right for the old declaration, and that nothing there suits. */
export function misfitsOf(snapshot: Snapshot, broken: Break, side: Side): Use[] {
  const { word, family, addresses, declaration, successor } = broken;
  if (
    !snapshot.isWhole &&
    (broken.isMember || declaration.source.language.names!.sharesModule) &&
    broken.isGone &&
    !successor
  )
    return [];
  const namesakes = snapshot.declarationsNamed(word, family);
  const present = namesakes.filter((one) => addressOf(one) === addresses[0]);
  const others = namesakes.filter((one) => !present.includes(one));
  const { tied } = usesOf(
    snapshot,
    // No rename changes what a default export is imported as.
    broken.isGone && !broken.isMember
      ? broken
      : withDefaultExport(broken, snapshot.filesOf(moduleOf(declaration.source))),
    snapshot.isWhole && others.length === 0 && !mayBeInherited(broken),
  );
  if (present.length === 0) {
    if (isConstructor(declaration) || !broken.isGone || isSupplied(snapshot, broken, others)) return [];
    return tied.filter(
      (use) =>
        !isGuarded(use) && !snapshot.targetsOf(use).some((target) => isPassedOn(snapshot, target, broken)),
    );
  }
  const candidates = isConstructor(declaration)
    ? present.flatMap(({ children }) => children.filter(isConstructor))
    : [
        ...present.filter((one) => !onlyExports(one)),
        ...(hasSupertypes(declaration) && declaration.source.language.overloads ? others : []),
      ];
  if (candidates.length === 0 || (!declaration.parameters && !isCallable(declaration))) return [];
  if (broken.isGone && mayBeInherited(broken)) return [];
  const isLoose = declaration.source.language.grammar === "javascript";
  return tied.filter((use) => {
    const call = callAt(use.source, use.node);
    const breaks = (one: Declaration): boolean =>
      isLoose
        ? breaksLooseCall(call!, declaration, one, () => !isWrittenBy(side, use))
        : fits(call!, declaration) && !fits(call!, one);
    return call && candidates.every(breaks);
  });
}

/** `exports.open = open` */
const onlyExports = ({ node, body, shortName }: Declaration): boolean =>
  node.type === "assignment_expression" && body?.type === "identifier" && body.text === shortName;

/** The side has added or edited this call, or may have. What is inside a callback does not count. */
function isWrittenBy({ change, files }: Side, use: Use): boolean {
  const { path } = use.source;
  const version = [...change.versions.values()].find(
    ({ side, source }) => side === "new" && source.path === path,
  );
  if (!version) return files.some((file) => file.path === path);
  const formOf = ({ source, node }: Use): string | undefined =>
    argumentsOf(source, node)
      ?.parts.map(({ text }) => text.split("\n", 1)[0])
      .join();
  const countIn = (source: Source): number =>
    nodesNamed(source, use.node.text).filter((node) => formOf({ source, node }) === formOf(use)).length;
  return countIn(version.source) > (version.other ? countIn(version.other.source) : 0);
}
