import { code, count, type Phrase, say } from "../../../phrase.js";
import { MARK, type Note } from "../../../report/model.js";
import { roleOf } from "../../../report/roles.js";
import type { Comparison } from "../../comparison.js";
import { describeReach, noteAlikeEdits } from "./alike.js";
import type { ParameterChange } from "./arguments.js";
import { type Cause, type Edit, findEdits, placeOfEdit } from "./edits.js";
import { explain } from "./explain.js";
import { findFinished } from "./finished.js";
import { proveRenames } from "./renames.js";

/** Edits that must agree before another one is called odd. */
const LEAST_FOR_A_RULE = 3;
/** Fewer folded lines are quicker to read than a comment about them. */
const LEAST_WORTH_A_COMMENT = 4;

/** Folds the edits that only follow a rename, a changed parameter or a moved file. */
export async function noteRepeatedEdits(comparison: Comparison): Promise<void> {
  const edits = await findEdits(comparison);
  const known = {
    renames: await proveRenames(comparison, edits),
    ...(await findFinished(comparison, edits)),
  };
  const followers = new Map<Cause, Edit[]>();
  const saved = new Map<Cause, number>();
  const oddEdits: { edit: Edit; departsFrom: Cause; became: string }[] = [];
  const unproved: Edit[] = [];
  const unsure = new Set<Edit>();
  for (const edit of edits) {
    const why = explain(edit, known);
    if (!why) unproved.push(edit);
    else if ("departsFrom" in why) oddEdits.push({ edit, ...why });
    else {
      const causes = [...why.causes];
      const showsCause = (cause: Cause): boolean =>
        cause.declaredAt ? edit.new.some(({ node }) => node === cause.declaredAt) : !followers.has(cause);
      if (why.isUnsure && !causes.some(showsCause)) unsure.add(edit);
      const lines = why.isUnsure || causes.some(showsCause) ? 0 : markEdit(edit);
      for (const cause of causes) {
        if (!followers.get(cause)?.push(edit)) followers.set(cause, [edit]);
        saved.set(cause, (saved.get(cause) ?? 0) + lines);
      }
    }
  }

  for (const [cause, group] of [...followers].sort(([, one], [, other]) => other.length - one.length)) {
    const covered = group.filter((edit) => !unsure.has(edit));
    if (saved.get(cause)! > 0) noteGroup(comparison, cause, covered, saved.get(cause)!);
  }
  for (const { edit, departsFrom, became } of oddEdits) {
    if ((followers.get(departsFrom)?.length ?? 0) >= LEAST_FOR_A_RULE)
      noteOdd(edit, departsFrom, say`it has ${code(became)}`);
  }
  for (const change of known.parameters) noteOddArgument(change, followers);
  await noteAlikeEdits(comparison, unproved);
}

function markEdit(edit: Edit): number {
  let marked = 0;
  for (const version of [edit.versions.old, edit.versions.new]) {
    const tokens = edit[version.side];
    const [start, end] = version.span(edit.block);
    marked += version.mark(
      MARK.repeated,
      Math.max(tokens[0]!.line, start),
      Math.min(tokens.at(-1)!.lastLine, end - 1),
    );
  }
  return marked;
}

function addNote(edit: Edit, note: Omit<Note, "at" | "kind">): void {
  edit.versions.new.note(edit.versions.new.place(edit.new[0]!.line, edit.new.at(-1)!.lastLine), {
    kind: "repeated",
    ...note,
  });
}

function noteGroup(comparison: Comparison, cause: Cause, group: Edit[], saves: number): void {
  const { declaredAt } = cause;
  const lead = group.find((edit) => edit.new.some(({ node }) => node === declaredAt)) ?? group[0]!;
  const reach = describeReach(group.map(placeOfEdit));
  comparison.repeatedEdits.push(cause.text);
  addNote(lead, {
    weight: saves >= LEAST_WORTH_A_COMMENT ? "shortcut" : "echo",
    saves,
    text: declaredAt
      ? say`Renames ${cause.text} on ${reach}. The new name was free, and the old one has no use left ${cause.isLocal ? "in its scope" : "on this branch"}.`
      : say`${cause.text}: the same edit on ${reach}, so reading this one covers ${count(group.length - 1, "other")}.`,
  });
  const noted = new Set([lead.versions.new.blockAt(lead.block.newLine)!.hunk]);
  for (const edit of group) {
    const { hunk } = edit.versions.new.blockAt(edit.block.newLine)!;
    if (!noted.has(hunk))
      addNote(edit, {
        weight: "echo",
        text: say`The same edit as at ${{ place: placeOfEdit(lead) }} (${cause.text}).`,
      });
    noted.add(hunk);
    if (!hunk.follows?.includes(cause.text)) (hunk.follows ??= []).push(cause.text);
  }
}

function noteOdd(edit: Edit, usual: Cause, how: Phrase): void {
  // Tests vary their arguments on purpose.
  if (!usual.declaredAt && roleOf(edit.versions.new.file.path) === "tests") return;
  const text = say`Line ${String(placeOfEdit(edit).line)} is the odd one out of a repeated edit (${usual.text}): ${how}.`;
  addNote(edit, { weight: "finding", text });
}

/** Every call but one is given the same. */
function noteOddArgument({ causes, side }: ParameterChange, followers: Map<Cause, Edit[]>): void {
  // What tests pass, often nothing, says little of what the source should.
  const callsOf = (cause: Cause): Edit[] =>
    followers.get(cause)?.filter(({ versions }) => roleOf(versions.new.file.path) !== "tests") ?? [];
  const sizeOf = (cause: Cause): number => callsOf(cause).length;
  const [odd, usual, ...more] = [...causes.values()]
    .filter(sizeOf)
    .sort((one, other) => sizeOf(one) - sizeOf(other));
  if (
    side === "new" &&
    odd &&
    usual &&
    more.length === 0 &&
    odd.argument !== usual.argument &&
    sizeOf(odd) === 1 &&
    sizeOf(usual) >= LEAST_FOR_A_RULE
  )
    noteOdd(callsOf(odd)[0]!, usual, say`it passes ${code(odd.argument)}`);
}
