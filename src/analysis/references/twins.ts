import { type Declaration, declarationsOf, isGroup } from "../../syntax/outline.js";
import { addressOf } from "../../syntax/names/references.js";
import { headersAround } from "../marks/moved/order.js";
import type { Side } from "./side.js";
import type { Snapshot } from "./snapshot.js";

/** The head and the base have each added a declaration of one name to one scope. */
export interface Twins {
  ours: Declaration;
  theirs: Declaration;
}

const BUILD_VARIANT = /^\/\/ ?(go:build|\+build)|#!\[cfg/m;
const VARIANT_FILE = /_(linux|darwin|windows|unix|\w*bsd|js|wasm|amd64|arm\w*|386)(_test)?\.go$/;

/** Two of these cannot stand side by side, or the later silently replaces the other. */
function keyOf({ change }: Side, declaration: Declaration): string | undefined {
  const { source, extent, shortName, kind, parameters, body, node } = declaration;
  const { family, overloads } = source.language;
  const address = source.language.names && addressOf(declaration);
  if (
    !address ||
    isGroup(declaration) ||
    /^(_|init)$/.test(shortName) ||
    declaration.parent?.node.get("trait")
  )
    return undefined;
  const mayRepeat =
    (/^(interface|module|variable)$/.test(kind) && family !== "go") ||
    (!body && family !== "java" && kind !== "field");
  const isVariant =
    /@\w+\.(setter|deleter|register)|@(\w+\.)?overload|#\[cfg|^(static|get|set) /m.test(
      family === "c" ? "" : source.text.slice(extent[0]!.start, (body ?? node).start),
    ) ||
    BUILD_VARIANT.test(source.text) ||
    VARIANT_FILE.test(source.path);
  const isConditional = headersAround({ version: change.versions.get(source)!, nodes: extent }).some(
    ({ text }) => !/^#ifndef \w+_H/.test(text),
  );
  if (mayRepeat || isVariant || isConditional) return undefined;
  const types = overloads ? parameters?.parts.map((part) => (part.get("type") ?? part).text).join() : "";
  // Two C files may belong to two programs.
  return `${family === "c" ? source.path : ""} ${address} ${/^(java|rust)$/.test(family) && kind === "field"} ${types}`;
}

function addedBy(side: Side): Map<string | undefined, Declaration> {
  const added = [...side.change.versions.values()].flatMap((version) =>
    version.side === "new"
      ? declarationsOf(version.source).filter((one) => side.pairs.oldOf.get(one)?.name !== one.name)
      : [],
  );
  const isNew = (one: Declaration | undefined): boolean =>
    one !== undefined && side.pairs.oldOf.get(one)?.name !== one.name;
  return new Map(
    added.filter(({ parent }) => !isNew(parent) || isGroup(parent!)).map((one) => [keyOf(side, one), one]),
  );
}

export function findTwins(head: Side, base: Side): Twins[] {
  const theirs = addedBy(base);
  return theirs.size === 0
    ? []
    : [...addedBy(head)].flatMap(([key, ours]) =>
        key && theirs.has(key) ? { ours, theirs: theirs.get(key)! } : [],
      );
}

/** Git makes one of two equal additions at one place, and a conflict of two that differ. */
export function twinsIn(snapshot: Snapshot, { ours, theirs }: Twins): Declaration[] {
  const address = addressOf(ours)!;
  const isSame = (one: Declaration): boolean =>
    addressOf(one) === address && Boolean(one.body) === Boolean(ours.body);
  const merged = snapshot.declarationsAt(address, ours.source.language.family).filter(isSame);
  const [mine, others] = [ours, theirs].map(({ source }) => declarationsOf(source).filter(isSame));
  // Overloads that both sides had before are counted once.
  const shared = mine!.filter(
    (one) => one !== ours && others!.some(({ parameters }) => parameters?.text === one.parameters?.text),
  ).length;
  const inOwnFiles = merged.filter(
    ({ source }) => source.path === ours.source.path || source.path === theirs.source.path,
  );
  return inOwnFiles.length >= mine!.length + others!.length - shared ? inOwnFiles : [];
}
