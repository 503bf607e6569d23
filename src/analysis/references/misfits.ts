import { type Call, callAt, fits, parametersOf } from "../../syntax/calls.js";
import { isCallable } from "../../syntax/declarations.js";
import { addressOf } from "../../syntax/references.js";
import type { Break } from "./breaks.js";
import type { Snapshot, Use } from "./snapshot.js";
import { isConstructor, usesOf, withDefaultExport } from "./subject.js";
import { hasSupertypes, isGuarded, isPassedOn, isSupplied, mayBeInherited } from "./supplied.js";

/** The uses in a tree that were right for the old declaration, and that nothing there suits. */
export function misfitsOf(snapshot: Snapshot, broken: Break): Use[] {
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
    broken.isGone ? broken : withDefaultExport(broken),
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
    : [...present, ...(hasSupertypes(declaration) && declaration.source.language.overloads ? others : [])];
  if (candidates.length === 0 || (!declaration.parameters && !isCallable(declaration))) return [];
  if (broken.isGone && mayBeInherited(broken)) return [];
  const calls = tied.flatMap((use) => {
    const call = callAt(use.source, use.node);
    return call ? { use, call } : [];
  });
  const fitsNow = ({ call }: { call: Call }): boolean => candidates.some((one) => fits(call, one));
  return calls
    .filter(
      (one) =>
        fits(one.call, declaration) &&
        !fitsNow(one) &&
        !toleratesIt(one.call, broken, calls.filter(fitsNow).length),
    )
    .map(({ use }) => use);
}

/** Plain JavaScript lets a call leave out its last arguments, and many functions count on that. */
function toleratesIt(call: Call, { declaration, successor }: Break, updatedCalls: number): boolean {
  if (declaration.source.language.grammar !== "javascript") return false;
  const [before, after] = [declaration, successor].map((one) => (one && parametersOf(one)) ?? []) as [
    Parameters,
    Parameters,
  ];
  const body = successor?.body?.text ?? "arguments";
  if (/\barguments\b/.test(body)) return true;
  if (
    before
      .slice(0, Math.min(call.positional, after.length))
      .some(({ name }, at) => name !== after[at]!.name && after.some((other) => other.name === name))
  )
    return false;
  const isTested = ({ name }: { name: string }): boolean =>
    /^\w+$/.test(name) &&
    new RegExp(`(typeof |!|if ?\\(|&& |\\|\\| )${name}\\b|\\b${name} ?(\\?|\\|\\||&&|[!=]=)`).test(body);
  const missing = after.slice(call.positional);
  const isNeeded = ({ name }: { name: string }): boolean =>
    /^\w+$/.test(name) && new RegExp(`(?<![.\\w])${name}[.([]`).test(body);
  return missing.length > 0 && (missing.some(isTested) || (updatedCalls === 0 && !missing.some(isNeeded)));
}

type Parameters = NonNullable<ReturnType<typeof parametersOf>>;
