import { posix } from "node:path";
import { type FilePatch, originalPath, pathsOf } from "../../git/patch.js";
import { groupBy } from "../../group-by.js";
import { memoize } from "../../memoize.js";
import { code, say } from "../../phrase.js";
import type { Import, Language } from "../../syntax/language.js";
import { importerOf } from "../../syntax/languages/index.js";
import { importsOf, type Use } from "../../syntax/names/bindings.js";
import type { FileImports } from "../../syntax/names/use-rules.js";
import { perSource, type Source } from "../../syntax/source.js";
import { filesOf } from "../change/search.js";
import type { Comparison } from "../comparison.js";
import type { BreakingChange } from "./breaking-change.js";
import type { Project } from "./project.js";
import type { SearchedFiles } from "./searched-files.js";
import type { Side } from "./side.js";

/** It is a module of its own, which others reach by its path. */
export const isImportedByPath = ({ language }: Source): boolean =>
  language.uses?.fileImports !== undefined && !language.names!.sharesModule;

const addressOf = (path: string): string => importerOf(path)?.uses!.fileImports!.addressOf(path) ?? path;

/** The files that others import by their paths, and that a side has moved or deleted. */
export async function lostFiles(comparison: Comparison, { files, tip }: Side): Promise<BreakingChange[]> {
  const changes = new Map<string, BreakingChange[]>();
  let kept: Set<string> | undefined;
  for (const file of files) {
    const path = originalPath(file);
    const language = (file.status === "D" || file.status === "R") && importerOf(path);
    if (!language) continue;
    const [rules, address] = [language.uses!.fileImports!, addressOf(path)];
    if (!address || changes.has(address) || (file.status === "R" && address === addressOf(file.path)))
      continue;
    if (rules.byFolder) {
      kept ??= new Set([...(await filesOf(comparison, tip)).keys()].map(addressOf));
      if (kept.has(address)) continue;
    }
    const [label, destination] = rules.byFolder ? [address, addressOf(file.path)] : [path, file.path];
    const lost = byModuleName(address, {
      kind: "file",
      language,
      label,
      paths: [],
      reachesFar: true,
      describe: () => (file.status === "D" ? say`deletes it` : say`moves it to ${code(destination)}`),
      at: { path, side: "old", line: 1 },
      brokenUsesIn: (searched) => brokenImports(searched, language, address),
    });
    changes.set(address, lost);
  }
  return [...changes.values()].flat();
}

/** A module is imported by its own name. The top of a package, such as `ui/src`, also goes by the package's. */
export function byModuleName(address: string, change: Omit<BreakingChange, "word">): BreakingChange[] {
  const own = posix.basename(address);
  const words = /^(src|lib)$/.test(own) ? [own, posix.basename(posix.dirname(address))] : [own];
  return words
    .filter((word) => /\w/.test(word))
    .map((word) => ({
      ...change,
      word,
      async brokenUsesIn(files) {
        const uses = await change.brokenUsesIn(files);
        return uses.filter(({ node }) => (words.find((one) => node.text.includes(one)) ?? own) === word);
      },
    }));
}

export interface ImportUse extends Use {
  imported: Import;
  /** The address as the file has it. */
  written: string;
}

const importsByFile = memoize(({ sources }: SearchedFiles) =>
  memoize((project: Project) =>
    groupBy(
      sources.flatMap((source) =>
        importsOf(source).flatMap((imported) =>
          (source.language.uses?.fileImports?.meantBy(imported) ?? []).flatMap((written) =>
            project
              .locate(source, written)
              .map((address) => ({ source, node: imported.path, imported, written, address })),
          ),
        ),
      ),
      ({ address }) => address,
    ),
  ),
);

/** The imports in these files that lead to a file's address, by that project's settings. */
export const importsAt = (files: SearchedFiles, project: Project, address: string): ImportUse[] =>
  importsByFile(files)(project).get(address) ?? [];

const satisfiedBy = memoize(({ paths }: Project) =>
  memoize((rules: FileImports) => rules.satisfiedBy(paths)),
);

async function brokenImports(files: SearchedFiles, language: Language, address: string): Promise<Use[]> {
  const { project } = files;
  const rules = language.uses!.fileImports!;
  return importsAt(files, await project.before(language), address).filter((use) => {
    const { source, imported, written } = use;
    const { uses } = source.language;
    // The settings may now lead elsewhere, or to a package that is installed.
    const now = project.lookUp(source, written) ?? [address];
    return (
      uses!.fileImports === rules &&
      !uses!.isGuarded(imported.path) &&
      now.includes(address) &&
      !satisfiedBy(project)(rules)(imported, address) &&
      !isNowAName(files, use)
    );
  });
}

/** `from a import b` meant a file, and `a` now has that name itself. */
function isNowAName(files: SearchedFiles, { source, imported, written }: ImportUse): boolean {
  const name = written !== imported.module && written === imported.target && imported.original?.text;
  if (!name) return false;
  return files.project
    .locate(source, imported.module)
    .flatMap((module) => files.filesOf(module))
    .some((home) => home !== source && home.language.uses!.exports?.mayAlsoGive(home, name));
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
