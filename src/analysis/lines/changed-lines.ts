import { type Block, isRegularFile } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { allHunks, type FileHunk, MARK } from "../../report/model.js";
import type { SourceLine } from "./spacing.js";

/** A changed line, with its place in its hunk. */
export interface ChangedLine extends SourceLine, FileHunk {
  index: number;
}

/** The hunks that notes are about: not in generated files, symlinks or submodules. */
export async function sourceHunks({ files }: Comparison): Promise<FileHunk[]> {
  return allHunks((await files).filter((file) => !file.generated && isRegularFile(file)));
}

export function lineAt(
  { file, hunk }: FileHunk,
  block: Block,
  side: "old" | "new",
  offset: number,
): ChangedLine {
  const index = block.index + (side === "new" ? block.removed : 0) + offset;
  const line = (side === "new" ? block.newLine : block.oldLine) + offset;
  return { file, hunk, side, index, line, text: hunk.lines[index]!.slice(1) };
}

export function linesIn(place: FileHunk, block: Block, side: "old" | "new"): ChangedLine[] {
  return Array.from({ length: side === "new" ? block.added : block.removed }, (_, offset) =>
    lineAt(place, block, side, offset),
  );
}

export function isUnmarked({ hunk, index }: ChangedLine): boolean {
  return hunk.marks[index] === MARK.toRead;
}

export function mark(how: number, ...lines: ChangedLine[]): void {
  for (const { hunk, index } of lines) hunk.marks[index] = how;
}
