import { type Conflict, trialMerges } from "../../git/merge.js";
import { addedLines, type Block, blocksOf, type FilePatch, removedLines } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { isData, roleOf } from "../../report/roles.js";
import { kinOfCode } from "../../syntax/languages/index.js";
import type { BaseSettings } from "../base-settings.js";
import { generatedTest, VENDORED } from "../files/generated.js";
import { headersOf } from "../files/headers.js";
import { IMPORT_LINE } from "../references/gone/modules.js";
import type { Setting } from "./candidates.js";
import type { OnBase } from "./on-base.js";

const CHANGELOG =
  /(^|\/)(change[-_ ]?log|changes|history|news|release[-_ ]?notes|releases|unreleased|whats[-_]?new)([-_.][\w.-]*)?\.(md|mdx|rst|txt|adoc)$|(^|\/)(changelogs?|changelog\.d|\.changeset|release[-_]?notes|relnotes|newsfragments)\/.*\.(md|mdx|rst|txt|adoc|ya?ml)$/i;
const IN_IMPORT_BLOCK = /^\t"[\w/]+"$/;
const MANUAL = /\.(mdx?|rst|adoc)$/;
const BARE_CHANGELOG = /(^|\/)(CHANGE(S|LOG)|ChangeLog|NEWS|HISTORY)$/;

/** The paths of the files in which a conflict takes no thought: they are made again, or both entries are kept. */
async function choresAmong(git: Git, files: FilePatch[], rules: BaseSettings): Promise<Set<string>> {
  // Here a header is enough, whatever else changes. Without hunks, no file is judged by what changes beside it.
  const bare = files.map((file) => ({ ...file, hunks: [] }));
  const [isGenerated, headers] = await Promise.all([
    generatedTest(git, bare, { globs: rules.settings.generated, ...rules }),
    headersOf(git, [...new Set(files.flatMap(({ status, oldOid }) => (status === "A" ? [] : oldOid)))]),
  ]);
  const isChore = (file: FilePatch): boolean =>
    [CHANGELOG, BARE_CHANGELOG, VENDORED].some((pattern) => pattern.test(file.path)) ||
    headers.has(file.oldOid) ||
    isGenerated(file) === true;
  return new Set(bare.filter(isChore).map(({ path }) => path));
}

interface Edit extends Block {
  before: string[];
  after: string[];
}

/** The edits of both sides that touch one of the other's in a file. */
function meetingEdits(path: string, ours: OnBase, theirs: OnBase): Edit[] {
  const editsBy = ({ files }: OnBase): Edit[] =>
    (files.find((file) => file.path === path)?.hunks ?? []).flatMap((hunk) =>
      blocksOf(hunk).map((block) => ({
        ...block,
        before: removedLines(hunk, block),
        after: addedLines(hunk, block),
      })),
    );
  const others = editsBy(theirs);
  return editsBy(ours).flatMap((one) =>
    others
      .filter(
        ({ oldLine, removed }) => oldLine <= one.oldLine + one.removed && one.oldLine <= oldLine + removed,
      )
      .flatMap((other) => [one, other]),
  );
}

/** The last entry of a list gains a comma when another follows it. */
const onlyAdds = ({ before, after }: Edit): boolean =>
  before.length === 0 || (before.length === 1 && after[0]?.trim() === `${before[0]!.trim()},`);

/** An import that the edit spreads over several lines shows only by its first. */
const isOfImports = ({ before, after }: Edit): boolean =>
  [...before, ...after.slice(0, 1)].every((line) => IMPORT_LINE.test(line) || IN_IMPORT_BLOCK.test(line));

/** Nothing, if it is settled by keeping both: imports, or new entries in tests, data or a manual. */
function refine(conflict: Conflict, ours: OnBase, theirs: OnBase): Conflict | undefined {
  const path = conflict.paths[0]!;
  const edits = conflict.kind === "content" ? meetingEdits(path, ours, theirs) : [];
  if (edits.length === 0) return conflict;
  if (kinOfCode(path) && edits.every(isOfImports)) return undefined;
  if (!edits.every(onlyAdds)) return conflict;
  return roleOf(path) === "tests" || isData(path) || MANUAL.test(path)
    ? undefined
    : { ...conflict, kind: "insertions" };
}

/** Those of the others that conflict with ours, but for chores and the files in which either conflicts with the base. */
export async function conflictsWith<Other extends OnBase>(
  { sandbox, rules }: Setting,
  ours: OnBase,
  others: Other[],
): Promise<Map<Other, Conflict[]>> {
  // Each of the two must be told the same, whichever is the head.
  const merges = await trialMerges(
    sandbox,
    others.map(({ commit }) => (commit < ours.commit ? [commit, ours.commit] : [ours.commit, commit])),
  );
  const files = others.flatMap((other, at) => {
    const paths = new Set(merges[at]!.conflicts.flatMap((conflict) => conflict.paths));
    return paths.size > 0 ? [...ours.files, ...other.files].filter(({ path }) => paths.has(path)) : [];
  });
  const chores = await choresAmong(sandbox.git, files, rules);
  return new Map(
    others.flatMap((other, at): [Other, Conflict[]][] => {
      const counts = (path: string): boolean =>
        ![chores, ours.conflicted, other.conflicted].some((set) => set.has(path));
      const conflicts = merges[at]!.conflicts.filter(({ paths }) => paths.every(counts))
        .flatMap((one) => refine(one, ours, other) ?? [])
        .sort((a, b) => Number(roleOf(b.paths[0]!) === "source") - Number(roleOf(a.paths[0]!) === "source"));
      return conflicts.length > 0 ? [[other, conflicts]] : [];
    }),
  );
}
