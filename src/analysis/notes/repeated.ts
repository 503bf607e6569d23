import { LIMITS } from "../../limits.js";
import type { Comparison } from "../comparison.js";
import { lineAt, mark, sourceHunks } from "../lines/changed-lines.js";
import { type EditGroup, findEditGroups } from "../lines/edit-groups.js";
import type { EditedLine } from "../lines/line-pairs.js";
import { describeEdits } from "../../report/words.js";
import { type Hunk, MARK, type Note } from "../../report/model.js";
import { count, list, number, type Phrase, type Place, say } from "../../phrase.js";

const MOST_SUSPECTS = 3;

export async function noteRepeatedEdits(comparison: Comparison): Promise<void> {
  const { pace, partial } = comparison;
  const hunks = await sourceHunks(comparison);
  if (
    hunks.some(({ hunk }) =>
      hunk.lines.some((line) => line.length > LIMITS.lineLength + 1 && line[0] !== " "),
    )
  ) {
    partial.add(`Lines longer than ${number(LIMITS.lineLength)} bytes were not compared word by word.`);
  }
  for (const group of await findEditGroups(hunks, comparison)) {
    const edit = describeEdits(group.edits);
    const [first, ...others] = group.members as [EditedLine, ...EditedLine[]];
    comparison.repeatedEdits.push(edit);
    addNote(first, "shortcut", describeGroup(group, edit));

    const echo = say`The same edit as at ${{ place: placeOf(first) }} (${edit}).`;
    const noted = new Set<Hunk>([first.place.hunk]);
    for (const line of others) {
      if (pace.due) await pace.rest();
      const { place, block, oldOffset, newOffset } = line;
      mark(MARK.repeated, lineAt(place, block, "old", oldOffset), lineAt(place, block, "new", newOffset));
      if (!noted.has(place.hunk)) addNote(line, "echo", echo);
      noted.add(place.hunk);
    }
    noteOddOnes(group, edit);
  }
}

function placeOf({ place, block, newOffset }: EditedLine): Place {
  return { path: place.file.path, side: "new", line: block.newLine + newOffset };
}

function addNote(line: EditedLine, weight: Note["weight"], text: Phrase): void {
  line.place.hunk.notes.push({ kind: "repeated", weight, text, at: placeOf(line) });
}

function oddLines({ odd }: EditGroup): EditedLine[] {
  return odd.flatMap((pattern) => pattern.lines);
}

function describeGroup(group: EditGroup, edit: Phrase): Phrase {
  const files = new Set(group.members.map(({ place }) => place.file)).size;
  const reach = `${count(group.members.length, "line")}${files > 1 ? ` in ${count(files, "file")}` : ""}`;
  const exceptions = list(
    oddLines(group).map((line) => ({ place: placeOf(line) })),
    3,
  );
  return say`The same edit (${edit}) is made on ${reach}; reading this one covers them all.${exceptions.length > 0 ? say` It differs at ${exceptions}.` : ""}`;
}

function noteOddOnes(group: EditGroup, edit: Phrase): void {
  // A few exceptions may be slips. Many are just the rest of the change.
  const weight = oddLines(group).length <= MOST_SUSPECTS ? "trouble" : "echo";
  for (const { edits, lines } of group.odd) {
    const { from, to, key } = group.edits[0]!;
    const rest = edits.filter((other) => other.from !== from || other.to !== to);
    const elsewhere = edits.find((other) => other.key !== key);
    const where = !elsewhere ? "only part of the line" : elsewhere.inString ? "a string" : "another place";
    const how = rest.length > 0 ? describeEdits(rest) : say`it is made in ${where}`;
    for (const line of lines) {
      addNote(
        line,
        weight,
        say`Line ${String(placeOf(line).line)} is the odd one out of a repeated edit (${edit}): ${how}.`,
      );
    }
  }
}
