import { posix } from "node:path";
import { roleOf } from "../../../report/roles.js";
import { importsNamed, moduleOf } from "../../../syntax/names/bindings.js";
import {
  isDecorated,
  isNamedClass,
  mayBeLookedUp,
  meaningOfName,
} from "../../../syntax/names/conventions.js";
import { addressOf, headOf, targetsOf } from "../../../syntax/names/references.js";
import type { Declaration } from "../../../syntax/outline.js";
import type { Source } from "../../../syntax/source.js";
import type { Comparison } from "../../comparison.js";
import { findMentions, type Mention, mentionsIn, type Question } from "../mentions.js";
import { stemOf } from "../old-paths.js";
import { parseChange } from "../../change/versions.js";

/** Whether whatever reached a declaration in its old file reaches it in the new one. */
export interface Reach {
  isKept: boolean;
  /** Where it is still named with its old module. */
  stale: Mention[];
}

const fileStemOf = ({ path }: Source): string => posix.basename(path).replace(/\.\w+$/, "");

/** Judges declarations that move between files, by one search of the head. */
export async function findReach(
  comparison: Comparison,
  moves: [old: Declaration, current: Declaration][],
): Promise<Map<Declaration, Reach>> {
  const listings = new Map<Source, Question>();
  const questions = new Map<Declaration, Question>();
  for (const [old, current] of moves) {
    for (const { source } of [old, current])
      listings.set(source, { word: fileStemOf(source), outsideCode: true });
    if (!old.owner && old.nameNode && addressOf(old) !== addressOf(current))
      questions.set(old, { word: old.shortName, beside: [stemOf(old.source), stemOf(current.source)] });
  }
  const mentionsOf = await findMentions(comparison, [...listings.values(), ...questions.values()]);
  /** The build files and settings that name a file. */
  const listers = new Map(
    [...listings].map(([source, question]) => {
      const isFile = ({ before, after }: Mention): boolean =>
        !before.endsWith("-") &&
        [".o", ".lo", ".obj", posix.extname(source.path)].includes(/^\.\w+/.exec(after)?.[0] ?? "");
      const paths = mentionsOf(question)
        ?.filter(isFile)
        .map(({ path }) => path);
      return [source, paths && [...new Set(paths)].join()];
    }),
  );

  const { versions } = await parseChange(comparison);
  return new Map(
    moves.map(([old, current]) => {
      const mentions = questions.has(old) ? mentionsOf(questions.get(old)!) : [];
      const stale = mentions?.filter((mention) => namesOldPlace(mention, old, current)) ?? [];
      // A string in the old file needs no module's name, as in a list of what it exports.
      const home = questions.has(old) ? versions.get(old.source)?.other?.source : undefined;
      if (home && importsNamed(home, old.shortName).length === 0)
        stale.push(...mentionsIn(home, old.shortName).filter(({ isName, imported }) => !isName && !imported));
      const isKept =
        mentions !== undefined &&
        stale.length === 0 &&
        listers.get(old.source) !== undefined &&
        listers.get(old.source) === listers.get(current.source) &&
        !mayGoByFile(old, current, mentions);
      return [old, { isKept, stale }];
    }),
  );
}

function namesOldPlace(mention: Mention, old: Declaration, current: Declaration): boolean {
  const { source, node, before, after } = mention;
  const has = (one: Source): boolean => `${before} ${after}`.split(/[^\w-]+/).includes(stemOf(one));
  // A template that names neither module on this line may import it on another.
  if (!mention.isName || source!.language.family !== old.source.language.family)
    return has(old.source)
      ? !has(current.source) || stemOf(old.source) === stemOf(current.source)
      : !source && !has(current.source);
  const targets = targetsOf(source!, node!);
  if (targets.includes(addressOf(current)!)) return false;
  // An import by an alias, such as `@/store`, leads outside the project.
  const byAlias = `/${stemOf(old.source)}/${old.shortName}`;
  return targets.some(
    (target) => target === addressOf(old) || (target.startsWith(":") && target.endsWith(byAlias)),
  );
}

/** A framework may find it by the name or the folder of its file. */
function mayGoByFile(old: Declaration, current: Declaration, mentions: Mention[]): boolean {
  const { source } = current;
  // Fixtures and settings for tests hold for a folder.
  if (roleOf(source.path) === "tests" && posix.dirname(source.path) !== posix.dirname(old.source.path))
    return true;
  if (current.kind === "test" || moduleOf(old.source) === moduleOf(source))
    return meaningOfName(current) === current.shortName && !current.owner;
  if ([current, ...current.children].some(isDecorated) || isNamedClass(current)) return true;
  if (meaningOfName(current) === current.shortName || mayBeLookedUp(old) || mayBeLookedUp(current))
    return true;
  if (current.owner || current.children.some(({ kind }) => kind === "test")) return false;
  const head = headOf(current);
  const isUsed = ({ source: user, node, isName }: Mention): boolean =>
    isName && node !== current.nameNode && targetsOf(user!, node!).includes(addressOf(current)!);
  // An export that no code uses is there for something that is not seen.
  return (
    current.nameNode !== undefined &&
    (source.language.isExported?.(head, current) ?? true) &&
    !mentions.some(isUsed)
  );
}
