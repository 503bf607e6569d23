import { groupBy } from "../../group-by.js";
import { bindingsAtTop, nodesNamed, perName, type Use } from "../../syntax/names/bindings.js";
import { callAt } from "../../syntax/names/calls.js";
import {
  addressOf,
  argumentsOf,
  declarationsNamed,
  headOf,
  isConstructor,
  targetsOf,
} from "../../syntax/names/references.js";
import type { Node } from "../../syntax/node.js";
import { type Declaration, isCallable } from "../../syntax/outline.js";
import { anyOf, type Source } from "../../syntax/source.js";
import type { SearchedFiles } from "./searched-files.js";
import { patchAt, type Side } from "./side.js";
import { asExportedBy, type Subject, usesOf } from "./subject.js";

export interface ChangedDeclaration extends Subject {
  successor: Declaration | undefined;
  /** Its address is no longer the same. If not, its parameters have changed. */
  isGone: boolean;
}

/** The uses in a tree that were right for the old declaration, and that nothing there suits. */
export function usesBrokenBy(changed: ChangedDeclaration, files: SearchedFiles, side: Side): Use[] {
  const { declaration, successor, language, addresses, isMember, isGone } = changed;
  const rules = language.uses!;
  if (!files.isWhole && (isMember || language.names!.sharesModule) && isGone && !successor) return [];
  if (isMember && isGone && rules.mayInherit(declaration, successor)) return [];
  const namesakes = groupBy(files.declarations(changed), (one) => addressOf(one) === addresses[0]);
  const [present, others] = [namesakes.get(true) ?? [], namesakes.get(false) ?? []];
  // No rename changes what a default export is imported as.
  const subject = isGone && !isMember ? changed : asExportedBy(files, changed);
  const { certain, byName } = usesOf(files, subject, files.isWhole && (others.length === 0 || !isGone));
  if (certain.length === 0) return [];

  if (present.length === 0) {
    if (!isGone || isSupplied(files, changed, others)) return [];
    const targets = new Set(certain.flatMap(files.targetsOf));
    const answered = new Set([...targets].filter((target) => isStillThere(files, target, changed)));
    return certain.filter(
      (use) => !rules.isGuarded(use.node) && !files.targetsOf(use).some((target) => answered.has(target)),
    );
  }
  const candidates = present.filter((one) => !rules.isAlias?.(one)).flatMap(signaturesOf);
  const mayBeCalled = declaration.parameters ?? (isCallable(declaration) || declaration.kind === "class");
  if (candidates.length === 0 || !mayBeCalled) return [];
  // A namesake may take the call: an inherited or imported overload, or any if only the name leads here.
  const mayTake = (one: Declaration, use: Use): boolean =>
    byName.has(use) ||
    (Boolean(language.overloads) &&
      ((!isConstructor(declaration) && rules.hasSupertypes(declaration)) ||
        isExtension(one) ||
        files.targetsOf(use).includes(addressOf(one)!)));
  return certain.filter((use) => {
    const call = callAt(use.source, use.node);
    const breaks = (one: Declaration): boolean =>
      rules.breaksCall(call!, declaration, one, () => !isWrittenBy(side, use));
    const rivals = (): Declaration[] => others.filter((one) => !isConstructor(one) && mayTake(one, use));
    return call && candidates.every(breaks) && rivals().flatMap(signaturesOf).every(breaks);
  });
}

/** What a call of its name may run. A class has its constructors, and may have parameters of its own. */
function signaturesOf(declaration: Declaration): Declaration[] {
  const constructors = declaration.children.filter(isConstructor);
  return constructors.length > 0 && !declaration.parameters ? constructors : [declaration, ...constructors];
}

const isExtension = (one: Declaration): boolean => one.source.language.uses?.isExtension?.(one) ?? false;

/** More than its name leads from the use to the declaration, and nothing outside the repository can step in. */
export function isSurelyBroken(changed: ChangedDeclaration, use: Use, files: SearchedFiles): boolean {
  const { declaration, successor, language, isMember, isGone } = changed;
  const rules = language.uses!;
  const { addresses } = asExportedBy(files, changed);
  if (!files.targetsOf(use).some((target) => addresses.includes(target))) return false;
  const isRenamed = successor !== undefined && successor.shortName !== declaration.shortName;
  if (isRenamed) return true;
  if (isGone && rules.mayBeExternal?.(declaration)) return false;
  // A parent that was never read may have the member, or an overload of it.
  const mayFallBack = isMember && (isGone || language.overloads) && !isConstructor(declaration);
  return !(mayFallBack && rules.hasSupertypes(declaration) && !/\bprivate\s/.test(headOf(declaration)));
}

/** Something that is not a declaration of the usual kind may still give the name. */
function isSupplied(files: SearchedFiles, changed: ChangedDeclaration, namesakes: Declaration[]): boolean {
  const { word, language, declaration, isMember } = changed;
  const rules = language.uses!;
  const home = files.fileAt(declaration.source.path);
  return (
    // A syntax error can hide a declaration that is still there.
    (home?.root.hasError &&
      new RegExp(`\\b(${rules.declaringWords})\\s+${anyOf([word]).source}`).test(home.text)) ||
    (isMember && rules.hasSupertypes(declaration) && mayGetOneOf(files, declaration, namesakes)) ||
    (isMember && !isExtension(declaration) && namesakes.some(isExtension)) ||
    rules.maySupply({
      ...changed,
      sources: files.sources,
      namesakes,
      occurrences: files.occurrences(changed),
    })
  );
}

/** The member's type may get one of these members of other types. */
function mayGetOneOf(files: SearchedFiles, member: Declaration, namesakes: Declaration[]): boolean {
  const { path, language } = member.source;
  const source = files.fileAt(path);
  const type = source && declarationsNamed(source, member.owner ?? "").find(({ kind }) => kind !== "impl");
  const isLibrarys = (written: Node): boolean =>
    targetsOf(source!, written).some((target) => files.project.lookUp(source!, target)?.[0]?.startsWith(":"));
  return namesakes.some(
    (one) => one.owner && (!type || (language.uses!.mayGetFrom?.(type, one, isLibrarys) ?? true)),
  );
}

/** The module at that address has the name in some other way, or a wildcard import leads to a namesake. */
function isStillThere(files: SearchedFiles, address: string, changed: ChangedDeclaration): boolean {
  const { word, language, isMember } = changed;
  if (files.declarationsAt(address, language).length > 0) return true;
  if (isMember || language.names!.sharesModule) return false;
  const isKnown = (module: string): boolean => files.filesOf(module).length > 0;
  // A module that the search passed over has neither the name nor a wildcard.
  const isSearched = (module: string): boolean =>
    isKnown(module) ||
    (files.isWhole &&
      Boolean(language.uses!.wildcardExport) &&
      files.project.pathsOf(module, language).length > 0);
  const gives = (source: Source): boolean =>
    source.language.family === language.family &&
    (files.passedOn(source, word).some((target) => target.startsWith(":")) ||
      bindingsAtTop(source, word).some(({ imported }) => !imported) ||
      language.uses!.mayExport(source, word, (module) =>
        files.project.locate(source, module).some(isKnown),
      ) ||
      (!files.passedOn(source, "*").every(isSearched) && files.declarations(changed).length > 0));
  return files.filesOf(address.slice(0, address.lastIndexOf("/"))).some(gives);
}

/** What is inside a callback does not count. */
const formOfCall = ({ source, node }: Use): string | undefined =>
  argumentsOf(source, node)
    ?.parts.map(({ text }) => text.split("\n", 1)[0])
    .join();

const callsByForm = perName((source, name) =>
  groupBy(nodesNamed(source, name), (node) => formOfCall({ source, node })),
);

/** The side has added or edited this call, or may have. */
function isWrittenBy(side: Side, use: Use): boolean {
  const version = side.change.current.get(use.source.path);
  if (!version) return patchAt(side, use.source.path) !== undefined;
  const countIn = (source: Source): number =>
    callsByForm(source, use.node.text).get(formOfCall(use))?.length ?? 0;
  return countIn(version.source) > (version.other ? countIn(version.other.source) : 0);
}
