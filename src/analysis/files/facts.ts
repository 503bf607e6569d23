// What the summary says of whole files. Each fact is a rule, so that one that crashes costs only itself.
import { posix } from "node:path";
import { isRegularFile, MODES, originalPath } from "../../git/patch.js";
import { linesOfScripts, markupOf } from "../../syntax/components.js";
import { extensionOf, languageOf, titleOfExtension } from "../../syntax/languages/index.js";
import { readerOf } from "../change/reader.js";
import { filesOf } from "../change/search.js";
import { parseChange, type Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";
import { scriptExtensions } from "./scripts.js";

const changesMarkup = (version: Version): boolean =>
  markupOf(version.source).some(
    (node) =>
      version.firstChanged(version.source.lineOf(node.start), version.source.lastLineOf(node)) !== undefined,
  );

/** Marks the source files that have no syntax tree, or one with holes. */
export async function addUnanalysed(comparison: Comparison): Promise<void> {
  const [change, scripts] = await Promise.all([parseChange(comparison), scriptExtensions(comparison)]);
  for (const file of await comparison.files) {
    const { path, oldOid, newOid } = file;
    const extension = scripts.get(file.status === "D" ? oldOid : newOid) ?? extensionOf(path);
    const language = titleOfExtension(extension);
    const isEmpty = file.additions === 0 && file.deletions === 0;
    if (!language || file.generated || !isRegularFile(file) || oldOid === newOid || isEmpty) continue;
    const sides = change.files.get(file);
    if (sides) {
      if (Object.values(sides).some(({ source }) => source.isBroken(source.root)))
        file.unanalysed = { language, reason: "parts did not parse", partly: true };
      else if (Object.values(sides).some(changesMarkup))
        file.unanalysed = { language, reason: "no grammar for its template and styles", partly: true };
      continue;
    }
    const reader = readerOf(comparison);
    const reason = !languageOf(path, extension)
      ? `no grammar for ${language}`
      : (reader.whySkipped(path) ??
        reader.whySkipped(originalPath(file)) ??
        (file.additions === null
          ? "git takes it for binary"
          : file.hunks.length === 0
            ? "past the limit of the diff's size"
            : "its old version is in another language"));
    file.unanalysed = { language, reason, partly: false };
  }
}

export async function addScripts(comparison: Comparison): Promise<void> {
  for (const { file, side, source } of (await parseChange(comparison)).versions.values())
    if (source.language.component) (file.scripts ??= {})[side] = linesOfScripts(source);
}

const MANIFEST =
  /\/(package\.json|Cargo\.toml|go\.mod|pyproject\.toml|setup\.py|pom\.xml|build\.gradle(\.kts)?|composer\.json|mix\.exs|pubspec\.yaml|[^/]+\.([cf]sproj|gemspec))$/;

/** Gives each file the nearest folder around it, below the top, that has a manifest. */
export async function addPackages(comparison: Comparison): Promise<void> {
  const files = await comparison.files;
  if (new Set(files.map(({ path }) => posix.dirname(path))).size < 2) return;
  const paths = [
    ...(await filesOf(comparison, comparison.head.oid)).keys(),
    ...files.map(({ path }) => path),
  ];
  const isSample = (path: string): boolean => /(^|\/)(_*fixtures_*|testdata|node_modules)\//.test(path);
  const packages = new Set(
    paths.filter((path) => MANIFEST.test(path) && !isSample(path)).map((path) => posix.dirname(path)),
  );
  for (const file of files) {
    let folder = posix.dirname(file.path);
    while (folder !== "." && !packages.has(folder)) folder = posix.dirname(folder);
    if (folder !== ".") file.package = folder;
  }
}

/** Each costs a walk of the history. */
const MOST_SUBMODULES = 20;
/** Of one submodule, the newest. */
const MOST_MOVES = 200;

/** Marks the submodules that are set to a commit which the base had, and left. */
export async function addSubmoduleReturns({ files, sandbox, from }: Comparison): Promise<void> {
  const moved = (await files).filter(
    ({ oldMode, newMode }) => oldMode === MODES.submodule && newMode === MODES.submodule,
  );
  for (const file of moved.slice(0, MOST_SUBMODULES)) {
    const log = await sandbox.git.text([
      ...["--literal-pathspecs", "log", "--first-parent", "-m", "--raw", "--no-abbrev", "--format="],
      ...["--ignore-submodules=none", `--max-count=${MOST_MOVES}`, from, "--", originalPath(file)],
    ]);
    if (file.oldOid !== file.newOid && log.includes(`:${MODES.submodule} ${MODES.submodule} ${file.newOid} `))
      file.goesBack = true;
  }
}
