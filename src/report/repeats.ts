import { posix } from "node:path";
import { originalPath } from "../git/patch.js";
import { groupBy } from "../group-by.js";
import { code, list, type Part, type Phrase, plainText, say } from "../phrase.js";
import type { FileHunk, Note } from "./model.js";
import { sortedBy } from "./ranking.js";
import { roleOf } from "./roles.js";

const MOST_PLACES_NAMED = 20;

type Noted = FileHunk & { notes: Note[] };
type Telling = FileHunk & { note: Note };

/** By its folder's name, the file is built from another, which is the one to comment on. */
export const isCopy = (path: string): boolean => /(^|[/_-])(dist|generated)\//.test(path);

/** Keeps one of the notes that tell the same thing. If it is a finding, it names the places of the others. */
export function withoutRepeats(places: Noted[]): Noted[] {
  const tellings = places.map(({ file, hunk, notes }) => notes.map((note) => ({ file, hunk, note })));
  const kept = new Map<Telling, Note>();
  for (const group of groupBy(tellings.flat(), topicOf).values()) {
    const teller = sortedBy(group, ({ file, hunk, note }) => [
      Number(isCopy(file.path)),
      Number(roleOf(file.path) !== "source"),
      Number(note.weight !== "finding"),
      Number(!note.text.some(isCommit)),
      -hunk.additions - hunk.deletions,
    ])[0]!;
    const { file, note } = teller;
    // A note that names a file already covers its other hunks.
    const coversFile = isOfWholeFile(note);
    const others = group.filter(
      (other) => other !== teller && other.note.weight === "finding" && !(coversFile && other.file === file),
    );
    kept.set(
      teller,
      others.length > 0 ? { ...note, text: say`${note.text} ${nameOthers(teller, others)}` } : note,
    );
  }
  return places.map((place, at) => ({
    ...place,
    notes: tellings[at]!.flatMap((one) => kept.get(one) ?? []),
  }));
}

const isCommit = (part: Part): boolean => typeof part === "object" && "commit" in part;
const isOfWholeFile = ({ kind, text }: Note): boolean =>
  kind === "conflict" && plainText(text).startsWith("This file");

function topicOf({ file, note }: Telling): string {
  const { kind, text } = note;
  // One merge of the base resolves them all.
  if (kind === "conflict") return kind;
  // The words before the commit tell a merge that dropped work from one that added some.
  if (kind === "merge-edit") return `${kind}\0${plainText(text.slice(0, text.findIndex(isCommit) + 1))}`;
  if (kind === "undoes") return `${kind}\0${plainText(text.filter(isCommit).slice(0, 1))}`;
  // A copy of a file has the same note with its own path in it.
  const whole = plainText(text).replaceAll(file.path, "");
  // Several statements that take the same new place are one change, wherever each was.
  const claim = kind === "reordered" ? whole.replace(/ It was at .*$/, "") : whole;
  return `${kind}\0${posix.basename(file.path)}\0${claim}`;
}

function nameOthers({ note }: Telling, others: Telling[]): Phrase {
  const named = others.map((one) => (isOfWholeFile(one.note) ? [code(one.file.path)] : placeOf(one)));
  const places = list([...new Map(named.map((one) => [plainText(one), one])).values()], MOST_PLACES_NAMED);
  // Git may join several hunks in one conflict, so this counts no conflicts.
  if (note.kind === "conflict") return say`The branch also clashes at ${places}.`;
  return note.kind === "undoes" ? say`It is also undone at ${places}.` : say`The same goes for ${places}.`;
}

function placeOf({ file, hunk: { blocks }, note }: Telling): Phrase {
  const adding = blocks.find(({ added }) => added > 0);
  const at =
    note.at ?? (adding ? { side: "new", line: adding.newLine } : { side: "old", line: blocks[0]!.oldLine });
  return at.side === "new"
    ? [{ place: { path: file.path, ...at } }]
    : say`the removed line ${{ place: { path: originalPath(file), ...at } }}`;
}
