import { createHash } from "node:crypto";
import type { Diff } from "../../git/diff.js";
import { blocksOf, changedLines, type FilePatch, type PatchHunk } from "../../git/patch.js";
import { existingObjects } from "../../git/revisions.js";
import type { Git } from "../../git/run.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { type ChangedFile, type Hunk, MARK } from "../../report/model.js";
import { lfsSizes } from "./lfs.js";

/** `ready` has the hunks that were made while the diff was being read. */
export async function toChangedFiles(
  patches: FilePatch[],
  isGenerated: (file: FilePatch) => boolean,
  ready = new Map<FilePatch, Hunk[]>(),
): Promise<ChangedFile[]> {
  const files: ChangedFile[] = [];
  for (const patch of patches) {
    // A limit that is reached later takes the hunks away again.
    const hunks = patch.hunks.length === 0 ? [] : (ready.get(patch) ?? (await toHunks(patch)));
    const lfs = lfsSizes(patch);
    const generated = lfs !== undefined || isGenerated(patch);
    for (const { blocks, marks } of generated ? hunks : [])
      for (const { index, removed, added } of blocks)
        marks.fill(MARK.generated, index, index + removed + added);
    files.push({
      ...patch,
      generated,
      hunks,
      symbols: [],
      tests: { added: [], removed: [], skipped: [] },
      ...(lfs && { lfs: true, bytes: lfs }),
    });
  }
  return files;
}

/** Gives a file's hunks their ids, blocks and empty marks. */
export async function toHunks({ path, hunks }: FilePatch): Promise<Hunk[]> {
  const made: Hunk[] = [];
  const occurrences = new Map<string, number>();
  for (const hunk of hunks) {
    const hash = createHash("sha256").update(`${path}\0`);
    const digest = hash.update(changedLines(hunk).join("\n"), "latin1").digest("hex").slice(0, 12);
    // The same edit may be made several times in one file.
    const occurrence = (occurrences.get(digest) ?? 0) + 1;
    occurrences.set(digest, occurrence);
    made.push(toHunk(hunk, occurrence === 1 ? digest : `${digest}-${occurrence}`));
  }
  return made;
}

function toHunk(patch: PatchHunk, id: string): Hunk {
  const { oldStart, oldLines, newStart, newLines, section, lines } = patch;
  const blocks = blocksOf(patch);
  const marks = new Uint8Array(lines.length);
  let additions = 0;
  let deletions = 0;
  for (const { removed, added } of blocks) {
    additions += added;
    deletions += removed;
  }
  return {
    oldStart,
    oldLines,
    newStart,
    newLines,
    section,
    lines,
    id,
    blocks,
    additions,
    deletions,
    marks,
    notes: [],
  };
}

export async function measureBinaries(git: Git, files: ChangedFile[]): Promise<void> {
  const binaries = files.filter(({ additions }) => additions === null);
  const objects = await existingObjects(
    git,
    binaries.flatMap(({ oldOid, newOid }) => [oldOid, newOid]),
  );
  for (const file of binaries) {
    file.bytes = { before: objects.get(file.oldOid)?.size ?? 0, after: objects.get(file.newOid)?.size ?? 0 };
  }
}

export function omissionsOf({ stoppedAt, renamesSkipped }: Diff): string[] {
  const passed = {
    files: `${number(LIMITS.files)} files`,
    changedLines: `${number(LIMITS.changedLines)} changed lines`,
    patchBytes: `${LIMITS.patchBytes / 2 ** 20} MiB of patch`,
  };
  const which = stoppedAt === "patchBytes" ? "the last files have no hunks" : "hunks are left out";
  return [
    ...(stoppedAt
      ? [`The change is past the limit of ${passed[stoppedAt]}: counts are exact, but ${which}.`]
      : []),
    ...(renamesSkipped ? ["Too many files were added and deleted for git to find renames with edits."] : []),
  ];
}
