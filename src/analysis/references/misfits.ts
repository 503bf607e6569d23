import { bindingsNamed, importsOf, moduleOf, nodesNamed } from "../../syntax/bindings.js";
import { type Call, callAt, fits, parametersOf } from "../../syntax/calls.js";
import { type Declaration, declarationsOf, isCallable } from "../../syntax/declarations.js";
import { addressOf, argumentsOf, declarationByName, receiverOf } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import type { Side } from "./side.js";
import type { Snapshot, Use } from "./snapshot.js";
import { isConstructor, type Subject, subjectOf, usesOf, withDefaultExport } from "./subject.js";

/** A side has removed a declaration, or changed its name, its module or its parameters. */
export interface Break extends Subject {
  successor: Declaration | undefined;
  /** Its address is no longer the same. If not, its parameters have changed. */
  isGone: boolean;
}

const written = (declaration: Declaration | undefined): string =>
  JSON.stringify(declaration && parametersOf(declaration));

export function breaksBy({ change, pairs }: Side): Break[] {
  const before = [...change.versions.values()].flatMap(({ side, source }) =>
    side === "old" && source.language.names ? source : [],
  );
  return before.flatMap((source) => {
    const { file } = change.versions.get(source)!;
    // Those who import it by its path are told of the file as a whole.
    if (
      file.status !== "M" &&
      /^(javascript|python)$/.test(source.language.family) &&
      (file.status === "D" || moduleOf(source) !== moduleOf(change.versions.get(source)!.other!.source))
    )
      return [];
    return declarationsOf(source).flatMap((old): Break[] => {
      const successor = pairs.newOf.get(old);
      const isGone = !successor || addressOf(successor) !== addressOf(old);
      if (
        !isGone &&
        (old.parameters?.text === successor.parameters?.text || written(old) === written(successor))
      )
        return [];
      const parentNow = old.parent && pairs.newOf.get(old.parent);
      const goesWithParent =
        old.parent &&
        old.parent.kind !== "impl" &&
        old.parent.kind !== "module" &&
        (!parentNow || addressOf(parentNow) !== addressOf(old.parent));
      const subject = goesWithParent ? undefined : subjectOf(old, before);
      // A removed overload or constructor leaves others, which its callers may or may not fit.
      return subject ? [{ ...subject, successor, isGone: isGone && !isConstructor(old) }] : [];
    });
  });
}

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

function hasSupertypes({ parent, source }: Declaration): boolean {
  // An embedded field or a trait can supply a method from any file.
  if (/^(go|rust)$/.test(source.language.family) || !parent) return true;
  return /\b(extends|implements)\b|^class\s+\w+\((?!(object)?\))/.test(
    source.text.slice(parent.node.start, parent.body?.start),
  );
}

/** The forms of the names that a C library has, and that projects define where it lacks them. */
const C_LIBRARY =
  /^((str|mem|wcs|is|to|pthread_|posix_)[a-z]+|v?(sn|as|d)printf|(get|set|unset|put)(env|line|delim|opt\w*|pagesize)|mk[sd]temps?|p(read|write)|(read|write)v|realloc(array)?|\w+time_r|timegm|qsort_[rs]|basename|dirname|realpath|bool|true|false|MIN|MAX|\w+_t)$/;

const EVERY_OBJECT =
  /^(__\w+__|toString|toJSON|valueOf|equals|hashCode|clone|finalize|to_string|default|from|into|name|length)$/;

/** It was an override, or may have been one, of something in a library. */
function mayBeInherited({ declaration, successor, isMember, word, isGone }: Break): boolean {
  if (!isMember || !isGone) return false;
  const { parent, source } = declaration;
  if (EVERY_OBJECT.test(word) || parent?.node.get("trait")) return true;
  if (successor && successor.shortName !== word) return false;
  if (source.language.family === "go") return !isCallable(declaration) || successor !== undefined;
  return source.language.family === "rust" ? successor !== undefined : hasSupertypes(declaration);
}

/** Something that is not a declaration of the usual kind may still give the name. */
function isSupplied(snapshot: Snapshot, broken: Break, namesakes: Declaration[]): boolean {
  const { word, family, declaration, isMember } = broken;
  const occurrences = snapshot.occurrences(word, family);
  if (isMember) {
    const isAssigned = ({ source, node }: Use): boolean =>
      receiverOf(source, node)
        ? node.parent!.field === "left"
        : !argumentsOf(source, node) && /pair|key|signature|parameter/.test(node.role) && family !== "go";
    // A record has a method and a field for each of its components.
    const isComponent = ({ node }: Use): boolean =>
      node.parent!.parent?.role === "record_declaration.parameters";
    if (occurrences.some(isComponent)) return true;
    const isDynamic = /__getattr__|setattr\(|lombok/.test(declaration.source.text);
    return (
      mayBeInherited(broken) ||
      isDynamic ||
      (hasSupertypes(declaration) && namesakes.some(({ owner }) => owner)) ||
      (/^(javascript|python)$/.test(family) && occurrences.some(isAssigned))
    );
  }
  // A macro, an enum or code that does not parse may declare it.
  if (family === "c") {
    if (!broken.successor && C_LIBRARY.test(word)) return true;
    const isInCode = ({ node }: Use): boolean =>
      node.around(({ type }) => type === "compound_statement" || type === "initializer_list") !== undefined &&
      !node.around(({ type }) => type === "ERROR" || type === "enumerator");
    const isOwn = ({ source, node }: Use): boolean =>
      source.path.endsWith(".c") &&
      declarationByName(source).has(node) &&
      source.path !== declaration.source.path;
    return (
      occurrences.some(
        (use) => !isInCode(use) && !isOwn(use) && !use.node.parent!.type.startsWith("preproc_ifdef"),
      ) || /(^|\/)compat\b/.test(declaration.source.path)
    );
  }
  return family === "go" && occurrences.some(({ node }) => /_spec\.name$/.test(node.role));
}

/** The module at that address has the name in some other way, or a wildcard import leads to a namesake. */
function isPassedOn(snapshot: Snapshot, address: string, { word, family, isMember }: Break): boolean {
  if (snapshot.declarationsAt(address, family).length > 0) return true;
  if (isMember) return false;
  const gives = (source: Source): boolean =>
    /__getattr__|globals\(\)/.test(source.text) ||
    importsOf(source).some(({ exported, target }) => exported === word && target.startsWith(":")) ||
    bindingsNamed(source, word).some(
      ({ scope, imported }) =>
        scope === source.root &&
        (!imported ||
          imported.target.startsWith(":") ||
          (family === "python" && snapshot.filesOf(imported.module).length === 0)),
    ) ||
    nodesNamed(source, word).some(
      (node) =>
        family === "javascript" &&
        (node.role === "export_specifier.alias" || node.role === "pair.key" || node.parent!.field === "left"),
    ) ||
    importsOf(source).some(
      ({ name, exported, target }) =>
        (exported ?? name) === "*" &&
        snapshot.filesOf(target).length === 0 &&
        snapshot.declarationsNamed(word, family).length > 0,
    );
  return (
    !/^(go|java|c)$/.test(family) && snapshot.filesOf(address.slice(0, address.lastIndexOf("/"))).some(gives)
  );
}

/** Python tries an import that may fail. */
export const isGuarded = ({ node }: Use): boolean =>
  node
    .around(({ type }) => type === "try_statement")
    ?.children.some(
      ({ type, text }) =>
        type === "except_clause" && /^except\b[^:]*(Import|ModuleNotFound|Name|Attribute)Error/.test(text),
    ) ?? false;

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
