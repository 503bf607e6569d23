import { LIMITS } from "../../limits.js";
import type { Comparison } from "../comparison.js";
import type { FileHunk } from "../../report/model.js";
import type { Pace } from "../../pace.js";
import { number } from "../../phrase.js";
import { addPatterns, type Edit, isRename, type Pattern } from "./edit-patterns.js";
import { type EditedLine, LEAST_PLACES, pairLines, resembling, textsOf } from "./line-pairs.js";
import { literalAt } from "./literals.js";
import { isProse } from "./outline.js";
import { changesIndentation, tokens, trimSpace, wordEdits } from "../../report/words.js";

const LONGEST_EDIT = 80;

export interface EditGroup {
  edits: Edit[];
  /** The first is the one to read. */
  members: EditedLine[];
  /** Lines that make the group's edit and more, or change the same name differently. */
  odd: Pattern[];
}

/** The edits that are made often enough to count as one, the most frequent first. */
export async function findEditGroups(hunks: FileHunk[], { pace, partial }: Comparison): Promise<EditGroup[]> {
  const patterns = await findPatterns(hunks, pace);
  if (patterns.length >= LIMITS.distinctEdits) {
    partial.add(`Only the first ${number(LIMITS.distinctEdits)} different edits were checked for repeats.`);
  }
  const established = new Set(
    patterns.filter(isEstablished).sort((one, other) => other.lines.length - one.lines.length),
  );
  const groups = [...established].map(({ edits, lines }): EditGroup => ({ edits, members: lines, odd: [] }));

  const simple = groups.filter(({ edits }) => edits.length === 1).reverse();
  const byKey = new Map(simple.map((group) => [group.edits[0]!.key, group]));
  const byWords = new Map(simple.map((group) => [`${group.edits[0]!.from}\0${group.edits[0]!.to}`, group]));
  const renames = simple.filter(({ edits }) => leastPlaces(edits[0]!) === LEAST_PLACES.name);
  const byName = new Map(renames.map((group) => [group.edits[0]!.from, group]));
  for (const pattern of simple.length > 0 ? patterns : []) {
    if (pace.due) await pace.rest();
    if (established.has(pattern)) continue;
    const known = pattern.edits.map((edit) => byKey.get(edit.key));
    if (!pattern.incomplete && known.every(Boolean)) {
      for (const line of pattern.lines) known[0]!.members.push(line);
    } else {
      const names = pattern.edits.flatMap(({ from }) => tokens(from));
      const sameWords = pattern.edits.map(({ from, to }) => byWords.get(`${from}\0${to}`));
      (
        known.find(Boolean) ??
        sameWords.find(Boolean) ??
        byName.get(names.find((name) => byName.has(name)) ?? "")
      )?.odd.push(pattern);
    }
  }
  for (const group of groups) {
    const { members, odd } = group;
    members.unshift(...members.splice(Math.max(members.findIndex(editsCode), 0), 1));
    // Lines that outnumber a group are no exceptions to it.
    if (odd.reduce((sum, { lines }) => sum + lines.length, 0) > members.length) group.odd = [];
  }
  return groups;
}

async function findPatterns(hunks: FileHunk[], pace: Pace): Promise<Pattern[]> {
  const { frequent, rare } = await pairLines(hunks, pace);
  const patterns = new Map<string, Pattern>();
  await addPatterns(patterns, frequent, pace);
  const simple = [...patterns.values()].filter(
    (pattern) => pattern.edits.length === 1 && isEstablished(pattern),
  );
  await addPatterns(
    patterns,
    await resembling(
      simple.map(({ lines }) => lines[0]!),
      rare,
      pace,
    ),
    pace,
  );
  return [...patterns.values()];
}

function isEstablished({ edits, lines, incomplete }: Pattern): boolean {
  return (
    !incomplete &&
    lines.length >= LEAST_PLACES.name &&
    edits.every((edit) => lines.length >= leastPlaces(edit))
  );
}

/** The line that stands for a group should not be a comment or prose while another is code. */
function editsCode(line: EditedLine): boolean {
  const [old, current] = textsOf(line);
  const at = wordEdits(old, current)?.[0]?.at ?? 0;
  return !isProse(line.place.file.path) && literalAt(old, at) !== "comment";
}

function leastPlaces(edit: Edit): number {
  const { from, to, wraps } = edit;
  // Whether white space means anything is the white space rule's question.
  const aboutSpace = changesIndentation(edit) || trimSpace(from) === trimSpace(to);
  if (aboutSpace || wraps || Math.max(from.length, to.length) > LONGEST_EDIT) return Infinity;
  return isRename(edit) ? LEAST_PLACES.name : LEAST_PLACES.other;
}
