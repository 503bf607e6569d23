import { type Block, CONTEXT_LINES } from "../../git/patch.js";
import { code, say } from "../../phrase.js";
import type { Hunk } from "../../report/model.js";
import { type Declaration, declarationAt, isCallable, labelOf } from "../../syntax/outline.js";
import type { Source } from "../../syntax/source.js";
import { parseChange } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { baseAuthors } from "../history/base-authors.js";
import {
  type BaseBlock,
  baseBlocksNear,
  blockLines,
  findOverlaps,
  isSameEdit,
  type Overlap,
} from "../history/base-side.js";

interface Finding {
  hunk: Hunk;
  theirs: BaseBlock[];
  scope?: Declaration | undefined;
}

/** A function that wraps a whole file says nothing of how two edits in it are related. */
const FARTHEST_LINES = 150;

const hasText = (edit: BaseBlock): boolean => blockLines(edit).some((line) => /\S/.test(line.slice(1)));

/** The two edits merge cleanly, which is why nothing else would point them out. Most do no harm: no finding. */
export async function noteBaseChanges(comparison: Comparison): Promise<void> {
  const overlaps = (await findOverlaps(comparison)).filter(
    ({ file, onBase }) =>
      !file.generated && [file, onBase].every(({ status }) => status === "M" || status === "R"),
  );
  const { files } = await parseChange(comparison);

  for (const overlap of overlaps) {
    const findings = findInFile(overlap, files.get(overlap.file)?.old?.source);
    if (findings.length === 0) continue;
    const authorsOf = await baseAuthors(comparison, overlap);
    for (const { hunk, theirs, scope } of findings) {
      const makers = authorsOf(theirs);
      const where = makers ? say` in ${makers}` : [];
      const text = say`${code(comparison.base.name)} also changed ${scope ? code(labelOf(scope)) : "nearby lines"}${where}.`;
      hunk.notes.push({ kind: "base-changed", weight: "context", text });
    }
  }
}

/** The function of the merge base that a block edits. Lines added between two functions are in neither. */
function functionAround(source: Source, { oldLine, removed }: Block): Declaration | undefined {
  const start = source.offsetOf(oldLine);
  const offset =
    removed > 0
      ? start + Math.max(source.text.slice(start, source.offsetOf(oldLine + removed)).search(/\S/), 0)
      : start - 1;
  const declaration = declarationAt(source, offset);
  return declaration && isCallable(declaration) ? declaration : undefined;
}

function findInFile(overlap: Overlap, source: Source | undefined): Finding[] {
  const functionOf = ({ block }: BaseBlock): Declaration | undefined =>
    source && functionAround(source, block);
  const ours = overlap.file.hunks.flatMap((hunk) => hunk.blocks.map((block) => ({ hunk, block })));
  const identical = new Set(
    ours.flatMap((mine) =>
      baseBlocksNear(overlap, mine.block, 0).filter((theirs) => isSameEdit(mine, theirs)),
    ),
  );
  const near = (block: Block, gap: number): BaseBlock[] =>
    baseBlocksNear(overlap, block, gap).filter((theirs) => !identical.has(theirs) && hasText(theirs));

  return overlap.file.hunks.flatMap((hunk): Finding[] => {
    if (hunk.notes.some(({ kind }) => kind === "conflict" || kind === "on-base")) return [];
    const blocks = hunk.blocks.filter((block) => hasText({ hunk, block }));
    for (const block of blocks) {
      const scope = functionOf({ hunk, block });
      const theirs = scope ? near(block, FARTHEST_LINES).filter((one) => functionOf(one) === scope) : [];
      if (theirs.length > 0) return [{ hunk, theirs, scope }];
    }
    const theirs = blocks.flatMap((block) => near(block, CONTEXT_LINES));
    return theirs.length > 0 ? [{ hunk, theirs }] : [];
  });
}
