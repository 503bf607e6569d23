import { exactNames } from "../../../syntax/language.js";
import { groupBy } from "../../../group-by.js";
import { code, say } from "../../../phrase.js";
import {
  type Binding,
  bindingAt,
  bindingOf,
  isName,
  nodesNamed,
  resolve,
  type Use,
} from "../../../syntax/names/bindings.js";
import { languageOf } from "../../../syntax/languages/index.js";
import { hasOwnName } from "../../../syntax/names/conventions.js";
import { type Declaration, isLocal } from "../../../syntax/outline.js";
import type { Node } from "../../../syntax/node.js";
import { addressOf, declarationByName, receiverOf, targetsOf } from "../../../syntax/names/references.js";
import type { Sides } from "../../../syntax/tokens/segments.js";
import type { Source } from "../../../syntax/source.js";
import { pairDeclarations } from "../../matching/index.js";
import { findLines, findSources } from "../../change/search.js";
import { parseChange, type ParsedChange } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import type { Cause, Edit } from "./edits.js";
import { findMentions, listPlaces, type Mention, mentionsInComponent, type Question } from "../mentions.js";
import { isCleanLocalRename, mayMeanLocal, questionAboutLocal } from "./locals.js";
import { keepsDefinition, nameHasMeaning, otherSpellings } from "./same-thing.js";

export interface Rename extends Cause {
  /** A running program can ask it for its name. */
  hasOwnName?: boolean;
  /** Whether a name on the new side means the renamed declaration. */
  isNewUse(use: Use): boolean;
}

/** The rename of what a name on the old side means. */
export type Renames = (use: Use) => Rename | undefined;

/** Finds the renames that change nothing else, whose new name was free and whose old name is written nowhere. */
export async function proveRenames(comparison: Comparison, edits: Edit[]): Promise<Renames> {
  const pairs = await pairDeclarations(comparison);
  const candidates = new Map<Node, Sides<Use>>();
  const swaps = new Set<string>();
  for (const edit of edits) {
    for (const { old, new: current } of swappedNames(edit)) {
      const sides = {
        old: { source: edit.versions.old.source, node: old },
        new: { source: edit.versions.new.source, node: current },
      };
      if (declares(sides.old) && declares(sides.new)) candidates.set(current, sides);
      if (!candidates.has(current) || !declarationByName(sides.new.source).has(current))
        swaps.add(`${old.text} ${current.text}`);
    }
  }
  for (const [old, current] of pairs.touchedPairs()) {
    if (
      old.nameNode &&
      current.nameNode &&
      old.shortName !== current.shortName &&
      exactNames(current.source.language)
    )
      candidates.set(current.nameNode, {
        old: { source: old.source, node: old.nameNode },
        new: { source: current.source, node: current.nameNode },
      });
  }

  // With no use that follows it, there is nothing to prove and no need to search.
  const followed = [...candidates.values()].filter(({ old, new: current }) =>
    swaps.has(`${old.node.text} ${current.node.text}`),
  );
  const change = await parseChange(comparison);
  const renamed = new Set(
    [...candidates.values()].map(({ old, new: current }) => `${old.node.text} ${current.node.text}`),
  );
  const macros = await findLines(comparison, {
    tree: comparison.head.oid,
    words: followed.flatMap(({ new: { source, node } }) =>
      source.language.names?.macroBody ? `define ${node.text}` : [],
    ),
    within: (path) => languageOf(path)?.names?.macroBody !== undefined,
  });
  const isTakenByMacro = ({ source, node }: Use): boolean =>
    macros.some(
      ({ path, line, text }) =>
        /define (\w+)/.exec(text)?.[1] === node.text &&
        (path !== source.path || line !== source.lineOf(node.start)),
    );
  const sound = oneToOne(followed).filter(
    (sides) => !isTakenByMacro(sides.new) && isSameThing(sides, renamed) && leavesNoUse(sides.old, change),
  );
  const near = sound.filter(
    (one) => staysInScope(one.old) && staysInScope(one.new) && isCleanLocalRename(one),
  );
  const far = sound.filter((sides) => !staysInScope(sides.old) && !staysInScope(sides.new));
  const questions = new Map<Sides<Use>, Question[]>([
    ...near.map((sides): [Sides<Use>, Question[]] => [sides, [questionAboutLocal(sides.old) ?? []].flat()]),
    ...far.map((sides): [Sides<Use>, Question[]] => [sides, questionsAbout(sides)]),
  ]);
  const aboutNewName = new Map<Sides<Use>, Question | undefined>([
    ...near.map(
      (sides) =>
        [
          sides,
          sides.new.source.language.names!.macroBody ? questionAboutLocal(sides.new) : undefined,
        ] as const,
    ),
    ...far.map((sides) => [sides, { word: sides.new.node.text }] as const),
  ]);
  const mentionsOf = await findMentions(
    comparison,
    [...questions.values(), ...aboutNewName.values()].flatMap((asked) => asked ?? []),
  );
  /** Where the components that have a name on one side write it on the other. */
  const inComponents = (side: "old" | "new", use: Use): Mention[] =>
    (staysInScope(use) ? [] : change.edited)
      .filter((versions) => versions[side].source.language.component)
      .filter((versions) => versions[side].source.offsetsOf(use.node.text).length > 0)
      .flatMap((versions) =>
        mentionsInComponent(versions[side === "old" ? "new" : "old"].source, use.node.text),
      );
  /** No macro, string or template already had the new name. */
  const isFresh = (sides: Sides<Use>): boolean => {
    if (inComponents("new", sides.new).length > 0) return false;
    const question = aboutNewName.get(sides);
    const hadIt = (mention: Mention): boolean =>
      question!.beside
        ? mayMeanLocal(mention, question!)
        : !mention.isName && !mention.imported && !change.current.get(mention.path)?.blockAt(mention.line);
    return !question || mentionsOf(question)?.some(hadIt) === false;
  };
  const isGone = (
    sides: Sides<Use>,
    mayMeanIt: (mention: Mention, question: Question) => boolean,
  ): boolean => {
    const answers = questions
      .get(sides)!
      .map((one) => mentionsOf(one)?.filter((mention) => mayMeanIt(mention, one)));
    const left = [...answers.flatMap((answer) => answer ?? []), ...inComponents("old", sides.old)];
    const version = change.versions.get(sides.new.source);
    if (left.length > 0)
      version?.note(version.place(version.source.lineOf(sides.new.node.start)), {
        kind: "repeated",
        weight: "echo",
        text: say`${describe(sides).text}: the old name is still written at ${listPlaces(left)}, so each edit is to be read.`,
      });
    return left.length === 0 && !answers.includes(undefined);
  };

  const locals = new Map<Binding | undefined, Rename>();
  for (const sides of near) {
    const [old, current] = [bindingOf(sides.old), bindingOf(sides.new)];
    if (!locals.has(old) && isGone(sides, mayMeanLocal) && isFresh(sides))
      locals.set(old, { ...describe(sides), isLocal: true, isNewUse: (use) => bindingOf(use) === current });
  }
  const unnamed = far.filter(
    (sides) =>
      isGone(sides, (mention, { word }) =>
        word === sides.old.node.text ? mayMention(mention, sides.old) : !mention.isName && !mention.imported,
      ) && isFresh(sides),
  );
  const before = await formerSources(
    comparison,
    change,
    unnamed.map((sides) => sides.new),
  );
  const byAddress = new Map<string, Rename | undefined>();
  for (const sides of before ? unnamed : []) {
    const key = `${sides.old.node.text} ${targetsOf(sides.old.source, sides.old.node)[0]}`;
    byAddress.set(key, byAddress.get(key) ?? proveFree(sides, before!));
  }
  return (use) =>
    exactNames(use.source.language) &&
    (locals.get(bindingOf(use)) ??
      targetsOf(use.source, use.node).flatMap(
        (target) => byAddress.get(`${use.node.text} ${target}`) ?? [],
      )[0]);
}

function swappedNames({ edits }: Edit): Sides<Node>[] {
  return edits.flatMap(({ old, new: current }) =>
    old.length !== current.length
      ? []
      : old.flatMap(({ node }, at) => {
          const other = current[at]!.node;
          return node && other && isName(node) && isName(other) ? { old: node, new: other } : [];
        }),
  );
}

function declares({ source, node }: Use): boolean {
  const names = exactNames(source.language);
  if (!names) return false;
  return (
    declarationByName(source).has(node) ||
    (bindingAt(names, node) !== undefined && resolve(source, node)?.node === node)
  );
}

/** No other file can use it. */
function staysInScope({ source, node }: Use): boolean {
  const declaration = declarationByName(source).get(node);
  return declaration ? isLocal(declaration) : resolve(source, node)?.scope !== source.root;
}

const describe = ({ old, new: current }: Sides<Use>): Cause => ({
  text: say`${code(old.node.text)} → ${code(current.node.text)}`,
  declaredAt: current.node,
});

/** Drops the variables that are split in two, and those that become one. */
function oneToOne(all: Sides<Use>[]): Sides<Use>[] {
  const keyOf = (use: Use): string => {
    const scope = staysInScope(use) ? bindingOf(use)?.scope : undefined;
    return `${use.node.text} ${scope ? `${use.source.path} ${scope.start} ${scope.end}` : targetsOf(use.source, use.node)[0]}`;
  };
  const mixed = new Set(
    (
      [
        ["old", "new"],
        ["new", "old"],
      ] as const
    ).flatMap(([side, other]) =>
      [...groupBy(all, (sides) => keyOf(sides[side])).values()]
        .filter((group) => new Set(group.map((sides) => sides[other].node.text)).size > 1)
        .flat(),
    ),
  );
  return all.filter((sides) => !mixed.has(sides));
}

const isInterface = (name: Use, declaration: Declaration | undefined): boolean =>
  name.source.language.component?.isInterface(name, declaration) ?? false;

function isSameThing(sides: Sides<Use>, renamed: Set<string>): boolean {
  const [old, current] = [sides.old, sides.new].map(({ source, node }) =>
    declarationByName(source).get(node),
  );
  return (
    !sides.new.source.language.names!.conventions.reserved?.test(sides.new.node.text) &&
    !isInterface(sides.old, old) &&
    !isInterface(sides.new, current) &&
    !(old && current && nameHasMeaning(old, current)) &&
    keepsDefinition(sides, renamed)
  );
}

/** Each use in its own file is on a changed line. One that is left may now declare a variable of its own. */
function leavesNoUse(old: Use, { versions }: ParsedChange): boolean {
  const { source, node } = old;
  const binding = bindingOf(old);
  return (binding ? nodesNamed(source, node.text, binding.scope) : []).every(
    (use) =>
      versions.get(source)?.blockAt(source.lineOf(use.start)) || bindingOf({ source, node: use }) !== binding,
  );
}

function questionsAbout({ old, new: current }: Sides<Use>): Question[] {
  const kept = [current.node.text, ...otherSpellings(current.node.text)];
  const spellings = otherSpellings(old.node.text).filter((word) => !kept.includes(word));
  return [old.node.text, ...spellings].map((word) => ({ word }));
}

/** Whatever cannot be shown to mean something else may mean the declaration. */
export function mayMention({ source, node, isName, imported }: Mention, declared: Use): boolean {
  if (!isName || !source || !node) return !imported;
  const address = targetsOf(declared.source, declared.node)[0] ?? "";
  if (source.language.family === declared.source.language.family) {
    const isMember = declarationByName(declared.source).get(declared.node)?.owner !== undefined;
    return mayMean({ source, node }, address, isMember, "new");
  }
  // Another language may call it, unless the name is that file's own variable.
  const binding = exactNames(source.language) && bindingOf({ source, node });
  return !binding || binding.imported !== undefined || binding.scope === source.root;
}

/** The old versions of the files that held any of these names. Undefined if some could not be parsed. */
async function formerSources(
  comparison: Comparison,
  change: ParsedChange,
  uses: Use[],
): Promise<Source[] | undefined> {
  const words = uses.map(({ node }) => node.text);
  const families = new Set(uses.map(({ source }) => source.language.family));
  const found = await findSources(comparison, { tree: comparison.head.oid, words, families, paths: [] });
  const changed = [...change.versions.values()].filter(
    ({ side, source }) => side === "old" && words.some((word) => source.offsetsOf(word).length > 0),
  );
  const unchanged = found.sources.filter(({ path }) => !change.current.has(path));
  return found.isWhole ? [...unchanged, ...changed.map(({ source }) => source)] : undefined;
}

/** The rename, if its new name was free. */
function proveFree(sides: Sides<Use>, before: Source[]): Rename | undefined {
  const [old, current] = [sides.old, sides.new].map(({ source, node }) => targetsOf(source, node)[0]);
  if (!old || !current) return undefined;
  const declaration = declarationByName(sides.new.source).get(sides.new.node);
  const isMember = declaration?.owner !== undefined;
  const wasUsed = before.some(
    (source) =>
      source.language.family === sides.new.source.language.family &&
      nodesNamed(source, sides.new.node.text).some((node) =>
        mayMean({ source, node }, current, isMember, "old"),
      ),
  );
  if (wasUsed) return undefined;
  return {
    ...describe(sides),
    hasOwnName: declaration !== undefined && hasOwnName(declaration),
    isNewUse: ({ source, node }) => targetsOf(source, node).includes(current),
  };
}

function mayMean({ source, node }: Use, address: string, isMember: boolean, side: "old" | "new"): boolean {
  const targets = targetsOf(source, node);
  if (targets.includes(address)) return true;
  const binding = bindingOf({ source, node });
  if (binding && !binding.imported && binding.scope !== source.root) return false;
  // Another class's member of that name may be an override.
  if (isMember) return !binding;
  // A file that had the new name from elsewhere now has it from two places.
  if (side === "old") return !receiverOf(source, node) && source.language.names!.isVariable(node) && !binding;
  const declaration = declarationByName(source).get(binding?.node ?? node);
  return !(declaration && addressOf(declaration) !== address);
}
