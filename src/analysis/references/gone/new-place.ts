import { code, type Phrase, say } from "../../../phrase.js";
import { kinOfCode } from "../../../syntax/languages/index.js";
import { declarationOf, writtenIn } from "../../../syntax/names/written.js";
import { labelOf } from "../../../syntax/outline.js";
import { readTexts } from "../../change/search.js";
import type { Comparison } from "../../comparison.js";
import { patchAt, type Side } from "../side.js";
import { addedWords, changedOn } from "./patch-words.js";
import { FEW_HOLDERS } from "./removals.js";

/**
 * Words for the removal of a name from a file, with the side's one new declaration of that name. That may be where
 * it went, though it was too unlike the old one to be paired with it, or its file was not parsed.
 */
export async function removesIt(
  comparison: Comparison,
  side: Side,
  word: string,
  from: string,
): Promise<Phrase> {
  const kin = kinOfCode(from);
  const paths = [...((kin && addedWords(side.files)(kin).get(word)) ?? [])].map(({ path }) => path);
  const texts = paths.length <= FEW_HOLDERS ? await readTexts(comparison, side.tip, paths) : [];
  const [only, more] = (texts ?? []).flatMap((file) => {
    const lines = changedOn(patchAt(side, file.path)!, "new");
    return writtenIn(file, word, (line) => lines.has(line)).flatMap((one) =>
      one.form === "declaration" ? (declarationOf(one) ?? []) : [],
    );
  });
  return only && !more
    ? say`removes it, and declares ${code(labelOf(only))} in ${code(only.source.path)}`
    : say`removes it`;
}
