import { posix } from "node:path";
import { type FilePatch, originalPath, pathsOf } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { code, say } from "../../phrase.js";
import { importerOf } from "../../syntax/languages/index.js";
import { importsOf, type Use } from "../../syntax/names/bindings.js";
import type { FileImports } from "../../syntax/names/use-rules.js";
import { perSource, type Source } from "../../syntax/source.js";
import type { BreakingChange } from "./breaking-change.js";
import type { SearchedFiles } from "./searched-files.js";
import type { Side } from "./side.js";

/** It is a module of its own, which others reach by its path. */
export const isImportedByPath = ({ language }: Source): boolean =>
  language.uses?.fileImports !== undefined && !language.names!.sharesModule;

const addressOf = (path: string): string => importerOf(path)?.uses!.fileImports!.addressOf(path) ?? path;

/** The files that others import by their paths, and that a side has moved or deleted. */
export function lostFiles({ files }: Side): BreakingChange[] {
  return files.flatMap((file): BreakingChange | [] => {
    const path = originalPath(file);
    const language = (file.status === "D" || file.status === "R") && importerOf(path);
    if (!language) return [];
    const address = addressOf(path);
    const word = posix.basename(address);
    if (!/\w/.test(word) || (file.status === "R" && address === addressOf(file.path))) return [];
    return {
      kind: "file",
      word,
      language,
      label: path,
      paths: [],
      reachesFar: true,
      describe: () => (file.status === "D" ? say`deletes it` : say`moves it to ${code(file.path)}`),
      at: { path, side: "old", line: 1 },
      brokenUsesIn: (searched) => brokenImports(searched, language.uses!.fileImports!, address),
    };
  });
}

const importsByFile = memoize(({ sources }: SearchedFiles) =>
  groupBy(
    sources.flatMap((source) =>
      importsOf(source).flatMap((imported) =>
        (source.language.uses?.fileImports?.meantBy(imported) ?? []).map((address) => ({
          source,
          imported,
          address,
        })),
      ),
    ),
    ({ address }) => address,
  ),
);

const satisfiedBy = memoize((paths: string[]) => memoize((rules: FileImports) => rules.satisfiedBy(paths)));

async function brokenImports(files: SearchedFiles, rules: FileImports, address: string): Promise<Use[]> {
  const imports = (importsByFile(files).get(address) ?? []).filter(
    ({ source: { language }, imported }) =>
      language.uses!.fileImports === rules && !language.uses!.isGuarded(imported.path),
  );
  if (imports.length === 0) return [];
  const isSatisfied = satisfiedBy(await files.allPaths())(rules);
  return imports.flatMap(({ source, imported }) =>
    isSatisfied(imported, address) ? [] : { source, node: imported.path },
  );
}

/** The modules that a side adds, deletes or moves a file of, with the folders around them. */
function modulesTouchedBy(files: FilePatch[]): Set<string> {
  const modules = new Set<string>();
  for (const path of pathsOf(files.filter(({ status }) => status !== "M"))) {
    const steps = addressOf(path).split("/");
    modules.add(path).add(path.replace(/\.\w+$/, ""));
    for (let length = 1; length <= steps.length; length++) modules.add(steps.slice(0, length).join("/"));
  }
  return modules;
}

const importsByText = perSource((source) => groupBy(importsOf(source), ({ path }) => path.text));

/** A file that moves to another folder takes its relative imports along. Each is wrong unless its target moved too. */
export function movedImporters({ change, files }: Side): BreakingChange[] {
  const moved = change.edited.filter(
    ({ old, new: current }) => old.source.path !== current.source.path && isImportedByPath(current.source),
  );
  const touched = modulesTouchedBy(moved.length > 0 ? files : []);
  return moved.flatMap(({ old, new: current }) =>
    [...importsByText(current.source)].flatMap(([text, imports]): BreakingChange | [] => {
      const { path, language } = current.source;
      const was = importsByText(old.source).get(text)?.[0]!.module;
      // What the change moves, adds or deletes there may be what is meant now. A bare "." names only the folder.
      const isStale = imports.some(({ module, target }) => {
        const meant = text === "." ? [target, was + target.slice(module.length)] : [module, was!];
        return (
          was !== undefined &&
          was !== module &&
          !meant.some((address) => touched.has(address.replace(/\?.*/, "")))
        );
      });
      if (!isStale) return [];
      return {
        kind: "file",
        word: text,
        language,
        label: text,
        paths: [path],
        reachesFar: false,
        describe: () => say`moves the file from ${code(old.source.path)}, so that the path leads elsewhere`,
        at: current.place(1),
        brokenUsesIn(searched) {
          const source = searched.fileAt(path);
          return (
            (source &&
              importsByText(source)
                .get(text)
                ?.map((one) => ({ source, node: one.path }))) ??
            []
          );
        },
      };
    }),
  );
}
