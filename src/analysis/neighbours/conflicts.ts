import { type Conflict, trialMerges } from "../../git/merge.js";
import { type Block, blocksOf, type FilePatch } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { roleOf } from "../../report/roles.js";
import type { BaseSettings } from "../base-settings.js";
import { generatedTest, VENDORED } from "../files/generated.js";
import { headersOf } from "../files/headers.js";
import type { Setting } from "./candidates.js";
import type { OnBase } from "./on-base.js";

const CHANGELOG =
  /(^|\/)(change[-_ ]?log|changes|history|news|release[-_ ]?notes|releases|unreleased|whats[-_]?new)([-_.][\w.-]*)?\.(md|mdx|rst|txt|adoc)$|(^|\/)(changelogs?|changelog\.d|\.changeset|release[-_]?notes|relnotes|newsfragments)\/.*\.(md|mdx|rst|txt|adoc|ya?ml)$/i;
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

/** Wherever the two meet in the file, each only adds lines. */
function onlyInsert(path: string, ours: OnBase, theirs: OnBase): boolean {
  const blocksIn = ({ files }: OnBase): Block[] =>
    files.find((file) => file.path === path)?.hunks.flatMap(blocksOf) ?? [];
  const others = blocksIn(theirs);
  const meeting = blocksIn(ours).flatMap((one) =>
    others
      .filter(
        ({ oldLine, removed }) => oldLine <= one.oldLine + one.removed && one.oldLine <= oldLine + removed,
      )
      .flatMap((other) => [one, other]),
  );
  return meeting.length > 0 && meeting.every(({ removed }) => removed === 0);
}

/** Two new tests, or two new sections of a manual, are both kept in any order. */
const isKeptBoth = ({ kind, paths }: Conflict): boolean =>
  kind === "insertions" && (roleOf(paths[0]!) === "tests" || MANUAL.test(paths[0]!));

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
        .map((one) =>
          one.kind === "content" && onlyInsert(one.paths[0]!, ours, other)
            ? { ...one, kind: "insertions" }
            : one,
        )
        .filter((one) => !isKeptBoth(one))
        .sort((a, b) => Number(roleOf(b.paths[0]!) === "source") - Number(roleOf(a.paths[0]!) === "source"));
      return conflicts.length > 0 ? [[other, conflicts]] : [];
    }),
  );
}
