import { createHash } from "node:crypto";
import type { Diff } from "../../git/diff.js";
import { blocksOf, changedLines, type FilePatch } from "../../git/patch.js";
import { existingObjects } from "../../git/revisions.js";
import type { Git } from "../../git/run.js";
import { LIMITS } from "../../limits.js";
import { number } from "../../phrase.js";
import { type ChangedFile, type Hunk, MARK } from "../../report/model.js";
import { lfsSizes } from "./lfs.js";

export function toChangedFiles(
  patches: FilePatch[],
  isGenerated: (file: FilePatch) => boolean | "by hand",
): ChangedFile[] {
  return patches.map((patch) => {
    const lfs = lfsSizes(patch);
    const verdict = lfs !== undefined || isGenerated(patch);
    const generated = verdict === true;
    return {
      ...patch,
      generated,
      hunks: toHunks(patch, generated),
      symbols: [],
      tests: { added: [], gone: [], removed: [], renamed: [], skipped: [], movedFrom: [] },
      ...(verdict === "by hand" && { editedByHand: true }),
      ...(lfs && { lfs: true, bytes: lfs }),
    };
  });
}

/** Hunk ids are stored in comments on GitHub, so their form is fixed. */
const ID_DIGITS = 12;

function toHunks({ path, hunks }: FilePatch, generated: boolean): Hunk[] {
  const occurrences = new Map<string, number>();
  return hunks.map((hunk) => {
    const hash = createHash("sha256").update(`${path}\0`);
    const digest = hash.update(changedLines(hunk).join("\n"), "latin1").digest("hex").slice(0, ID_DIGITS);
    // The same edit may be made several times in one file.
    const occurrence = (occurrences.get(digest) ?? 0) + 1;
    occurrences.set(digest, occurrence);
    const id = occurrence === 1 ? digest : `${digest}-${occurrence}`;

    const blocks = blocksOf(hunk);
    const marks = new Uint8Array(hunk.lines.length);
    let [additions, deletions] = [0, 0];
    for (const { index, removed, added } of blocks) {
      additions += added;
      deletions += removed;
      if (generated) marks.fill(MARK.generated, index, index + removed + added);
    }
    // Adding fields after a spread is ten times slower.
    return { id, blocks, additions, deletions, marks, notes: [], ...hunk };
  });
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
