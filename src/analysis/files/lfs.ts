import { CONTEXT_LINES, type FilePatch, isRegularFile, MODES } from "../../git/patch.js";

const POINTER =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(?:ext-\d-\w+ sha256:[0-9a-f]{64}\r?\n)*oid sha256:[0-9a-f]{64}\r?\nsize (\d+)\r?\n+$/;
/** In lines of a hunk: two pointers of three lines, with room for extensions. */
const LONGEST_POINTER = 16;

/** The sizes of the real contents, if every side that the file has is a Git LFS pointer and nothing else. */
export function lfsSizes(file: FilePatch): { before: number; after: number } | undefined {
  const [hunk, ...others] = file.hunks;
  if (!hunk || others.length > 0 || hunk.lines.length > LONGEST_POINTER || !isRegularFile(file))
    return undefined;
  // The hunk must show the whole file: it starts at the top, and its closing context is cut short.
  if (hunk.oldStart > 1 || hunk.lines.slice(-CONTEXT_LINES).every((line) => line[0] === " "))
    return undefined;
  const sizeOn = (mode: string, otherSign: string): number => {
    const text = hunk.lines.flatMap((line) => (line[0] === otherSign ? [] : `${line.slice(1)}\n`)).join("");
    // An empty file is stored as it is.
    return mode === MODES.absent || text === "" ? 0 : Number(POINTER.exec(text)?.[1]);
  };
  const [before, after] = [sizeOn(file.oldMode, "+"), sizeOn(file.newMode, "-")];
  return Number.isNaN(before + after) ? undefined : { before, after };
}
