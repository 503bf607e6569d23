import { groupBy } from "../group-by.js";
import { code, list, plainText, say } from "../phrase.js";
import type { FileHunk, Note } from "./model.js";
import { sortedBy } from "./ranking.js";
import { roleOf } from "./roles.js";
import { hunkToRead } from "./tally.js";

/** Both sides count, so this is a screenful of moved code. Less is compared by eye sooner than an email is read. */
const LEAST_MOVED = 50;
/** A renamed word is checked at a glance, so it takes many lines to be a chore. */
const LEAST_RENAMED = 60;
/** A change with more is a reorganisation, which the summary and the page describe. */
const MOST_SHORTCUTS = 2;
const MOST_FILES_NAMED = 5;

type Noted = FileHunk & { notes: Note[] };
type Telling = FileHunk & { note: Note };

const isRename = ({ kind, text }: Note): boolean =>
  kind === "repeated" && plainText(text).startsWith("Renames ");

function isWorthAnEmail({ file, hunk, note }: Telling): boolean {
  const role = roleOf(file.path);
  const { kind, saves = 0 } = note;
  // A move is little help with a hunk that is mostly to be read.
  if ((role !== "source" && role !== "tests") || saves < 2 * hunkToRead(hunk)) return false;
  if (kind === "moved") return saves >= LEAST_MOVED && !plainText(note.text).includes(" edited");
  return isRename(note) && saves >= LEAST_RENAMED;
}

/** The file that a move is from. */
function sourceOf({ note }: Telling): string | undefined {
  if (note.kind !== "moved") return undefined;
  return note.text.flatMap((part) => (typeof part === "object" && "place" in part ? part.place.path : []))[0];
}

/** Of the notes that save reading, keeps those of the largest moves and renames: one for all that leaves a file. */
export function withBestShortcuts(places: Noted[]): Noted[] {
  const tellings = places.flatMap(({ file, hunk, notes }) =>
    notes.filter(({ weight }) => weight === "shortcut").map((note) => ({ file, hunk, note })),
  );
  const largestFirst = sortedBy(tellings.filter(isWorthAnEmail), ({ file, note }) => [
    Number(roleOf(file.path) !== "source"),
    -note.saves!,
  ]);
  const kept = new Map<Note, Note>();
  const told = new Set<unknown>();
  for (const group of groupBy(largestFirst, (one) => sourceOf(one) ?? one).values()) {
    const [teller] = group as [Telling];
    const { file, note } = teller;
    // Code that is gathered in one file is one move too, and so are the renames of one change.
    const topic = isRename(note) ? note.kind : file;
    if (told.has(topic) || kept.size === MOST_SHORTCUTS) continue;
    told.add(topic);
    const source = sourceOf(teller);
    const others = new Set(group.flatMap((other) => (other.file === file ? [] : other.file.path)));
    const more = say` More code moved from ${code(source ?? "")} to ${list([...others].map(code), MOST_FILES_NAMED)}.`;
    kept.set(note, others.size > 0 ? { ...note, text: [...note.text, ...more] } : note);
  }
  return places.map((place) => ({
    ...place,
    notes: place.notes.flatMap((note) => (note.weight === "shortcut" ? (kept.get(note) ?? []) : note)),
  }));
}
