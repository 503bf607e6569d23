import { addedLines, type Block, decode, numberedLines } from "../../git/patch.js";
import type { Phrase } from "../../phrase.js";
import { type FileHunk, MARK } from "../../report/model.js";
import { roleOf } from "../../report/roles.js";
import { sourceHunks } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { keepsOldText } from "./survivors.js";

/** A longer block is a rewrite, in which no line is replaced by any one other. */
const LONGEST_BLOCK = 12;
/** A longer line is data. */
const LONGEST_LINE = 300;
/** Enough of the old text to know it by. */
export const MOST_QUOTED = 70;
const COMMENT = /^(\/\/|\/\*|\*(\s|\/|$)|<!--|--\s|#(\s|$))/;

/** A removed line, and the lines that took its place. All are trimmed. */
export interface Replacement extends FileHunk {
  block: Block;
  /** On the old side, and in the hunk's `lines`. */
  line: number;
  index: number;
  old: string;
  current: string[];
}

export interface Leftover {
  replacement: Replacement;
  text: Phrase;
}

export const isComment = (line: string): boolean => COMMENT.test(line.trimStart());
export const wordsOf = (text: string): string[] => text.match(/[\w$]+/g) ?? [];

/** In source only: tests repeat themselves on purpose. */
export async function findReplacements(comparison: Comparison): Promise<Replacement[]> {
  const hunks = await sourceHunks(comparison);
  return hunks.flatMap(({ file, hunk }) => {
    if (roleOf(file.path) !== "source" || keepsOldText(file.path)) return [];
    return hunk.blocks.flatMap((block) => {
      if (block.added === 0 || Math.max(block.added, block.removed) > LONGEST_BLOCK) return [];
      const current = addedLines(hunk, block)
        .map((line) => decode(line).trim())
        .filter((line) => line.length <= LONGEST_LINE && !isComment(line));
      return numberedLines(block, "old").flatMap(({ line, index }) => {
        const old = decode(hunk.lines[index]!.slice(1)).trim();
        const isReplaced = hunk.marks[index] === MARK.toRead && !current.includes(old);
        return isReplaced && old.length <= LONGEST_LINE && !isComment(old)
          ? { file, hunk, block, line, index, old, current }
          : [];
      });
    });
  });
}
