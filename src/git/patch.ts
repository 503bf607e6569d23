import { memoize } from "../memoize.js";

export type Status = "A" | "M" | "D" | "R" | "T";

export interface PatchHunk {
  oldStart: number;
  oldLines: number;
  newStart: number;
  newLines: number;
  section: string;
  /**
   * Each line with its sign, one character per byte, so that any encoding compares exactly.
   * A last line with no final newline ends in `NO_NEWLINE`.
   */
  lines: string[];
}

export interface FilePatch {
  path: string;
  oldPath?: string;
  status: Status;
  /** Of a rename, in percent. */
  similarity?: number;
  oldMode: string;
  newMode: string;
  oldOid: string;
  newOid: string;
  /** Null for a binary file. */
  additions: number | null;
  deletions: number | null;
  hunks: PatchHunk[];
}

/** A run of removed lines and the added lines right after it. Either may be empty. */
export interface Block {
  /** Where the removed lines, and then the added ones, start in the hunk's `lines`. */
  index: number;
  removed: number;
  added: number;
  /** The first removed line, or the old line that the added ones come before. */
  oldLine: number;
  /** The first added line, or the new line that the removed ones came before. */
  newLine: number;
}

export interface LineRange {
  first: number;
  last: number;
}

/** Git's default: the unchanged lines on each side of a block. */
export const CONTEXT_LINES = 3;

/** The one character that no line can hold. */
export const NO_NEWLINE = "\n";

export const MODES = { absent: "000000", executable: "100755", symlink: "120000", submodule: "160000" };

export function blocksOf({ lines, oldStart, oldLines, newStart, newLines }: PatchHunk): Block[] {
  const blocks: Block[] = [];
  // An empty side is numbered by the line before it.
  let oldLine = oldLines === 0 ? oldStart + 1 : oldStart;
  let newLine = newLines === 0 ? newStart + 1 : newStart;
  for (let next = 0; next < lines.length;) {
    const index = next;
    while (lines[next]?.[0] === "-") next++;
    const removed = next - index;
    while (lines[next]?.[0] === "+") next++;
    const added = next - index - removed;
    if (next > index) blocks.push({ index, removed, added, oldLine, newLine });
    oldLine += removed + 1;
    newLine += added + 1;
    next++;
  }
  return blocks;
}

export function removedLines({ lines }: PatchHunk, { index, removed }: Block): string[] {
  return lines.slice(index, index + removed).map((line) => line.slice(1));
}

export function addedLines({ lines }: PatchHunk, { index, removed, added }: Block): string[] {
  return lines.slice(index + removed, index + removed + added).map((line) => line.slice(1));
}

export interface NumberedLine {
  /** Its number in the file, and its index in the hunk's `lines`. */
  line: number;
  index: number;
}

export function numberedLines(block: Block, side: "old" | "new"): NumberedLine[] {
  const [length, line, index] =
    side === "old"
      ? [block.removed, block.oldLine, block.index]
      : [block.added, block.newLine, block.index + block.removed];
  return Array.from({ length }, (_, offset) => ({ line: line + offset, index: index + offset }));
}

export function changedLines({ lines }: PatchHunk): string[] {
  return lines.filter((line) => line[0] !== " ");
}

/** The file's name on the old side. */
export function originalPath(file: FilePatch): string {
  return file.oldPath ?? file.path;
}

/** False for symlinks, submodules and type changes, whose "lines" are not source. */
export function isRegularFile({ oldMode, newMode }: FilePatch): boolean {
  return [oldMode, newMode].every((mode) => mode === MODES.absent || mode.startsWith("100"));
}

/** Reads a line's bytes as UTF-8, for display. */
export function decode(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, "latin1").toString() : bytes;
}

export function pathsOf(files: FilePatch[]): string[] {
  return files.flatMap((file) => [file.path, originalPath(file)]);
}

/** The changed lines, with their signs. */
export function linesOf(files: FilePatch[]): string[] {
  return files.flatMap(({ hunks }) => hunks.flatMap(changedLines));
}

export const lineSetOf = memoize((file: FilePatch): ReadonlySet<string> => new Set(linesOf([file])));
