import { isRegularFile } from "../git/patch.js";
import type { Settings } from "../settings/settings.js";
import { allHunks, type Analysis, type ChangedFile, type FileHunk, type Note } from "./model.js";
import { sortedBy } from "./ranking.js";
import { withoutRepeats } from "./repeats.js";
import { roleOf } from "./roles.js";
import { withBestShortcuts } from "./shortcuts.js";
import { hunkToRead } from "./tally.js";

/** One pull request has no more comments than this that are neither findings nor shortcuts. */
export const MOST_CONTEXT_COMMENTS = 3;

/** A hunk that deserves a comment, with the notes that go in it. */
export interface Commented extends FileHunk {
  notes: Note[];
}

export const isContext = ({ weight }: Note): boolean => weight === "context" || weight === "background";

function isWorthSaying({ kind, weight }: Note, { hunk }: FileHunk, inline: Settings["inline"]): boolean {
  if (weight === "finding") return true;
  if (inline === "findings" || weight === "echo") return false;
  if (inline !== "auto") return weight !== "background" || hunk.getsContext === true;
  // Callers that the diff does not show, and a fix whose lines are replaced.
  return weight === "shortcut" || (weight === "context" && (kind === "callers" || kind === "origin"));
}

/** Context alone gets few comments, and one in a file: its signatures mostly change for one reason. */
function withLittleContext(ranked: Commented[]): Commented[] {
  const told = new Set<ChangedFile>();
  return ranked.filter(
    ({ file, notes }) =>
      !notes.every(isContext) || (told.size < MOST_CONTEXT_COMMENTS && !told.has(file) && told.add(file)),
  );
}

/** The hunks that deserve a comment: findings first, then what saves most reading, then the rest. */
export function chooseComments({ files, ahead }: Analysis, inline: Settings["inline"]): Commented[] {
  const candidates = allHunks(
    files.filter((file) => inline !== "off" && !file.generated && isRegularFile(file)),
  ).map(({ file, hunk }): Commented => {
    const callers = hunk.notes.find((note) => note.kind === "callers" && isContext(note));
    const notes = hunk.notes.filter(
      (note) =>
        isWorthSaying(note, { file, hunk }, inline) &&
        (note.kind !== "callers" || !isContext(note) || note === callers),
    );
    return { file, hunk, notes };
  });
  // Blame will have something to tell.
  const hasHistory = ({ file, hunk }: Commented): boolean =>
    file.status !== "A" && file.status !== "D" && hunkToRead(hunk) > 0 && (hunk.deletions > 0 || ahead > 1);
  const hasNotes = ({ notes }: Commented): boolean => notes.length > 0;
  const chosen =
    inline === "auto" || inline === "findings"
      ? withoutRepeats(withBestShortcuts(candidates.filter(hasNotes))).filter(hasNotes)
      : candidates.filter((one) => hasNotes(one) || (inline === "all" && hasHistory(one)));
  const ranked = sortedBy(chosen, ({ file, hunk, notes }) => {
    const toRead = hunkToRead(hunk);
    const has = (weight: Note["weight"]): boolean => notes.some((note) => note.weight === weight);
    if (has("shortcut") && !has("finding")) return [1, 0, toRead - hunk.additions - hunk.deletions];
    return [
      has("finding") ? 0 : notes.some(isContext) ? 2 : 3,
      2 * Number(roleOf(file.path) !== "source") + Number(hunk.deletions === 0),
      -toRead,
    ];
  });
  return inline === "auto" ? withLittleContext(ranked) : ranked;
}
