import { isRegularFile } from "../git/patch.js";
import { plainText } from "../phrase.js";
import type { Settings } from "../settings/settings.js";
import { allHunks, type Analysis, type FileHunk, type Hunk, type Note } from "./model.js";
import { sortedBy } from "./ranking.js";
import { roleOf } from "./roles.js";
import { hunkToRead } from "./tally.js";

export const MOST_CONTEXT_COMMENTS = 3;
const LEAST_LINES_SAVED = 10;

/** A hunk that deserves a comment, with the notes that go in it. */
export interface Commented extends FileHunk {
  notes: Note[];
}

export const isContext = ({ weight }: Note): boolean => weight === "context" || weight === "background";

function isWorthSaying(note: Note, hunk: Hunk, inline: Settings["inline"]): boolean {
  if (note.weight === "finding") return true;
  if (inline !== "auto") return note.weight === "shortcut" || note.weight === "context";
  return note.weight === "context" ? hunk.getsContext === true : (note.saves ?? 0) >= LEAST_LINES_SAVED;
}

/** The hunks that deserve a comment: findings first, then what saves most reading, then the rest. */
export function chooseComments({ files, ahead }: Analysis, inline: Settings["inline"]): Commented[] {
  const said = new Set<string>();
  const chosen = allHunks(
    files.filter((file) => inline !== "off" && !file.generated && isRegularFile(file)),
  ).flatMap(({ file, hunk }): Commented[] => {
    // A conflict of a whole file is noted on each of its hunks.
    const isNew = ({ text, kind }: Note): boolean => {
      const claim = `${file.path}\0${plainText(text)}`;
      return (
        inline !== "auto" ||
        (kind === "conflict" && claim.includes("\0Conflicts")) ||
        (!said.has(claim) && Boolean(said.add(claim)))
      );
    };
    const [callers] = hunk.notes.filter(({ kind, weight }) => kind === "callers" && weight === "context");
    const notes = hunk.notes.filter(
      (note) =>
        isWorthSaying(note, hunk, inline) && (note.kind !== "callers" || note === callers) && isNew(note),
    );
    // Blame will have something to tell.
    const hasHistory =
      file.status !== "A" && file.status !== "D" && hunkToRead(hunk) > 0 && (hunk.deletions > 0 || ahead > 1);
    return notes.length > 0 || (inline === "all" && hasHistory) ? [{ file, hunk, notes }] : [];
  });
  return sortedBy(chosen, ({ file, hunk, notes }) => {
    const toRead = hunkToRead(hunk);
    const has = (weight: Note["weight"]): boolean => notes.some((note) => note.weight === weight);
    if (has("shortcut") && !has("finding")) return [1, 0, toRead - hunk.additions - hunk.deletions];
    return [
      has("finding") ? 0 : has("context") ? 2 : 3,
      2 * Number(roleOf(file.path) !== "source") + Number(hunk.deletions === 0),
      -toRead,
    ];
  });
}
