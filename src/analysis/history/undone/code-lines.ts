import {
  type Block,
  blocksOf,
  type FilePatch,
  type NumberedLine,
  numberedLines,
  type PatchHunk,
} from "../../../git/patch.js";
import { squeezed } from "../reformatting.js";

/** A changed line that says something. */
export interface CodeLine extends NumberedLine {
  /** Equal for lines that differ only in their formatting or a comment. */
  key: string;
}

/** A block without the lines that say nothing, and without those that its change has on its other side too. */
export interface CodeBlock<Hunk = PatchHunk> {
  hunk: Hunk;
  block: Block;
  removed: CodeLine[];
  added: CodeLine[];
}

const COMMENT = /^(\/\/|\/\*|\*(\s|\/|$)|<!--|--\s|#(?!\s?(if|el|define|undef|pragma)|!?\[))/;
const IMPORT =
  /^(import\b|from \S+ import |(pub )?use [\w:\\{]|using [\w.]+;|extern crate |require(_relative)?\b|export .* from )|^(\}|\w+|(var|let|const) .*) (from ["']|= require\()/;
const VERSION = /\d+\.\d+\.\d+|\bv\d+\b|\b[0-9a-f]{20,}\b|["'=<>~^@]\d+\.\d+|(version|copyright).*\d/i;
/** A shorter line, such as `return err`, is in another file by chance. */
const LEAST_DISTINCT_KEY = 16;
/** A longer line is data, and slow to match. */
const LONGEST_LINE = 500;

export const namesVersion = (text: string): boolean =>
  text.length <= LONGEST_LINE && !COMMENT.test(text.trim()) && VERSION.test(text);

function keyOf(text: string): string {
  const line = text.trim();
  if (line.length > LONGEST_LINE || COMMENT.test(line) || IMPORT.test(line) || VERSION.test(line)) return "";
  const key = squeezed(line.replace(/\s(\/\/|#|\/\*)\s[^"'`]*$/, ""));
  return /[\w\x80-\xff]/.test(key) ? key : "";
}

function codeBlock<Hunk extends PatchHunk>(hunk: Hunk, block: Block): CodeBlock<Hunk> {
  const codeOn = (side: "old" | "new"): CodeLine[] =>
    numberedLines(block, side)
      .map(({ line, index }) => ({ line, index, key: keyOf(hunk.lines[index]!.slice(1)) }))
      .filter(({ key }) => key);
  const [removed, added] = [codeOn("old"), codeOn("new")];
  const words = (lines: CodeLine[]): string => lines.map(({ key }) => key.replace(/[,;(){}]/g, "")).join("");
  const rewrapped = block.removed !== block.added && words(removed) === words(added);
  return rewrapped ? { hunk, block, removed: [], added: [] } : { hunk, block, removed, added };
}

export const keysOf = (blocks: CodeBlock[], side: "removed" | "added"): Set<string> =>
  new Set(blocks.flatMap((block) => block[side].map(({ key }) => key)));

export const weightOf = (lines: CodeLine[]): number => lines.reduce((sum, { key }) => sum + key.length, 0);

/** What a change really takes out of each file and puts into it: no comments, imports, versions or moves. */
export function codeBlocks<File extends FilePatch>(
  files: File[],
): Map<File, CodeBlock<File["hunks"][number]>[]> {
  const byFile = new Map(
    files.map((file) => [
      file,
      file.hunks.flatMap((hunk) => blocksOf(hunk).map((block) => codeBlock(hunk, block))),
    ]),
  );
  const all = [...byFile.values()].flat();
  const anywhere = { removed: keysOf(all, "removed"), added: keysOf(all, "added") };
  for (const blocks of byFile.values()) {
    const here = { removed: keysOf(blocks, "removed"), added: keysOf(blocks, "added") };
    const isOn = (side: "removed" | "added", key: string): boolean =>
      (key.length < LEAST_DISTINCT_KEY ? here : anywhere)[side].has(key);
    for (const block of blocks) {
      block.removed = block.removed.filter(({ key }) => !isOn("added", key));
      block.added = block.added.filter(({ key }) => !isOn("removed", key));
    }
  }
  return byFile;
}
