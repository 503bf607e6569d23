import type { Block } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { clip } from "../../phrase.js";
import type { Hunk, Scope } from "../../report/model.js";
import { type Declaration, declarationAt, labelOf } from "../../syntax/outline.js";
import type { Comparison } from "../comparison.js";
import { pairDeclarations } from "../matching/index.js";
import type { Pairs } from "../matching/pairs.js";
import type { Version } from "../change/versions.js";

/** A test's title may be a whole sentence, and a label shares its line with a path. */
const LONGEST_LABEL = 70;

/** The innermost declaration around each of a block's lines that is not blank. */
function declarationsIn(version: Version, block: Block): Set<Declaration> {
  const { source } = version;
  const found = new Set<Declaration>();
  for (let [line, end] = version.span(block); line < end; line++) {
    // A brace alone may be paired by git with any other.
    const column = source.line(line).search(/[^\s{}()[\];,]/);
    const declaration = column >= 0 && declarationAt(source, source.offsetOf(line) + column);
    if (declaration) found.add(declaration);
  }
  return found;
}

/** Names the declarations around each hunk's changed lines. Git's hunk header often names the one before. */
export async function addScopes(comparison: Comparison): Promise<void> {
  const pairs = await pairDeclarations(comparison);
  for (const [file, sides] of pairs.change.files) {
    for (const hunk of file.hunks) {
      const around = hunk.blocks.flatMap((block) =>
        [sides.new, sides.old].flatMap((version) => (version ? [...declarationsIn(version, block)] : [])),
      );
      // In `int a, b`, the changed line may be about either.
      const named = around
        .filter(({ otherNames }) => otherNames.length === 0)
        .map((declaration) => {
          const successor = pairs.newOf.get(declaration);
          // One that has moved away is called what it was called here.
          const isStillHere = successor && successor.source === sides.new?.source && meets(successor, hunk);
          return wholeOf(pairs, isStillHere ? successor : declaration);
        });
      hunk.scopes = [...groupBy(named, ({ name }) => name).values()].map((namesakes) => ({
        ...toScope(namesakes.at(-1)!),
        ...extentOf(namesakes.filter(({ source }) => source === sides.new?.source)),
      }));
    }
  }
}

const meets = ({ source, start, end }: Declaration, { newStart, newLines }: Hunk): boolean =>
  source.lineOf(start) < newStart + newLines && source.lineOf(end) >= newStart;

/** An added or removed class or function stands for all that is in it. */
function wholeOf(pairs: Pairs, declaration: Declaration): Declaration {
  const { parent } = declaration;
  return parent && parent.kind !== "impl" && !pairs.has(parent) && !pairs.has(declaration)
    ? wholeOf(pairs, parent)
    : declaration;
}

/** Overloads share a scope. */
function extentOf(declarations: Declaration[]): Pick<Scope, "lines"> {
  const ends = [...new Set(declarations)].flatMap((one) => [
    one.source.lineOf(one.start),
    one.source.lastLineOf(one),
  ]);
  return ends.length > 0 ? { lines: [Math.min(...ends), Math.max(...ends)] } : {};
}

function toScope(declaration: Declaration): Scope {
  const [label, shortLabel] = [declaration.name, declaration.shortName].map((name) =>
    clip(labelOf(declaration, name), LONGEST_LABEL),
  );
  return { name: declaration.name, label: label!, shortLabel: shortLabel! };
}
