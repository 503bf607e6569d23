import { groupBy } from "../../group-by.js";
import { importsOf } from "../../syntax/names/bindings.js";
import type { Node } from "../../syntax/node.js";
import { declarationsOf } from "../../syntax/outline.js";
import { perSource, type Source } from "../../syntax/source.js";
import type { Version } from "../change/versions.js";
import { bothAdd } from "./duplicates.js";
import type { Merging, SemanticConflict } from "./merging.js";
import { searchTree } from "./searched-files.js";
import type { Side } from "./side.js";

/** A name that a file may have only once, though it is no declaration: an import, or a field that `fieldsOf` gives. */
interface Single {
  label: string;
  word: string;
  node: Node;
  /** Two with the same one do no harm. */
  target?: string;
}

const singlesIn = perSource((source: Source): Map<string, Single[]> => {
  const { language } = source;
  const imports = importsOf(source).flatMap((one): Single[] => {
    const clashes = /^[\w$]+$/.test(one.name) && one.name !== "_" && language.uses?.importClashes?.(one);
    const single = { label: one.name, word: one.name, node: one.original ?? one.path };
    return clashes ? [{ ...single, ...(clashes === "if-different" && { target: one.target }) }] : [];
  });
  // Declarations of one name may merge, or stand in different functions.
  const types = [...groupBy(language.fieldsOf ? declarationsOf(source) : [], ({ name }) => name).values()];
  const fields = types.flatMap(([type, more]) =>
    ((!more && language.fieldsOf!(type!.node)?.names) || []).map((node) => ({
      label: `${type!.name}.${node.text}`,
      word: node.text,
      node,
    })),
  );
  return groupBy([...imports, ...fields], ({ label }) => label);
});

function addedTo({ source, other }: Version): Single[] {
  return [...singlesIn(source)].flatMap(([label, [one, more]]) =>
    more || (other && singlesIn(other.source).has(label)) ? [] : one!,
  );
}

/** Two sides can repeat a name only if they have one of these in common. */
export const singlesAddedBy = ({ change }: Side): string[] =>
  change.edited.flatMap(({ old, new: current }) =>
    current.source.language.uses ? addedTo(current).map(({ label }) => `${label} ${old.source.path}`) : [],
  );

/** Both sides add one such name to one file, and git keeps both. */
export async function* repeatedNames(merging: Merging): AsyncGenerator<SemanticConflict> {
  const { comparison, merge, head, base } = merging;
  for (const [path, ours] of head.change.current) {
    const theirs = base.change.current.get(path);
    const { language } = ours.source;
    if (!theirs || !language.uses) continue;
    const added = new Map(addedTo(theirs).map((one) => [one.label, one]));
    for (const mine of added.size > 0 ? addedTo(ours) : []) {
      const { label, word, target } = mine;
      const other = added.get(label);
      if (!other || (target !== undefined && target === other.target)) continue;
      const files = await searchTree(comparison, merge.tree, [
        { word, language, paths: [path], reachesFar: false },
      ]);
      const readings = await files.eachSideOf(new Set(merge.conflicts.flatMap(({ paths }) => paths)));
      const hasBoth = (source: Source | undefined): boolean =>
        source !== undefined && (singlesIn(source).get(label)?.length ?? 0) > 1;
      if (readings.every((reading) => hasBoth(reading.fileAt(path))))
        yield await bothAdd(
          merging,
          { word, label },
          { source: ours.source, node: mine.node },
          { source: theirs.source, node: other.node },
        );
    }
  }
}
