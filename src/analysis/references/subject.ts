import { memoize } from "../../memoize.js";
import { roleOf } from "../../report/roles.js";
import { importsNamed, looseBindersOf, moduleOf, type Use } from "../../syntax/names/bindings.js";
import {
  addressOf,
  declarationByName,
  isConstructor,
  isPrivateToFile,
  receiverOf,
  targetsOf,
  variableTargets,
} from "../../syntax/names/references.js";
import { type Declaration, isGroup } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import { typedTargetsOf } from "./receivers.js";
import type { SearchedFiles, Wanted } from "./searched-files.js";

/** A declaration as its users see it. A constructor is used by its class's name. */
export interface Subject extends Wanted {
  declaration: Declaration;
  /** Its own address, and then those under which other modules pass it on. */
  addresses: string[];
  isMember: boolean;
}

export function subjectOf(declaration: Declaration): Subject | undefined {
  const named = isConstructor(declaration) ? declaration.parent! : declaration;
  const { language, path } = named.source;
  const address = language.uses && !isGroup(named) && named.kind !== "test" && addressOf(named);
  if (!address) return undefined;
  return {
    declaration,
    word: named.shortName,
    language,
    paths: [path],
    reachesFar: !isPrivateToFile(named),
    addresses: [address],
    isMember:
      named.owner !== undefined &&
      named.parent?.kind !== "module" &&
      !/class|enum|interface|type/.test(named.kind),
  };
}

/** With the addresses that it has in its module as that is now, such as that of a default export. */
export function asExportedBy(files: SearchedFiles, subject: Subject): Subject {
  const { declaration, language, addresses, isMember } = subject;
  const named = isConstructor(declaration) ? declaration.parent! : declaration;
  const more = language.uses!.otherAddresses?.(named, isMember, files.filesOf(moduleOf(named.source))) ?? [];
  return { ...subject, addresses: [...addresses, ...more] };
}

/** Shorter names, such as `getName`, are common even when they have two words. */
const SHORTEST_DISTINCTIVE = 8;

/** Several words in one name, as in `closeServer`, are unlikely to be some library's too. */
export const isDistinctive = (word: string): boolean =>
  word.length >= SHORTEST_DISTINCTIVE && /[a-z][A-Z]|[a-zA-Z]_[a-zA-Z]/.test(word);

export interface Uses {
  certain: Use[];
  /** Members of that name, of values whose type is not known. */
  possible: Use[];
  /** Those of the certain ones that only a distinctive name links to the declaration. */
  byName: Set<Use>;
}

/** Those of a name's occurrences that use something, and that no declaration of unknown reach may capture. */
const realUses = memoize((occurrences: Use[]) =>
  occurrences.filter((use) => {
    const { source, node } = use;
    return (
      !declarationByName(source).has(node) &&
      !(source.root.hasError && node.around(({ type }) => type === "ERROR")) &&
      !source.language.uses!.isLabel(node) &&
      looseBindersOf(use).every((binder) => declarationByName(source).has(binder))
    );
  }),
);

/** `isOnlyOne`: no other declaration has its name, so a distinctive one makes a use certain by itself. */
export function usesOf(files: SearchedFiles, subject: Subject, isOnlyOne: boolean): Uses {
  const { word, language, addresses, isMember } = subject;
  const { source: home, owner = "", nameNode } = subject.declaration;
  // A stand-in for a library's object has that object's names, so they prove nothing in the code under test.
  const mayImitate = roleOf(home.path) === "tests" || /Mock|Fake|Stub/.test(owner);
  const isTellingName = isOnlyOne && isDistinctive(word);
  const isKnownByName = ({ path }: Source): boolean =>
    isTellingName && (!mayImitate || path === home.path || roleOf(path) === "tests");
  const isOfAnotherKind = language.uses!.cannotMean({ source: home, node: nameNode! });
  const isExtension = language.uses!.isExtension?.(subject.declaration);
  const uses: Uses = { certain: [], possible: [], byName: new Set() };
  for (const use of realUses(files.occurrences(subject))) {
    if (isOfAnotherKind(use.node)) continue;
    const targets = isMember ? typedTargetsOf(files, use) : files.targetsOf(use);
    if ([...targets, ...(isExtension ? extensionsAt(use) : [])].some((target) => addresses.includes(target)))
      uses.certain.push(use);
    else if (isMember && (isExtension ? receiverOf(use.source, use.node) : mayBeOwnMember(use))) {
      if (isKnownByName(use.source)) uses.byName.add(use);
      (uses.byName.has(use) ? uses.certain : uses.possible).push(use);
    }
  }
  return uses;
}

/** The extensions that a member may be: those that its file imports, and by a distinctive name any in scope. */
function extensionsAt({ source, node }: Use): string[] {
  if (!receiverOf(source, node)) return [];
  return isDistinctive(node.text)
    ? variableTargets(source, node)
    : importsNamed(source, node.text).map(({ target }) => target);
}

/** A member of something that is not known to come from another project. */
const mayBeOwnMember = memoize((use: Use): boolean => {
  const { source, node } = use;
  const { names, uses } = source.language;
  if (!receiverOf(source, node))
    return node.role === names!.callOnSelf || (names!.surroundingsOf?.(node).isMember ?? false);
  const targets = targetsOf(source, node);
  const isOutside = targets.length > 0 && targets.every((target) => target.startsWith(":"));
  return !isOutside && !uses!.isLibraryMember(use, targets);
});
