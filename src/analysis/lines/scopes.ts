import { readBlobs } from "../../git/blobs.js";
import { addedLines, type Block, isRegularFile, type PatchHunk, removedLines } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import type { ChangedFile } from "../../report/model.js";
import { Pace } from "../../pace.js";
import { hasOutline, isProse, namesDefinedIn, type Outline, outlineOf, type Scope } from "./outline.js";

/** No summary or screen lists the hunks of more files than this. */
const MOST_FILES = 400;

/** Calls `use` with the outline of one side of each file. */
export async function withOutlines(
  git: Git,
  files: ChangedFile[],
  side: "oldOid" | "newOid",
  use: (file: ChangedFile, outline: Outline) => void,
): Promise<void> {
  const edited = files.filter(({ status, hunks }) => status !== "A" && status !== "D" && hunks.length > 0);
  const readable = edited.filter((file) => !file.generated && isRegularFile(file) && hasOutline(file.path));
  const byBlob = groupBy(readable, (file) => file[side]);
  const pace = new Pace(git.setup.signal);
  for await (const [oid, content] of readBlobs(git, byBlob.keys(), LIMITS.blobBytes)) {
    for (const file of byBlob.get(oid)!) {
      if (pace.due) await pace.rest();
      use(file, outlineOf(file.path, content));
    }
  }
}

export function scopeOfBlock(
  outline: Outline,
  hunk: PatchHunk,
  block: Block,
  side: "old" | "new",
): Scope | undefined {
  const [here, there] = side === "new" ? [addedLines, removedLines] : [removedLines, addedLines];
  const first = side === "new" ? block.newLine : block.oldLine;
  const isCode = (text: string): boolean => /^\s*[^\s/*#]/.test(text);
  const lines = here(hunk, block);
  const offset = lines.findIndex(isCode);
  if (offset >= 0) return outline.scopeAt(first + offset, lines[offset]!);
  const elsewhere = there(hunk, block);
  const text = elsewhere.find(isCode) ?? [...lines, ...elsewhere].find((line) => /\S/.test(line));
  return text === undefined ? undefined : outline.scopeAt(first - 1, text);
}

/**
 * Names the functions around each hunk's changed lines. Git's hunk header names whatever comes before
 * the hunk's context, which is often the previous function, and in many languages never a method.
 */
export function addScopes(git: Git, files: ChangedFile[]): Promise<void> {
  const unnamed = files.filter(({ hunks }) => hunks[0] && !hunks[0].scopes).slice(0, MOST_FILES);
  return withOutlines(git, unnamed, "newOid", (file, outline) => {
    for (const hunk of file.hunks) {
      const names = hunk.blocks.flatMap((block) => [
        scopeOfBlock(outline, hunk, block, "new")?.name ?? [],
        isProse(file.path) ? [] : namesDefinedIn((block.added > 0 ? addedLines : removedLines)(hunk, block)),
      ]);
      hunk.scopes = [...new Set(names.flat())];
    }
  });
}
