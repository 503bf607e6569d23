import { blocksOf, type NumberedLine, numberedLines, type PatchHunk } from "../git/patch.js";
import { groupBy } from "../group-by.js";
import { type Hunk, MARK, type Scope } from "./model.js";

const SIDES = ["old", "new"] as const;

/** Each changed line, by its side and number. */
const changesOf = ({ blocks }: Pick<Hunk, "blocks">): [key: string, at: NumberedLine][] =>
  blocks.flatMap((block) =>
    SIDES.flatMap((side) =>
      numberedLines(block, side).map((at): [string, NumberedLine] => [`${side} ${at.line}`, at]),
    ),
  );

/** Git's hunks for another amount of context, with all that is known of the same lines in `analysed`. */
export function recutHunks(analysed: Hunk[], cut: PatchHunk[]): Hunk[] {
  const origins = new Map(
    analysed.flatMap((hunk) => changesOf(hunk).map(([key, { index }]) => [key, { hunk, index }] as const)),
  );
  const homes = new Map<string | Hunk, Hunk>();
  const hunks = cut.map((patch): Hunk => {
    const blocks = blocksOf(patch);
    const changes = changesOf({ blocks });
    const marks = new Uint8Array(patch.lines.length);
    for (const [key, { index }] of changes) {
      const origin = origins.get(key);
      marks[index] = origin?.hunk.marks[origin.index] ?? MARK.toRead;
    }
    const shares = groupBy(
      changes.flatMap(([key]) => origins.get(key) ?? []),
      ({ hunk }) => hunk,
    );
    const sources = [...shares.keys()];
    const meets = ({ lines }: Scope): boolean =>
      lines !== undefined &&
      lines[0] < patch.newStart + Math.max(patch.newLines, 1) &&
      lines[1] >= patch.newStart;
    const scopes = [...shares].flatMap(([{ scopes = [], additions, deletions }, share]) =>
      share.length === additions + deletions ? scopes : scopes.filter(meets),
    );
    const additions = blocks.reduce((sum, { added }) => sum + added, 0);
    const hunk: Hunk = {
      ...patch,
      ...{ id: sources[0]?.id ?? "", blocks, marks, notes: [] },
      ...{ additions, deletions: changes.length - additions },
      scopes: [...new Map(scopes.map((scope) => [scope.name, scope])).values()],
      follows: sources.flatMap(({ follows = [] }) => follows),
    };
    for (const key of [...changes.map(([key]) => key), ...sources]) if (!homes.has(key)) homes.set(key, hunk);
    return hunk;
  });
  for (const source of analysed)
    for (const note of source.notes)
      (
        (note.at && homes.get(`${note.at.side} ${note.at.line}`)) ??
        homes.get(source) ??
        hunks[0]
      )?.notes.push(note);
  return hunks;
}
