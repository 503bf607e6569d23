import type { Block } from "../../../git/patch.js";
import type { Phrase, Place } from "../../../phrase.js";
import { isMarkup } from "../../../syntax/components.js";
import type { Node } from "../../../syntax/node.js";
import { type Segment, segmentsOf, type Sides } from "../../../syntax/tokens/segments.js";
import type { Token } from "../../../syntax/tokens/tokens.js";
import { parseChange, type Version } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";

/** Lines that are still to be read, and the lines that they replace. */
export interface Edit extends Segment {
  versions: Sides<Version>;
  block: Block;
  endsBlock: boolean;
}

/** A change to a declaration, which makes some edits elsewhere certain. */
export interface Cause {
  text: Phrase;
  /** The name that is renamed, where it is declared. Without one, the first edit is the one to read. */
  declaredAt?: Node;
  /** Only its own scope was searched. Callers may still pass a parameter by its old name. */
  isLocal?: boolean;
}

export async function findEdits(comparison: Comparison): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const versions of (await parseChange(comparison)).edited) {
    for (const { hunk, block } of versions.old.blocks) {
      if (block.removed === 0 || block.added === 0) continue;
      const [old, current] = [versions.old, versions.new].map((version) => {
        const [line] = version.span(block);
        const isOpen = (token: Token): boolean => version.isOpen(Math.max(token.line, line));
        const tokens = version.tokensOf(block);
        return hunk.marks.subarray(block.index, block.index + block.removed + block.added).some(Boolean)
          ? tokens.filter(isOpen)
          : tokens;
      });
      const segments = segmentsOf(old!, current!);
      for (const segment of segments) {
        if ([segment.old, segment.new].some((tokens) => tokens.some(({ node }) => isMarkup(node)))) continue;
        if (segment.edits.length > 0 && segment.old.length > 0 && segment.new.length > 0)
          edits.push({ ...segment, versions, block, endsBlock: segment === segments.at(-1) });
      }
    }
  }
  return edits;
}

export function placeOfEdit({ versions, new: tokens, edits }: Edit): Place {
  return versions.new.place((edits[0]!.new[0] ?? tokens[0]!).line);
}
