import { code, type Phrase, type Place, say } from "../../phrase.js";
import type { Merging, SemanticConflict } from "./merging.js";
import { listOf } from "./places.js";
import type { Side } from "./side.js";

export interface AddedUse {
  place: Place;
  text: string;
  mergedPath: string;
}

/** What one side did to a name, and the uses that the other side adds. */
export interface Breakage {
  side: Side;
  word: string;
  label: string;
  at: Place;
  /** The text of the line at `at`, which finds its commit. */
  declaredBy: string | undefined;
  /** As in "removes it". */
  change: Phrase;
  /** A sentence. Without it, the uses need another way, or the change must be taken back. */
  remedy: Phrase | undefined;
  uses: AddedUse[];
  areImports?: boolean;
}

export async function tellBrokenUses(
  { comparison, madeIn, head, base }: Merging,
  { side, word, label, at, declaredBy, change, remedy, uses, areImports }: Breakage,
): Promise<SemanticConflict> {
  const [used, changed] = await Promise.all([
    madeIn(side.isHead ? base : head, uses[0]!.place.path, uses[0]!.text),
    madeIn(side, at.path, declaredBy),
  ]);
  const name = code(comparison.base.name);
  const [one, several] = areImports ? ["an import", "imports"] : ["a use", "uses"];
  const what = say`${uses.length > 1 ? several : one} of ${code(label)} at ${listOf(uses.map(({ place }) => place))}${used}`;
  const advice = remedy ?? say`Do without it there, or bring it back.`;
  return {
    word,
    text: side.isHead
      ? say`${name} adds ${what}, and this branch ${change}${changed}. ${advice}`
      : say`This branch adds ${what}, and ${name} ${change}${changed}. ${advice}`,
    gist: { kind: areImports ? "import" : "use", label, byHead: side.isHead, change, line: uses[0]!.text },
    inHead: side.isHead ? at : uses[0]!.place,
    paths: uses.map(({ mergedPath }) => mergedPath),
  };
}
