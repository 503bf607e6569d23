import { type FilePatch, originalPath } from "../../../git/patch.js";
import { extensionOf, type Kin, kinOfCode } from "../../../syntax/languages/index.js";
import {
  declarationOf,
  isOverride,
  ownerOf,
  type Written,
  writtenIn,
} from "../../../syntax/names/written.js";
import { isCallable } from "../../../syntax/outline.js";
import { holdersOf } from "../../change/search.js";
import type { Version } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { VENDORED } from "../../files/generated.js";
import type { Pairs } from "../../matching/pairs.js";
import { newNameOf } from "../lost-names.js";
import { narrowedTo, type Side } from "../side.js";
import { addedWords, lostWords, typesNear } from "./patch-words.js";

/** A declaration that one side has taken out, of a word that the other side adds. */
export interface Removal {
  word: string;
  declared: Written;
  owner: string | undefined;
  version: Version;
  newName: string | undefined;
  /** The files of its own side that still hold the word. */
  holders: string[];
  /** The other side's files that add the word. */
  users: FilePatch[];
}

/** A word that more files still hold is taken to be in use, and they are not read to find out how. */
export const FEW_HOLDERS = 12;

export async function removalsBy(
  comparison: Comparison,
  side: Side,
  user: Side,
  kin: Kin,
): Promise<Removal[]> {
  const files = side.files.filter((file) => file.deletions && kinOfCode(originalPath(file)) === kin);
  if (files.length === 0) return [];
  const added = addedWords(user.files)(kin);
  const lost = files.flatMap((file) =>
    lostWords(file, (word) => added.has(word) && comparison.onlyNames?.has(word) !== false).map((word) => ({
      file,
      word,
    })),
  );
  const within = (path: string): boolean => kin.all.has(extensionOf(path)) && !VENDORED.test(path);
  const holders = await holdersOf(comparison, {
    tree: side.tip,
    words: lost.map(({ word }) => word),
    within,
  });
  if (!holders) return [];

  const likely = lost.filter(
    ({ file, word }) =>
      holders.get(word)!.length <= FEW_HOLDERS ||
      side.change.files.has(file as Version["file"]) ||
      typesNear(file, word).some((type) => [...added.get(word)!].some((one) => added.get(type)?.has(one))),
  );
  const { change, pairs } = await narrowedTo(comparison, side, [...new Set(likely.map(({ file }) => file))]);
  const versions = new Map([...change.files].map(([{ path }, { old }]) => [path, old]));
  return likely.flatMap(({ file, word }) => {
    const version = versions.get(file.path);
    return (version ? declarationsRemoved(version, pairs, word) : []).map((removed) => ({
      ...removed,
      holders: holders.get(word)!,
      users: [...added.get(word)!],
    }));
  });
}

/** The declarations of a word on the removed lines of a file's old version, unless they go on under that name. */
export function declarationsRemoved(
  version: Version,
  pairs: Pairs,
  word: string,
): Omit<Removal, "holders" | "users">[] {
  const { source } = version;
  const isRemoved = (line: number): boolean => version.blockAt(line) !== undefined;
  return writtenIn({ path: source.path, text: source.text, source }, word, isRemoved).flatMap((declared) => {
    if (declared.form !== "declaration" || !declared.node || isOverride(declared)) return [];
    const old = declarationOf(declared);
    const successor = old && pairs.newOf.get(old);
    const owner = ownerOf(declared);
    if (owner === word || old?.kind === "test") return [];
    if (successor?.shortName === word) {
      // No enum gets the variants of another.
      const hasLeft =
        old!.parent?.kind === "enum" &&
        !isCallable(old!) &&
        pairs.newOf.get(old!.parent) !== successor.parent &&
        owner !== successor.parent?.shortName;
      return hasLeft ? { word, declared, owner, version, newName: undefined } : [];
    }
    const newName = successor?.shortName ?? (version.other && newNameOf(version, declared.node));
    return { word, declared, owner, version, newName };
  });
}
