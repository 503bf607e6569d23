import { isRegularFile } from "../git/patch.js";
import { plainText } from "../phrase.js";
import { chooseComments, type Commented, isContext } from "./comments.js";
import { allHunks, type Analysis, type Hunk, type Note } from "./model.js";
import { sortedBy } from "./ranking.js";
import { roleOf } from "./roles.js";
import { hunkToRead } from "./tally.js";

/** More would crowd the diff, and GitHub shows no more notices for one step of a workflow. */
export const MOST_ANNOTATIONS = 10;
/** Fewer lines are read sooner than a note on why they need no reading. */
const LEAST_FOLDED = 4;

const foldedIn = (hunk: Hunk): number => hunk.additions + hunk.deletions - hunkToRead(hunk);

/** What is worth showing beside a hunk and is in no comment: background first, then what folds most. */
export function chooseAnnotations(analysis: Analysis): Commented[] {
  const { files, settings } = analysis;
  if (!settings.annotations) return [];
  const comments = chooseComments(analysis, settings.inline).slice(0, settings.max_comments);
  const commented = new Map(comments.map(({ hunk, notes }) => [hunk, notes]));
  const isWanted = (hunk: Hunk, note: Note): boolean => {
    const said = commented.get(hunk);
    // These comments get their own background when they are written.
    if (said && (settings.inline === "all" || settings.inline === "notable")) return false;
    if (said?.some(({ kind, weight }) => kind === note.kind && weight === note.weight)) return false;
    return isContext(note) || (note.weight === "shortcut" && (note.saves ?? foldedIn(hunk)) >= LEAST_FOLDED);
  };
  // An annotation can only be on the head's lines.
  const shown = files.filter((file) => file.status !== "D" && !file.generated && isRegularFile(file));
  const candidates = allHunks(shown)
    .map(({ file, hunk }) => ({ file, hunk, notes: hunk.notes.filter((note) => isWanted(hunk, note)) }))
    .filter(({ hunk, notes }) => notes.length > 0 && hunk.newLines > 0);
  const told = new Set<string>();
  return sortedBy(candidates, ({ file, hunk, notes }) => [
    Number(!notes.some(({ weight }) => weight === "context")),
    Number(!notes.some(isContext)),
    Number(roleOf(file.path) !== "source"),
    -Math.max(foldedIn(hunk), ...notes.map(({ saves = 0 }) => saves)),
  ])
    .map((place) => ({
      ...place,
      notes: place.notes.filter(({ text }) => {
        const claim = `${place.file.path}\0${plainText(text)}`;
        return !told.has(claim) && told.add(claim);
      }),
    }))
    .filter(({ notes }) => notes.length > 0)
    .slice(0, MOST_ANNOTATIONS);
}
