import { groupBy } from "../../group-by.js";
import { clip, code, type Phrase, type Place, say } from "../../phrase.js";
import { importsOf, moduleOf } from "../../syntax/names/bindings.js";
import { parametersOf } from "../../syntax/names/calls.js";
import { addressOf, headOf, holderOf, isConstructor } from "../../syntax/names/references.js";
import { type Declaration, declarationsOf, labelOf, lineOfName } from "../../syntax/outline.js";
import type { Version } from "../change/versions.js";
import type { BreakingChange } from "./breaking-change.js";
import { type ChangedDeclaration, isSurelyBroken, usesBrokenBy } from "./declaration-uses.js";
import { becomesPrivate, hiddenMember } from "./hidden-members.js";
import { isImportedByPath } from "./lost-files.js";
import type { Side } from "./side.js";
import { subjectOf } from "./subject.js";

/** In characters. A longer list of parameters would bury its sentence. */
const LONGEST_PARAMETERS = 100;

/** The declarations that a side has removed, or whose name, module or parameters it has changed. */
export function changedDeclarations(side: Side): BreakingChange[] {
  const before = [...side.change.versions.values()].filter(
    (one) => one.side === "old" && one.source.language.uses,
  );
  const reexports = reexportsIn(before);
  return before.flatMap((version) =>
    (isLostAsFile(version) ? [] : declarationsOf(version.source)).flatMap((old) => {
      const successor = side.pairs.newOf.get(old);
      const hasMoved = !keepsAddress(side, old);
      const isChanged = hasMoved || !takeTheSame(old, successor!) || gainsConstructor(old, successor!);
      const hidden = !isChanged && becomesPrivate(old, successor!) && subjectOf(old);
      if (hidden) return hiddenMember(hidden, placeOfChange(side, old, successor));
      const subject = isChanged && !goesWithOwner(side, old) && subjectOf(old);
      if (!subject) return [];
      const passedOn = reexports.get(`${subject.addresses[0]} ${subject.word}`) ?? [];
      subject.addresses.push(...passedOn.map(({ address }) => address));
      // A removed overload or constructor leaves others, which its callers may or may not fit.
      return toBreakingChange(side, version, {
        ...subject,
        successor,
        isGone: hasMoved && !isConstructor(old),
      });
    }),
  );
}

/** Those who import it by its path are told of the file as a whole. */
const isLostAsFile = ({ source, other }: Version): boolean =>
  isImportedByPath(source) && (!other || moduleOf(source) !== moduleOf(other.source));

function keepsAddress({ pairs }: Side, old: Declaration): boolean {
  const successor = pairs.newOf.get(old);
  return successor !== undefined && addressOf(successor) === addressOf(old);
}

const takeTheSame = (old: Declaration, current: Declaration): boolean =>
  old.parameters?.text === current.parameters?.text ||
  JSON.stringify(parametersOf(old)) === JSON.stringify(parametersOf(current));

/** Where a class with no constructor takes no arguments, whatever its parent takes. */
const gainsConstructor = (old: Declaration, current: Declaration): boolean =>
  Boolean(old.source.language.overloads) &&
  !old.children.some(isConstructor) &&
  current.children.some(isConstructor);

function goesWithOwner(side: Side, member: Declaration): boolean {
  const owner = holderOf(member);
  return (
    owner !== undefined && owner.kind !== "impl" && owner.kind !== "module" && !keepsAddress(side, owner)
  );
}

/** A class that gains a parent or a decorator may get its members from there. */
function keepsItsOwnerAsIs({ pairs }: Side, { parent }: Declaration): boolean {
  const current = parent && pairs.newOf.get(parent);
  return !current || headOf(parent) === headOf(current);
}

/** The addresses under which these files pass names on, by each name's own address and the name. */
function reexportsIn(versions: Version[]): Map<string, { address: string }[]> {
  const all = versions.flatMap(({ source }) =>
    importsOf(source).flatMap(({ name, exported, target }) => {
      const passed = exported ?? (source.language.uses!.exportsImports && name);
      return passed ? { key: `${target} ${passed}`, address: `${moduleOf(source)}/${passed}` } : [];
    }),
  );
  return groupBy(all, ({ key }) => key);
}

function toBreakingChange(side: Side, { file, other }: Version, changed: ChangedDeclaration): BreakingChange {
  const { declaration, successor, word, language, isGone, reachesFar } = changed;
  return {
    kind: "declaration",
    word,
    language,
    isGone,
    isRemoved: isGone && !successor,
    label: isConstructor(declaration) ? `${word}()` : labelOf(declaration),
    describe: () => describe(changed),
    at: placeOfChange(side, declaration, successor),
    paths: [file.path],
    reachesFar: reachesFar || isGone,
    isSettled: !reachesFar && (!other || other.source.offsetsOf(word).length === 0),
    isSure: (use, files) => keepsItsOwnerAsIs(side, declaration) && isSurelyBroken(changed, use, files),
    brokenUsesIn: (files) => usesBrokenBy(changed, files, side),
  };
}

function describe({ declaration, successor, isGone }: ChangedDeclaration): Phrase {
  if (!successor) return say`removes it`;
  if (!isGone) {
    const list = ((successor.parameters ?? successor.children.find(isConstructor)?.parameters)?.text ?? "()")
      .replace(/\s+/g, " ")
      .replace(/^\( /, "(")
      .replace(/,? \)$/, ")");
    return say`changes its parameters to ${code(clip(list, LONGEST_PARAMETERS))}`;
  }
  if (successor.name !== declaration.name)
    return say`${successor.shortName === declaration.shortName ? "moves" : "renames"} it to ${code(labelOf(successor))}`;
  const module = moduleOf(successor.source);
  if (successor.source.path === declaration.source.path && module !== moduleOf(declaration.source))
    return say`moves it to ${code(module.replace(/^\//, "").replaceAll("/", "."))}`;
  return successor.source.path === declaration.source.path
    ? say`makes it private to its file`
    : say`moves it to ${code(successor.source.path)}`;
}

/** The first changed line of a declaration's head, on the new side if it has one there. */
export function placeOfChange({ change }: Side, old: Declaration, successor: Declaration | undefined): Place {
  for (const declaration of successor ? [successor, old] : [old]) {
    const version = change.versions.get(declaration.source)!;
    const line = version.firstChanged(
      lineOfName(declaration),
      declaration.source.lastLineOf(declaration.parameters ?? declaration.nameNode ?? declaration.node),
    );
    if (line !== undefined) return version.place(line);
  }
  return change.versions.get(old.source)!.place(lineOfName(old));
}
