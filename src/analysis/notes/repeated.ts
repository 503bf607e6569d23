import type { Block } from "../../git/patch.js";
import type { Comparison } from "../comparison.js";
import { type FileHunk, type Hunk, MARK, type Note } from "../model.js";
import { count, list, type Phrase, type Place, say } from "../phrase.js";
import { describeEdit, tokens, trimSpace, type WordEdit, wordEdits } from "../words.js";
import { type ChangedLine, isUnmarked, lineAt, mark, sourceHunks } from "./lines.js";

/** A rename is convincing sooner than the same operator or number changed in a few places. */
const LEAST_PLACES = { name: 3, other: 6 };
const LONGEST_EDIT = 80;
const MOST_EDITS_IN_A_LINE = 4;

interface EditedLine {
  old: ChangedLine;
  current: ChangedLine;
  /** The distinct edits, by key. */
  edits: Map<string, WordEdit>;
  /** The line still holds some of the text that an edit replaces elsewhere in it. */
  incomplete: boolean;
}

interface Group {
  edits: WordEdit[];
  members: EditedLine[];
  odd: EditedLine[];
}

export async function noteRepeatedEdits(comparison: Comparison): Promise<void> {
  const { pace } = comparison;
  const lines: EditedLine[] = [];
  for (const place of await sourceHunks(comparison)) {
    for (const block of place.hunk.blocks) {
      for (const line of editedLines(place, block)) {
        if (pace.due) await pace.rest();
        if (line) lines.push(line);
      }
    }
  }
  const groups = groupEdits(lines);
  for (const group of groups) {
    if (pace.due) await pace.rest();
    addNotes(group);
    comparison.repeatedEdits.push(describe(group));
  }
}

/** Pairs a block's lines from the top while they look like edits of each other, and the rest from the bottom. */
function* editedLines(place: FileHunk, block: Block): Generator<EditedLine | undefined, void> {
  const { removed, added } = block;
  const pairs = Math.min(removed, added);
  const compare = (at: number, newAt: number): EditedLine | undefined =>
    compareLines(lineAt(place, block, "old", at), lineAt(place, block, "new", newAt));
  let top = 0;
  for (; top < pairs; top++) {
    const line = compare(top, top);
    if (!line && removed !== added) break;
    yield line;
  }
  for (let back = 1; back <= pairs - top; back++) {
    const line = compare(removed - back, added - back);
    if (!line) break;
    yield line;
  }
}

function compareLines(old: ChangedLine, current: ChangedLine): EditedLine | undefined {
  if (!isUnmarked(old) || !isUnmarked(current)) return undefined;
  const found = wordEdits(old.text, current.text);
  if (!found || found.length === 0) return undefined;
  // A line that is replaced whole has no word-level edit.
  if (found.length === 1 && found[0]!.before === "" && found[0]!.after === "" && tokens(old.text).length > 1)
    return undefined;
  const edits = new Map(found.map((edit) => [keyOf(edit), edit]));
  if (edits.size > MOST_EDITS_IN_A_LINE) return undefined;
  const incomplete = found.some(
    ({ from, to }) =>
      /\w/.test(from) && !to.includes(from) && current.text.includes(from) && holds(current.text, from),
  );
  return { old, current, edits, incomplete };
}

function holds(line: string, words: string): boolean {
  const spread = (text: string): string => `\0${tokens(text).join("\0")}\0`;
  return spread(line).includes(spread(words));
}

/** An insertion or removal is the same edit only beside the same word: `!` before `a` is not `!` before `b`. */
function keyOf({ from, to, before, after }: WordEdit): string {
  const selfEvident = (from !== "" && to !== "") || /\w{3}/.test(from + to);
  return [from, to, ...(selfEvident ? [] : [before, after])].join("\0");
}

function leastPlaces({ from, to, before }: WordEdit): number {
  // Whether white space means anything is the white space rule's question.
  const indentation = before === "" && /^\s/.test(from + to) && /^\s*/.exec(from)![0] !== /^\s*/.exec(to)![0];
  if (indentation || trimSpace(from) === trimSpace(to) || Math.max(from.length, to.length) > LONGEST_EDIT)
    return Infinity;
  const isName = (text: string): boolean =>
    /^[\w$.\x80-\xff]*[a-z_][\w$.\x80-\xff]*$/i.test(text) && !/^(true|false|null|nil|none)$/i.test(text);
  return isName(from) && isName(to) ? LEAST_PLACES.name : LEAST_PLACES.other;
}

function groupEdits(lines: EditedLine[]): Group[] {
  const bySignature = new Map<string, Group>();
  for (const line of lines.filter(({ incomplete }) => !incomplete)) {
    const signature = [...line.edits.keys()].sort().join("\n\n");
    if (!bySignature.has(signature))
      bySignature.set(signature, { edits: [...line.edits.values()], members: [], odd: [] });
    bySignature.get(signature)!.members.push(line);
  }
  const groups = [...bySignature.values()]
    .filter(({ edits, members }) => edits.every((edit) => members.length >= leastPlaces(edit)))
    .sort((one, other) => other.members.length - one.members.length);

  // Lines that make a group's edit and more, or change the same name differently, are its odd ones.
  const simple = groups.filter(({ edits }) => edits.length === 1).reverse();
  const byKey = new Map(simple.map((group) => [keyOf(group.edits[0]!), group]));
  const byName = new Map(
    simple
      .filter(({ edits }) => leastPlaces(edits[0]!) === LEAST_PLACES.name)
      .map((group) => [group.edits[0]!.from, group]),
  );
  const members = new Set(groups.flatMap((group) => group.members));
  for (const line of lines.filter((one) => !members.has(one))) {
    const related = [...line.edits].map(
      ([key, { from }]) =>
        byKey.get(key) ??
        tokens(from)
          .map((word) => byName.get(word))
          .find(Boolean),
    );
    const onlyKnownEdits = !line.incomplete && [...line.edits.keys()].every((key) => byKey.has(key));
    related.find(Boolean)?.[onlyKnownEdits ? "members" : "odd"].push(line);
  }
  return groups;
}

function describe({ edits }: Group): Phrase {
  return list(edits.map(describeEdit));
}

function placeOf({ current }: EditedLine): Place {
  return { path: current.file.path, side: "new", line: current.line };
}

function addNotes(group: Group): void {
  const [first, ...others] = group.members as [EditedLine, ...EditedLine[]];
  const edit = describe(group);
  const noted = new Set<Hunk>();
  const note = (line: EditedLine, weight: Note["weight"], text: Phrase): void => {
    if (weight === "echo" && noted.has(line.current.hunk)) return;
    noted.add(line.current.hunk);
    line.current.hunk.notes.push({ kind: "repeated", weight, text, at: placeOf(line) });
  };
  const files = new Set(group.members.map(({ current }) => current.file)).size;
  const reach = `${count(others.length, "more line")}${files > 1 ? `, in ${count(files, "file")}` : ""}`;
  const exceptions = list(
    group.odd.map((line) => ({ place: placeOf(line) })),
    3,
  );
  note(
    first,
    "shortcut",
    say`The same edit (${edit}) is made on ${reach}; reading this one covers them.${exceptions.length > 0 ? say` It differs at ${exceptions}.` : ""}`,
  );

  const echo = say`The same edit as at ${{ place: placeOf(first) }} (${edit}).`;
  for (const line of others) {
    mark(MARK.repeated, line.old, line.current);
    note(line, "echo", echo);
  }
  for (const line of group.odd) {
    const rest = [...line.edits]
      .filter(([key]) => key !== keyOf(group.edits[0]!))
      .map(([, other]) => describeEdit(other));
    const how = rest.length > 0 ? list(rest) : say`it is made in only part of the line`;
    note(
      line,
      "trouble",
      say`Line ${String(line.current.line)} is the odd one out of a repeated edit (${edit}): ${how}.`,
    );
  }
}
