import { code, type Phrase, type Place, say } from "../../phrase.js";
import type { Use } from "../../syntax/names/bindings.js";
import { addressOf, declarationsNamed } from "../../syntax/names/references.js";
import { type Declaration, declarationsOf, isGroup, labelOf } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import { headersAround } from "../marks/moved/order.js";
import { type Merging, placeOn, type SemanticConflict } from "./merging.js";
import type { SearchedFiles } from "./searched-files.js";
import type { Side } from "./side.js";

/** The head and the base have each added a declaration of one name to one scope. */
export interface Duplicate {
  ours: Declaration;
  theirs: Declaration;
}

/** Two of one key cannot stand side by side, or the later silently replaces the other. */
function keyOf({ change }: Side, declaration: Declaration): string | undefined {
  const { source, extent, shortName } = declaration;
  const { uses } = source.language;
  const address = addressOf(declaration);
  const key =
    address && !isGroup(declaration) && shortName !== "_" ? uses?.duplicateKey?.(declaration) : undefined;
  const isUnconditional = (): boolean =>
    headersAround({ version: change.versions.get(source)!, nodes: extent }).every(({ text }) =>
      uses!.includeGuard?.test(text),
    );
  return key !== undefined && isUnconditional() ? `${address} ${key}` : undefined;
}

/** The members of a new class come with it. */
function addedBy(
  { change, pairs }: Side,
  identify = ({ name }: Declaration): string | undefined => name,
): Declaration[] {
  const isNew = (one: Declaration): boolean =>
    !pairs.oldOf.has(one) || identify(pairs.oldOf.get(one)!) !== identify(one);
  return [...change.current.values()].flatMap(({ source }) =>
    declarationsOf(source).filter(
      (one) => isNew(one) && (!one.parent || !isNew(one.parent) || isGroup(one.parent)),
    ),
  );
}

/** Two sides that have one of these in common may have a duplicate. What a change moves may be new since an earlier one. */
export const keysDeclaredBy = (side: Side): string[] =>
  addedBy(side, addressOf).flatMap((one) => keyOf(side, one) ?? []);

export function findDuplicates(head: Side, base: Side): Duplicate[] {
  const theirs = new Map(addedBy(base).map((one) => [keyOf(base, one), one]));
  const ours = new Map((theirs.size > 0 ? addedBy(head) : []).map((one) => [keyOf(head, one), one]));
  return [...ours].flatMap(([key, one]) =>
    key && theirs.has(key) ? { ours: one, theirs: theirs.get(key)! } : [],
  );
}

/** Git makes one of two equal additions at one place, and a conflict of two that differ. */
export function keepsBoth(merge: SearchedFiles, { ours, theirs }: Duplicate): boolean {
  const declaredIn = (source: Source | undefined): Declaration[] =>
    (source ? declarationsNamed(source, ours.name) : []).filter(
      (one) => addressOf(one) === addressOf(ours) && Boolean(one.body) === Boolean(ours.body),
    );
  const [mine, others] = [declaredIn(ours.source), declaredIn(theirs.source)];
  const merged = [...new Set([ours.source.path, theirs.source.path])].flatMap((path) =>
    declaredIn(merge.fileAt(path)),
  );
  // Overloads that both sides had before are counted once.
  const shared = mine.filter(
    (one) => one !== ours && others.some(({ parameters }) => parameters?.text === one.parameters?.text),
  );
  return merged.length > 1 && merged.length >= mine.length + others.length - shared.length;
}

export function describeDuplicate(merging: Merging, { ours, theirs }: Duplicate): Promise<SemanticConflict> {
  const nameOf = ({ source, nameNode }: Declaration): Use => ({ source, node: nameNode! });
  return bothAdd(merging, { word: ours.shortName, label: labelOf(ours) }, nameOf(ours), nameOf(theirs));
}

export async function bothAdd(
  { comparison, madeIn, head, base }: Merging,
  { word, label }: { word: string; label: string },
  ours: Use,
  theirs: Use,
): Promise<SemanticConflict> {
  const placeOf = (side: Side, { source, node }: Use): Place =>
    placeOn(side, source.path, source.lineOf(node.start));
  const where = async (side: Side, use: Use): Promise<Phrase> => {
    const place = placeOf(side, use);
    return say`${{ place }}${await madeIn(side, place.path, use.source.line(place.line))}`;
  };
  const [mine, others] = await Promise.all([where(head, ours), where(base, theirs)]);
  return {
    word,
    text: say`Both sides add ${code(label)}: this branch at ${mine}, and ${code(comparison.base.name)} at ${others}. Keep one, or rename one.`,
    gist: { kind: "duplicate", label },
    inHead: placeOf(head, ours),
    paths: [ours.source.path, theirs.source.path],
  };
}
