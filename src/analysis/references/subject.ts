import { roleOf } from "../../report/roles.js";
import { importsOf, moduleOf, resolve } from "../../syntax/names/bindings.js";
import { type Declaration, declarationsOf, isCallable, isGroup } from "../../syntax/outline.js";
import { isLabel, looseBindersOf } from "../../syntax/names/look-alikes.js";
import { addressOf, declarationByName, receiverOf, targetsOf } from "../../syntax/names/references.js";
import type { Source } from "../../syntax/source.js";
import { exportsAsDefault, isUnexported } from "./prototypes.js";
import type { Snapshot, Use } from "./snapshot.js";

/** A declaration as its users see it. A constructor is used by its class's name. */
export interface Subject {
  declaration: Declaration;
  word: string;
  family: string;
  /** Its own address, and those under which other modules pass it on. */
  addresses: string[];
  isMember: boolean;
}

export const isConstructor = ({ shortName, parent, kind }: Declaration): boolean =>
  kind === "method" &&
  parent !== undefined &&
  (shortName === "constructor" || shortName === "__init__" || shortName === parent.shortName);

export function subjectOf(declaration: Declaration, neighbours: Source[] = []): Subject | undefined {
  const named = isConstructor(declaration) ? declaration.parent! : declaration;
  const { names, family } = named.source.language;
  const address = names && !isGroup(named) && named.kind !== "test" && addressOf(named);
  if (!address) return undefined;
  const passedOn = (names.sharesModule ? [] : neighbours).flatMap((source) =>
    importsOf(source).flatMap((one) =>
      one.target === address &&
      (one.exported ?? (family === "javascript" ? "" : one.name)) === named.shortName
        ? `${moduleOf(source)}/${named.shortName}`
        : [],
    ),
  );
  const isMember =
    named.owner !== undefined &&
    named.parent?.kind !== "module" &&
    !/class|enum|interface|type/.test(named.kind);
  return { declaration, word: named.shortName, family, addresses: [address, ...passedOn], isMember };
}

/**
 * With the addresses that it has as its module's default export, or as a member of that. `files` are its module
 * as it is now.
 */
export function withDefaultExport<Some extends Subject>(subject: Some, files: Source[]): Some {
  const { declaration, word, family, addresses, isMember } = subject;
  const name = isMember ? declaration.owner! : word;
  if (family !== "javascript" || !files.some((file) => exportsAsDefault(file, name))) return subject;
  const module = moduleOf(declaration.source);
  const isTaken = (file: Source): boolean => declarationsOf(file).some((one) => one.name === word);
  const more = isMember
    ? [`${module}/default/${word}`, ...(files.some(isTaken) ? [] : [`${module}/${word}`])]
    : [module, `${module}/default`];
  return { ...subject, addresses: [...addresses, ...more] };
}

/** Several words in one name, as in `closeServer`, are unlikely to be some library's too. */
export const isDistinctive = (word: string): boolean =>
  word.length >= 8 && /[a-z][A-Z]|[a-zA-Z]_[a-zA-Z]/.test(word);

export interface Uses {
  tied: Use[];
  /** Members of that name, of values whose type is not known. */
  untied: Use[];
}

/** `isOnlyOne`: no other declaration has its name, so a distinctive one ties a use by itself. */
export function usesOf(snapshot: Snapshot, subject: Subject, isOnlyOne: boolean): Uses {
  const { word, family, addresses, isMember } = subject;
  const { source: home, owner = "" } = subject.declaration;
  // A stand-in for a library's object has that object's names, so they prove nothing in the code under test.
  const mayImitate = roleOf(home.path) === "tests" || /Mock|Fake|Stub/.test(owner);
  const isTiedByName = ({ path }: Source): boolean =>
    isOnlyOne && isDistinctive(word) && (!mayImitate || path === home.path || roleOf(path) === "tests");
  const isPrivate = isUnexported(subject.declaration);
  const uses: Uses = { tied: [], untied: [] };
  for (const use of snapshot.occurrences(word, family)) {
    const { source, node } = use;
    if (
      !source.language.names ||
      declarationByName(source).has(node) ||
      node.around(({ type }) => type === "ERROR") ||
      (isPrivate && receiverOf(source, node)) ||
      isLabel(source, node) ||
      looseBindersOf(source, node).some((binder) => !declarationByName(source).has(binder))
    )
      continue;
    // In Rust a function and a module may have one address.
    if (isCallable(subject.declaration) && (node.field === "path" || node.parent!.type === "mod_item"))
      continue;
    const targets = snapshot.targetsOf(use);
    if (targets.some((target) => addresses.includes(target))) uses.tied.push(use);
    else if (isMember && mayBeOwn(use, targetsOf(source, node)))
      (isTiedByName(source) ? uses.tied : uses.untied).push(use);
  }
  return uses;
}

/** A member of something that is not known to come from another project. */
function mayBeOwn({ source, node }: Use, targets: string[]): boolean {
  const receiver = receiverOf(source, node);
  if (!receiver)
    return (
      node.role === "method_invocation.name" ||
      (node.parent!.type === "token_tree" && node.sibling(-1)!.type === ".")
    );
  let first = receiver;
  while (first.parts[0]?.start === first.start) first = first.parts[0];
  const imported = source.language.names!.isVariable(first) ? resolve(source, first)?.imported : undefined;
  const isForeign = (address: string): boolean => address.startsWith(":") || /^\/javax?\//.test(address);
  return (
    !(targets.length > 0 && targets.every(isForeign)) &&
    !(imported && source.language.family === "javascript" && isForeign(imported.target))
  );
}
