import { type Conflict, trialMerges } from "../../git/merge.js";
import { type FilePatch, linesOf, pathsOf } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { roleOf } from "../../report/roles.js";
import { kinOfCode } from "../../syntax/languages/index.js";
import type { BaseSettings } from "../base-settings.js";
import { generatedTest, VENDORED } from "../files/generated.js";
import { headersOf } from "../files/headers.js";
import { IMPORT_LINE } from "../references/gone/modules.js";
import { type Borrowed, findBorrowed } from "./borrowed.js";
import type { Setting } from "./candidates.js";
import { type Edit, editsOf, isSweep, type Party, takesThought } from "./clashes.js";
import type { Side } from "./suspects.js";

const CHANGELOG =
  /(^|\/)(change[-_ ]?log|changes|history|news|release[-_ ]?notes|releases|unreleased|whats[-_]?new)([-_.][\w.-]*)?\.(md|mdx|rst|txt|adoc)$|(^|\/)(changelogs?|changelog\.d|\.changeset|release[-_]?notes|relnotes|newsfragments)\/.*\.(md|mdx|rst|txt|adoc|ya?ml)$/i;
const IN_IMPORT_BLOCK = /^\t"[\w/]+"$/;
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

/** An import that the edit spreads over several lines shows only by its first. */
const isOfImports = ({ before, after }: Edit): boolean =>
  [...before, ...after.slice(0, 1)].every((line) => IMPORT_LINE.test(line) || IN_IMPORT_BLOCK.test(line));

type Owner = Side & { borrowed: Borrowed };

function isBorrowed({ borrowed }: Owner, path: string, lines: string[]): boolean {
  const known = borrowed.get(path);
  return known !== undefined && lines.every((line) => known.has(line));
}

const signed = ({ before, after }: Edit): string[] => [
  ...before.map((line) => `-${line}`),
  ...after.map((line) => `+${line}`),
];

const touch = (one: Edit, other: Edit): boolean =>
  one.line <= other.line + other.before.length && other.line <= one.line + one.before.length;

/** Whether the conflict is between the own work of both, and takes thought. One that cannot be looked into does. */
function matters({ kind, paths: [path = ""] }: Conflict, ours: Owner, theirs: Owner): boolean {
  const [own, other] = [ours, theirs].map(({ files }) =>
    files.find((file) => pathsOf([file]).includes(path)),
  );
  if (!own || !other) return true;
  if (isBorrowed(ours, own.path, linesOf([own])) || isBorrowed(theirs, other.path, linesOf([other])))
    return false;
  if (kind !== "content" && kind !== "modify/delete") return true;
  const touching = editsOf(own).flatMap((one) =>
    editsOf(other)
      .filter((edit) => touch(one, edit))
      .map((edit): [Party, Party] => [
        { edit: one, files: ours.files },
        { edit, files: theirs.files },
      ]),
  );
  const pairs = touching.filter(
    ([{ edit: one }, { edit }]) =>
      !isBorrowed(ours, own.path, signed(one)) &&
      !isBorrowed(theirs, other.path, signed(edit)) &&
      !(kinOfCode(path) && [one, edit].every(isOfImports)),
  );
  if (touching.length === 0) return true;
  // Even lines that are only added need a new home when their file goes.
  return kind === "content" ? takesThought(pairs) : pairs.some((pair) => !pair.some(isSweep));
}

/** Those of the others that conflict with ours, but for chores and the files in which either conflicts with the base. */
export async function conflictsWith<Other extends Side>(
  { sandbox, rules }: Setting,
  ours: Side,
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
  const conflicting = others.filter((_, at) => merges[at]!.conflicts.length > 0);
  if (conflicting.length === 0) return new Map();
  const [chores, borrowed] = await Promise.all([
    choresAmong(sandbox.git, files, rules),
    findBorrowed(sandbox.git, [ours, ...conflicting]),
  ]);
  const owner = (side: Side): Owner => ({ ...side, borrowed: borrowed.get(side)! });
  return new Map(
    others.flatMap((other, at): [Other, Conflict[]][] => {
      const counts = (path: string): boolean =>
        ![chores, ours.conflicted, other.conflicted].some((set) => set.has(path));
      const conflicts = merges[at]!.conflicts.filter(({ paths }) => paths.every(counts))
        .filter((one) => matters(one, owner(ours), owner(other)))
        .sort((a, b) => Number(roleOf(b.paths[0]!) === "source") - Number(roleOf(a.paths[0]!) === "source"));
      return conflicts.length > 0 ? [[other, conflicts]] : [];
    }),
  );
}
