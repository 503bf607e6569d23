import { exactNames } from "../../../syntax/language.js";
import { memoize } from "../../../memoize.js";
import {
  importsNamed,
  isName,
  moduleOf,
  nodesNamed,
  perName,
  resolve,
} from "../../../syntax/names/bindings.js";
import { type Declaration, declarationAt, isCallable, isValue } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import {
  addressOf,
  declarationByName,
  declarationsNamed,
  targetsOf,
} from "../../../syntax/names/references.js";
import type { Segment } from "../../../syntax/tokens/segments.js";
import { perSource, type Source } from "../../../syntax/source.js";
import type { Pairs } from "../../matching/pairs.js";
import type { End, Move } from "../../matching/move.js";
import { looseText } from "../../matching/same-code.js";

/** A name in moved code that may mean something else at the new place. */
export interface Doubt {
  name: string;
  line: number;
  /** Each file has a declaration of its own for it, and they differ. */
  certain: boolean;
}

/** For each old address that the change renames or moves, the new one. */
export const newAddresses = memoize((pairs: Pairs): Map<string, string> => {
  const addresses = new Map<string, string>();
  for (const [old, current] of pairs.newOf) {
    const [from, to] = [addressOf(old), addressOf(current)];
    if (from && to && from !== to) addresses.set(from, to);
  }
  return addresses;
});

const holds = ({ nodes }: End, node: Node): boolean =>
  nodes[0]!.start <= node.start && node.end <= nodes.at(-1)!.end;

/** Checks the outside names of code that moves to another file or class. */
export function doubtsAbout(move: Move, segments: Segment[], addresses: Map<string, string>): Doubt[] {
  const [from, to] = [move.old.version.source, move.new.version.source];
  const [names, { moves }] = [exactNames(to.language), to.language];
  const fileSpecific = from.path === to.path ? undefined : moves?.fileSpecific;
  const doubts: Doubt[] = [];
  for (const segment of names ? segments.filter(({ same }) => same) : []) {
    for (const line of fileSpecific ? new Set(segment.new.map((token) => token.line)) : []) {
      const name = fileSpecific!.exec(to.line(line))?.[0];
      if (name === undefined) continue;
      doubts.push({ name, line, certain: false });
      break;
    }
    segment.new.forEach(({ node, line }, at) => {
      const old = segment.old[at]!.node;
      if (!node || !old || !isName(node) || !names!.isVariable(node)) return;
      const [before, after] = [resolve(from, old), resolve(to, node)];
      if (before && after && holds(move.old, before.node) && holds(move.new, after.node)) return;
      const [was, is] = [
        targetsOf(from, old).map((target) => addresses.get(target) ?? target),
        targetsOf(to, node),
      ];
      // A variable of the function around it is the reviewer's to judge, by the first line.
      if (was.length + is.length === 0) return;
      const same =
        before && after
          ? was[0] === is[0]
          : before
            ? is.includes(was[0]!)
            : after
              ? was.includes(is[0]!)
              : areSameSets(was, is) || (was[0] === is[0] && !hasWildcard(from) && !hasWildcard(to));
      if (!same)
        doubts.push({
          name: node.text,
          line,
          certain:
            Boolean(before && after && !before.imported && !after.imported) &&
            declaredText(from, before!.node) !== declaredText(to, after!.node),
        });
    });
  }
  return doubts;
}

const declaredText = (source: Source, name: Node): string =>
  looseText((declarationByName(source).get(name)?.node ?? name.parent!).text);
const areSameSets = (one: string[], other: string[]): boolean =>
  [...one].sort().join() === [...other].sort().join();
const hasWildcard = (source: Source): boolean => importsNamed(source, "*").length > 0;

/** At the new place the name hides none, and what is left at the old place can still reach it. */
export function keepsItsName(
  old: Declaration,
  current: Declaration,
  oldHomeNow: Source | undefined,
  newHomeBefore: Source | undefined,
): boolean {
  const names = exactNames(current.source.language);
  if (!names) return false;
  const [address, formerAddress] = [addressOf(current), addressOf(old)];
  const meansOther = (source: Source | undefined, wanted: string | undefined): boolean =>
    source !== undefined &&
    nodesNamed(source, current.shortName).some((node) => {
      const targets = source.language.names!.isVariable(node) ? targetsOf(source, node) : [];
      return targets.length > 0 && !targets.includes(wanted!);
    });
  return (
    !meansOther(oldHomeNow, address) &&
    !meansOther(newHomeBefore, formerAddress) &&
    (!names.sharesModule || !current.parent || moduleOf(old.source) === moduleOf(current.source))
  );
}

/** Its place among its neighbours means nothing, there or before. */
export function standsFreely(declaration: Declaration): boolean {
  const { source, node, kind, parent, shortName, body } = declaration;
  const { language } = source;
  const placement = language.placement?.(node, kind);
  // Of two with one name, the later counts.
  const isRival = (one: Declaration): boolean =>
    one !== declaration && one.parent === parent && one.kind !== "impl" && (one.body !== undefined || !body);
  const mayHaveRival = !language.overloads && kind !== "impl";
  if (!placement || (mayHaveRival && declarationsNamed(source, declaration.name).some(isRival))) return false;
  if (placement === "anywhere") return true;
  const names = exactNames(language);
  // A value is worked out where it stands, by calls that may have effects.
  const calls = (type: string): boolean => Object.hasOwn(names?.calls ?? {}, type) || type.includes("await");
  if (!names || (isValue(declaration) && source.tree.find(calls, node).length > 0)) return false;

  const comesTooEarly = (use: Node): boolean => {
    const binding = names.isVariable(use) ? resolve(source, use) : undefined;
    const declared = binding && declarationByName(source).get(binding.node);
    const isHoisted = declared && language.placement?.(declared.node, declared.kind) === "anywhere";
    return (
      binding !== undefined &&
      binding.node.start > use.start &&
      !isHoisted &&
      (placement === "before-use" || !runsLater(source, use)) &&
      !declaration.node.holds(binding.scope)
    );
  };
  const inside = declaration.extent.flatMap((part) =>
    source.tree.find((type) => type.endsWith("identifier"), part),
  );
  if ([...inside, ...nodesNamed(source, shortName)].some(comesTooEarly)) return false;
  // Code above it may call a function that needs it.
  return (
    placement === "before-use" ||
    endOfFirstCall(source) > declaration.start ||
    !isUsedInFunction(source, shortName)
  );
}

function runsLater({ language }: Source, node: Node): boolean {
  const body =
    node.field === "body"
      ? node
      : node.around(({ field, parent }) => field === "body" && language.names!.functions.has(parent!.type));
  return body !== undefined && language.names!.functions.has(body.parent!.type);
}

const isUsedInFunction = perName((source, name) =>
  nodesNamed(source, name).some((use) => !declarationByName(source).has(use) && runsLater(source, use)),
);

/** The end of the first statement that runs at once and calls something of its own file. */
const endOfFirstCall = perSource((source): number => {
  const { calls } = source.language.names!;
  const first = source.tree
    .find((type) => Object.hasOwn(calls, type))
    .find((call) => {
      const callee = call.get(calls[call.type]!);
      const binding =
        callee && isName(callee) && !runsLater(source, call) ? resolve(source, callee) : undefined;
      const called = binding && declarationAt(source, binding.node.start);
      return called !== undefined && (isCallable(called) || called.kind === "class");
    });
  return first ? (first.around(({ parent }) => parent === source.root) ?? first).end : Infinity;
});
