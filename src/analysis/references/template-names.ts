import { originalPath } from "../../git/patch.js";
import { code, say } from "../../phrase.js";
import { bindingsAtTop } from "../../syntax/names/bindings.js";
import { type Written, writtenIn } from "../../syntax/names/written.js";
import type { Source } from "../../syntax/source.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import type { Version } from "../change/versions.js";
import { changedWords } from "../symbols/reach.js";
import { newNameOf } from "./lost-names.js";
import { type Merging, placeOn, type SemanticConflict } from "./merging.js";
import { tellBrokenUses } from "./telling.js";

/** The names that one side takes out of a component, and that the other newly uses in its template. */
export async function* templateNames(merging: Merging): AsyncGenerator<SemanticConflict> {
  const { head, base, merge, told } = merging;
  const conflicted = new Set(merge.conflicts.flatMap(({ paths }) => paths));
  for (const [side, user] of [
    [head, base],
    [base, head],
  ] as const) {
    const edits = new Map(user.change.edited.map((one) => [originalPath(one.old.file), one.new]));
    for (const sides of side.change.edited.filter(({ old }) => old.source.language.component)) {
      const { old } = sides;
      const theirs = edits.get(old.source.path);
      if (!theirs || conflicted.has(old.file.path) || conflicted.has(theirs.file.path)) continue;
      const { path } = theirs.source;
      const mergedPath = path === old.source.path ? old.file.path : path;
      for (const word of changedWords(old.file).old) {
        if (!changedWords(theirs.file).new.has(word) || !/^[a-z_]\w*$/i.test(word)) continue;
        if (told.some((one) => one.word === word && one.paths.includes(mergedPath))) continue;
        const uses = addedUses(theirs, word);
        const declared = uses.length > 0 && lostDeclaration(sides, word);
        if (!declared) continue;
        const newName = newNameOf(old, declared.node!);
        yield await tellBrokenUses(merging, {
          side,
          word,
          label: word,
          at: old.place(declared.line),
          declaredBy: old.source.line(declared.line),
          change: newName ? say`renames it to ${code(newName)}` : say`removes it from the component`,
          remedy: newName ? say`Write ${code(newName)} there.` : undefined,
          uses: uses.map(({ line }) => ({
            place: placeOn(user, path, line),
            text: theirs.source.line(line),
            mergedPath,
          })),
        });
      }
    }
  }
}

const mentionsOf = (source: Source, word: string): Written[] =>
  writtenIn({ path: source.path, text: source.text, source }, word).filter(({ form }) => form !== "string");

const isInTemplate = ({ node, form }: Written): boolean => !node && form === "bare";

/** None if the side also writes the name in a script, or the template may have a variable of that name. */
function addedUses(version: Version, word: string): Written[] {
  const { source } = version;
  const all = mentionsOf(source, word).filter(({ form }) => form !== "member");
  const added = all.filter(({ line }) => version.blockAt(line));
  if (added.length === 0 || added.some(({ node }) => node)) return [];
  if (source.language.component!.mayBindInMarkup(source, word)) return [];
  return [...new Map(added.filter(isInTemplate).map((use) => [use.line, use])).values()];
}

/** Where the script gave the template a name that the component now has nowhere. */
function lostDeclaration({ old, new: current }: Sides<Version>, name: string): Written | undefined {
  const { source: before } = old;
  const { component, uses } = before.language;
  if (mentionsOf(current.source, name).some(({ form }) => form !== "member") || uses!.isBuiltIn(name))
    return undefined;
  const isImport = bindingsAtTop(before, name).some(({ imported }) => imported);
  if (uses!.mayReplace(current.source, { name, isImport, newName: undefined, before })) return undefined;
  const all = mentionsOf(before, name);
  return all.find(
    ({ node, line }) =>
      node && old.blockAt(line) && component!.givesToMarkup({ source: before, node }, all.some(isInTemplate)),
  );
}
