import { originalPath } from "../../git/patch.js";
import { allPaths } from "../../git/tree-entry.js";
import { clip, code, type Phrase, type Place, say } from "../../phrase.js";
import { importsOf } from "../../syntax/names/bindings.js";
import { type Declaration, labelOf, lineOfName } from "../../syntax/outline.js";
import { argumentsOf } from "../../syntax/names/references.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import { anyOf } from "../../syntax/source.js";
import type { Search } from "../change/search.js";
import type { Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { type Break, breaksBy } from "./breaks.js";
import { misfitsOf } from "./misfits.js";
import { filesLostBy, importsOfLost, isWithin } from "./modules.js";
import type { Side } from "./side.js";
import type { Snapshot, Use } from "./snapshot.js";
import { isConstructor } from "./subject.js";
import { newNameOf, unbindingsIn, unboundUses } from "./unbound.js";

/** Something that a side has done to a name, which a use of it may not survive. */
export interface Hazard {
  /** The name as it is searched for, and as it is shown. */
  word: string;
  label: string;
  family: string;
  /** It is a file, which is imported rather than used. */
  isFile?: true;
  /** As in "renames it to `connect()`". */
  deed: Phrase;
  /** Where the side did it: a changed line of its own diff, if there is one. */
  at: Place;
  /** Files that must be read, whether or not they still hold the word. */
  paths: string[];
  /** It needs a search of the whole tree. */
  reachesFar: boolean;
  /** Its own side is known to have no use left. */
  isSettled?: boolean;
  /** The name is no longer there at all. */
  isGone: boolean;
  /** It was a local name or an import, whose place a declaration in another file may have taken. */
  mayBeShared?: boolean;
  misfitsIn(snapshot: Snapshot): Promise<Use[]> | Use[];
}

export async function hazardsBy(comparison: Comparison, side: Side, tree: string): Promise<Hazard[]> {
  let paths: Promise<string[]> | undefined;
  const listTree = (): Promise<string[]> => (paths ??= allPaths(comparison.sandbox.git, tree));
  const files = filesLostBy(side).map((lost): Hazard => ({
    ...{
      word: lost.word,
      label: originalPath(lost.file),
      family: lost.family,
      paths: [],
      reachesFar: true,
      isGone: false,
    },
    isFile: true,
    deed: lost.file.status === "D" ? say`deletes it` : say`moves it to ${code(lost.file.path)}`,
    at: { path: originalPath(lost.file), side: "old", line: 1 },
    misfitsIn: (snapshot) => importsOfLost(snapshot, lost, listTree),
  }));
  if (!knownHazards.has(side)) knownHazards.set(side, hazardsInCode(side));
  const { breaks, unbindings } = await knownHazards.get(side)!;
  return [...breaks, ...files, ...ofMovedImporters(side), ...unbindings];
}

/** They are the same in the head and in the merge. */
const knownHazards = new WeakMap<Side, ReturnType<typeof hazardsInCode>>();

async function hazardsInCode(side: Side): Promise<Record<"breaks" | "unbindings", Hazard[]>> {
  const unbindings: Hazard[][] = [];
  for (const versions of side.change.edited) {
    unbindings.push(ofUnbindings(versions));
  }
  return { breaks: breaksBy(side).map((broken) => ofBreak(side, broken)), unbindings: unbindings.flat() };
}

/** A file that moves to another folder takes its relative imports along. Each is wrong unless its target moved too. */
function ofMovedImporters({ change, files }: Side): Hazard[] {
  const moved = files.filter(({ status }) => status !== "M");
  return change.edited.flatMap(({ old, new: current }) => {
    const { path, language } = current.source;
    if (old.source.path === path || !/^(javascript|python)$/.test(language.family)) return [];
    const before = new Map(importsOf(old.source).map((one) => [one.path.text, one.module]));
    const stale = importsOf(current.source).filter(({ path: { text }, module, target }) => {
      const was = before.get(text);
      // What the change moves, adds or deletes there may be what is meant now.
      const isTouched = (address: string): boolean =>
        moved.some((file) => [file.path, originalPath(file)].some((one) => isWithin(one, address)));
      return (
        was !== undefined &&
        was !== module &&
        !(text === "." ? [target, was + target.slice(module.length)] : [module, was]).some(isTouched)
      );
    });
    return [...new Map(stale.map((one) => [one.path.text, one])).keys()].map((text): Hazard => ({
      ...{
        word: text,
        label: text,
        family: language.family,
        paths: [path],
        reachesFar: false,
        isGone: false,
      },
      isFile: true,
      deed: say`moves the file from ${code(old.source.path)}, so that the path leads elsewhere`,
      at: current.place(1),
      misfitsIn: ({ sources }) =>
        sources.flatMap((source) =>
          source.path === path
            ? importsOf(source).flatMap((one) => (one.path.text === text ? { source, node: one.path } : []))
            : [],
        ),
    }));
  });
}

function ofBreak(side: Side, broken: Break): Hazard {
  const { declaration, successor, word, family, addresses, isGone } = broken;
  const { file, other } = side.change.versions.get(declaration.source)!;
  const isStatic = family === "c" && addresses[0]!.startsWith(file.path);
  return {
    word,
    family,
    isGone,
    label: isConstructor(declaration) ? `${word}()` : labelOf(declaration),
    deed: describeBreak(broken),
    at: placeOfChange(side, declaration, successor),
    paths: [file.path],
    reachesFar: !isStatic || isGone,
    isSettled: isStatic && (!other || !anyOf([word]).test(other.source.text)),
    misfitsIn: (snapshot) => misfitsOf(snapshot, broken, side),
  };
}

function describeBreak({ declaration, successor, isGone }: Break): Phrase {
  if (!successor) return say`removes it`;
  if (!isGone)
    return say`changes its parameters to ${code(clip(successor.parameters?.text.replace(/\s+/g, " ").replace(/^\( |,? \)$/g, (end) => end.replace(/[, ]/g, "")) ?? "()", 100))}`;
  if (successor.name !== declaration.name)
    return say`${successor.shortName === declaration.shortName ? "moves" : "renames"} it to ${code(labelOf(successor))}`;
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

function ofUnbindings({ old, new: current }: Sides<Version>): Hazard[] {
  const seen = new Set<string>();
  return unbindingsIn(old).flatMap((unbinding): Hazard[] => {
    const { name, node, isImport } = unbinding;
    const key = `${name} ${isImport ? "" : old.source.lineOf(node.start)}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const { family, names } = old.source.language;
    const newName = isImport ? undefined : newNameOf(old, node);
    // In these languages another file of the package can declare it, which only a search can rule out.
    const mayBeShared = Boolean(names!.sharesModule) && !(isImport && family === "go");
    return [
      {
        ...{
          word: name,
          label: name,
          family,
          paths: [current.source.path],
          isGone: false,
          reachesFar: false,
        },
        deed: isImport
          ? say`removes its import`
          : newName
            ? say`renames it to ${code(newName)}`
            : say`removes its declaration`,
        at: old.place(old.source.lineOf(node.start)),
        misfitsIn: (snapshot) =>
          snapshot.sources.flatMap((source) =>
            source.path === current.source.path ? unboundUses(source, unbinding) : [],
          ),
        mayBeShared,
      },
    ];
  });
}

export function searchFor(
  tree: string,
  hazards: Pick<Hazard, "word" | "family" | "paths" | "reachesFar" | "mayBeShared">[],
): Search {
  const far = hazards.filter(({ reachesFar }) => reachesFar);
  const families = new Set(far.map(({ family }) => family));
  // A module that passes on all of another's names holds none of them.
  const wildcards =
    far.length === 0
      ? []
      : [
          ...(families.has("javascript") ? ["export *"] : []),
          ...(families.has("python") ? ["import *"] : []),
        ];
  return {
    tree,
    families,
    words: [...far.map(({ word }) => word), ...wildcards],
    paths: hazards.flatMap(({ paths }) => paths),
    alsoIn: hazards.flatMap(({ word, mayBeShared }) => (mayBeShared ? [] : word)),
  };
}

/** The lines of a use, with those of its arguments. */
export function linesOfUse({ source, node }: Use): number[] {
  const [first, last] = [source.lineOf(node.start), source.lastLineOf(argumentsOf(source, node) ?? node)];
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

export const namesOfFile = (sides: Side[], path: string): string[] => [
  path,
  ...sides.flatMap(({ files }) => files.filter((file) => file.path === path).map(originalPath)),
];
