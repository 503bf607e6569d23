import { changedLines, MODES } from "../git/patch.js";
import type { Analysis, ChangedFile } from "./model.js";
import { roleOf } from "./roles.js";
import { tally } from "./tally.js";

export interface Kind {
  name:
    "dependencies" | "tests" | "formatting" | "move" | "files-move" | "repeated" | "imports" | "import-order";
  /** There is nothing else in the change. */
  isAll: boolean;
}

/** The share of the written lines that a kind needs. With less, the rest is a change in its own right. */
const MOST = 0.8;
/** So is a rest of more lines than this, however large the whole. */
const LARGEST_REST = 400;

const LOCKED_OR_VENDORED = /lock[^/]*$|\.sum$|(^|\/)(vendor|node_modules|\.yarn)\//;
/** Deeper down, a folder such as `spec` or `fixtures` may be part of the product. */
const SURELY_TESTS = /^(?!.*src\/main\/).*(test|e2e|cypress|snap|[._-]spec)|^(specs?|t)\//i;

const linesIn = (files: ChangedFile[]): number =>
  files.reduce((sum, { additions, deletions }) => sum + (additions ?? 0) + (deletions ?? 0), 0);

/** Each changed line names a dependency that changes, or its version. A manifest holds scripts and settings too. */
function changesOnlyDependencies({ files, dependencies }: Analysis): boolean {
  return (
    dependencies.length > 0 &&
    files.every(({ path, generated, hunks }) => {
      if (generated) return LOCKED_OR_VENDORED.test(path) || dependencies.some((one) => one.path === path);
      const own = dependencies.filter((one) => one.direct || one.path === path);
      const texts = own.flatMap(({ name, from, to }) => [name, from ?? name, to ?? name]);
      const isManifest = own.some((one) => one.path === path) || /\.(json|toml|mod)$|Gemfile$/.test(path);
      const isAbout = (line: string): boolean =>
        !/\w/.test(line) ||
        (!/^.\s*"?version"?\s*[:=]/.test(line) && texts.some((text) => line.includes(text)));
      return isManifest && hunks.length > 0 && hunks.every((hunk) => changedLines(hunk).every(isAbout));
    })
  );
}

/** The kind of change, if one dominates. */
export function kindOf(analysis: Analysis): Kind | undefined {
  const { files, rulesRun } = analysis;
  if (files.length === 0 || rulesRun.length === 0) return undefined;
  if (changesOnlyDependencies(analysis)) return { name: "dependencies", isAll: true };
  const totals = tally(files);
  const written = totals.additions + totals.deletions - totals.generated;
  // No count of lines speaks for these.
  const unseen = files.filter(
    (file) =>
      file.generated ||
      (file.additions === null && file.oldOid !== file.newOid) ||
      (file.status !== "A" && file.status !== "D" && file.oldMode !== file.newMode) ||
      file.newMode === MODES.submodule,
  );
  const renamed = files.filter(({ status }) => status === "R").length;
  const isPlain = unseen.length === 0 && renamed === 0 && files.every((file) => linesIn([file]) > 0);
  // A renamed declaration's own line, old and new, is left to read, but belongs to the rename.
  const renames = files.flatMap(({ symbols }) => symbols.filter(({ change }) => change === "renamed"));
  const declaring = 2 * Math.min(renames.length, analysis.repeatedEdits.length);
  const shares: [Kind["name"], number][] = [
    ["import-order", linesIn(files.filter(({ onlyImports }) => onlyImports === "reordered"))],
    ["formatting", totals.whitespace],
    ["move", totals.moved],
    ["repeated", totals.repeated + Math.min(declaring, totals.toRead)],
    // The imports that follow a move belong to it.
    ["move", totals.moved > totals.repeated ? totals.moved + totals.repeated : 0],
    ["imports", linesIn(files.filter(({ onlyImports }) => onlyImports))],
  ];
  if (totals.generated <= written && unseen.length * 2 < files.length) {
    if (renamed > 0 && totals.toRead < renamed * 2 && renamed >= totals.whitespace + totals.moved) {
      const followers = files.filter(({ onlyImports, status }) => onlyImports && status !== "R").length;
      if (renamed + followers >= files.length * MOST)
        return { name: "files-move", isAll: renamed === files.length && written + unseen.length === 0 };
    }
    const [name, lines] =
      shares.find(([, some]) => some > 0 && some >= written * MOST && written - some <= LARGEST_REST) ?? [];
    const isExact = name === "move" ? lines === totals.moved : name !== "repeated" || totals.toRead === 0;
    if (name) return { name, isAll: isPlain && isExact && lines === written };
  }
  const isTests = ({ path, oldPath = path }: ChangedFile): boolean =>
    [path, oldPath].every((one) => roleOf(one) === "tests" && SURELY_TESTS.test(one));
  // A folder of specs or fixtures may hold no test at all.
  const hasCode = files.some(({ path, hunks }) => /test/i.test(path) || hunks[0]?.scopes?.length);
  return files.every(isTests) && hasCode ? { name: "tests", isAll: true } : undefined;
}
