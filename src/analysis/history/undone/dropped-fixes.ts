import { rangesOf, tryBlame } from "../../../git/blame.js";
import { type Commit, readCommits } from "../../../git/history.js";
import { withoutFetching } from "../../../git/partial-clone.js";
import { originalPath } from "../../../git/patch.js";
import type { Place } from "../../../phrase.js";
import { type ChangedFile, type Hunk, MARK } from "../../../report/model.js";
import { type Role, roleOf } from "../../../report/roles.js";
import { parseChange } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { isFix } from "../messages.js";
import { type CodeBlock, type CodeLine, weightOf } from "./code-lines.js";
import { currentBlocks, INCOMPLETE, readChanges } from "./past-changes.js";
import { declaringLines } from "./undone-code.js";
import { wordsOn } from "./undoing.js";

/** A fix whose code is deleted together with its tests, so that no test will fail. */
export interface DroppedFix {
  fix: Commit;
  block: CodeBlock<Hunk>;
  test: Place;
}

/** Fewer lines are no test. */
const LEAST_TEST_LINES = 3;
/** Each costs a blame. More tests go when a whole feature does. */
const MOST_TEST_FILES = 2;
/** Of a line's words, and of a fix's lines in a file. Later commits may have restyled the rest. */
const LEAST_SHARE = 0.5;

/** It starts from the deleted tests, and so finds a fix of any age whose lines were edited since. */
export async function findDroppedFixes(comparison: Comparison): Promise<DroppedFix[]> {
  const { sandbox, from, partial } = comparison;
  const [blocks, parsed] = await Promise.all([currentBlocks(comparison), parseChange(comparison)]);
  const onlyDeletes = ({ hunk, removed, added }: CodeBlock<Hunk>): boolean =>
    added.length === 0 && removed.some(({ index }) => hunk.marks[index] === MARK.toRead);
  const having = (role: Role): [ChangedFile, CodeBlock<Hunk>[]][] =>
    [...blocks].filter(([{ path }]) => roleOf(path) === role);
  // New tests may take the place of the old ones.
  if (having("tests").some(([, all]) => all.some(({ added }) => added.length >= LEAST_TEST_LINES))) return [];
  const tests = having("tests").flatMap(([file, all]) => {
    const lines = all.filter(onlyDeletes).flatMap(({ removed }) => removed.map(({ line }) => line));
    return lines.length >= LEAST_TEST_LINES ? { path: originalPath(file), lines } : [];
  });
  if (tests.length === 0 || tests.length > MOST_TEST_FILES) return [];
  const sources = new Map(
    having("source").flatMap(([file, all]) => {
      const old = parsed.files.get(file)?.old;
      // A whole function takes its tests along as a matter of course.
      const keepsAround = ({ removed }: CodeBlock): boolean =>
        old !== undefined && !removed.some(({ line }) => declaringLines(old).has(line));
      const deleting = all.filter((block) => onlyDeletes(block) && keepsAround(block));
      return deleting.length > 0 ? [[file, deleting] as const] : [];
    }),
  );
  if (sources.size === 0) return [];

  const written = new Map<string, Place[]>();
  for (const { path, lines } of tests) {
    const blamed = await tryBlame(withoutFetching(sandbox), { commit: from, path, ranges: rangesOf(lines) });
    if (!blamed) partial.add(INCOMPLETE);
    for (const { commit, line } of blamed ?? [])
      written.set(commit.oid, [...(written.get(commit.oid) ?? []), { path, side: "old", line }]);
  }
  const authors = [...written].flatMap(([oid, places]) => (places.length >= LEAST_TEST_LINES ? oid : []));
  const fixes = (await readCommits(sandbox.git, authors)).filter(({ message }) => isFix(message));
  const names = new Map([...sources.keys()].map((file) => [originalPath(file), file]));
  const changes = await readChanges(
    comparison,
    fixes.map(({ oid }) => oid),
    names,
  );
  return changes.flatMap(({ oid, file, blocks: past }) => {
    const block = blockThatDeletes(past, sources.get(file)!);
    return block ? { fix: fixes.find((one) => one.oid === oid)!, block, test: written.get(oid)![0]! } : [];
  });
}

/** The first of the blocks that together delete most of what a commit added. */
function blockThatDeletes(past: CodeBlock[], now: CodeBlock<Hunk>[]): CodeBlock<Hunk> | undefined {
  const deleted = now.flatMap((block) =>
    block.removed.map((line) => ({ block, words: wordsOn(block.hunk, [line]) })),
  );
  const gone: CodeLine[] = [];
  let first: CodeBlock<Hunk> | undefined;
  for (const { hunk, added } of past) {
    for (const line of added) {
      const own = [...wordsOn(hunk, [line])];
      const twin = deleted.find(
        ({ words }) =>
          own.filter((word) => words.has(word)).length > LEAST_SHARE * Math.max(own.length, words.size),
      );
      if (twin) gone.push(line);
      first ??= twin?.block;
    }
  }
  return weightOf(gone) >= LEAST_SHARE * weightOf(past.flatMap(({ added }) => added)) ? first : undefined;
}
