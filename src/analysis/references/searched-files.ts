import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import { number } from "../../phrase.js";
import { type Language, platformOf } from "../../syntax/language.js";
import { familiesBeside } from "../../syntax/languages/index.js";
import { importsOf, moduleOf, nodesNamed, resolve, type Use } from "../../syntax/names/bindings.js";
import { foldersAround } from "../../syntax/names/project-rules.js";
import { addressOf, declarationsNamed, targetsOf } from "../../syntax/names/references.js";
import { type Declaration, declarationsOf } from "../../syntax/outline.js";
import { parseSource } from "../../syntax/parse.js";
import { perSource, type Source } from "../../syntax/source.js";
import { findSources } from "../change/search.js";
import type { Comparison } from "../comparison.js";
import { emptyProject, type Project, projectAt } from "./project.js";

/** A name to look for. */
export interface Wanted {
  word: string;
  language: Language;
  /** Files that must be read, whether or not they still hold the word. */
  paths: string[];
  /** It needs a search of the whole tree. */
  reachesFar: boolean;
  /** It was a local name or an import, whose place a declaration in another file may have taken. */
  mayBeShared?: boolean;
}

/** Re-exports can form a ring. */
const MOST_REEXPORTS = 4;
/** An address ends in a name that a module may pass on, or in a member of one. */
const MOST_NAMES_AFTER_MODULE = 2;

const importsByExport = perSource((source) => groupBy(importsOf(source), (one) => one.exported ?? one.name));

/** The files of one tree that hold some names. It is no index: it knows nothing of other names. */
export class SearchedFiles {
  private readonly byModule: Map<string, Source[]>;
  private readonly byPath: Map<string, Source>;
  private readonly knownOccurrences = new Map<string, Use[]>();
  private byName: Map<string, Declaration[]> | undefined;

  constructor(
    readonly sources: Source[],
    /** No file that holds one of the names was left out. */
    readonly isWhole: boolean,
    readonly project: Project,
  ) {
    this.byModule = groupBy(sources, moduleOf);
    this.byPath = new Map(sources.map((source) => [source.path, source]));
  }

  /** A merge with conflicts in these files gives two: each takes one side of every conflict. */
  async eachSideOf(conflicted: Set<string>): Promise<SearchedFiles[]> {
    if (!this.sources.some(({ path }) => conflicted.has(path))) return [this];
    const takeSide = async (side: "ours" | "theirs"): Promise<SearchedFiles> => {
      const all = await Promise.all(
        this.sources.map(async (source) => (conflicted.has(source.path) ? withSide(source, side) : source)),
      );
      const parsed = all.filter((source) => typeof source !== "string");
      return new SearchedFiles(parsed, this.isWhole && parsed.length === all.length, this.project);
    };
    return Promise.all([takeSide("ours"), takeSide("theirs")]);
  }

  occurrences({ word, language }: Pick<Wanted, "word" | "language">): Use[] {
    const key = `${platformOf(language)} ${word}`;
    const uses =
      this.knownOccurrences.get(key) ??
      this.sources.flatMap((source) =>
        platformOf(source.language) === platformOf(language)
          ? nodesNamed(source, word).map((node) => ({ source, node }))
          : [],
      );
    this.knownOccurrences.set(key, uses);
    return uses;
  }

  declarations({ word, language }: Pick<Wanted, "word" | "language">): Declaration[] {
    this.byName ??= groupBy(this.sources.flatMap(declarationsOf), ({ shortName }) => shortName);
    return (this.byName.get(word) ?? []).filter(
      ({ source }) => platformOf(source.language) === platformOf(language),
    );
  }

  declarationsAt(address: string, language: Language): Declaration[] {
    const word = address.slice(address.lastIndexOf("/") + 1);
    return this.declarations({ word, language }).filter((one) => addressOf(one) === address);
  }

  fileAt(path: string): Source | undefined {
    return this.byPath.get(path);
  }

  filesOf(module: string): Source[] {
    return this.byModule.get(module) ?? [];
  }

  /** Where the imports lead by which a file passes on a name, or with "*" all names. */
  passedOn(source: Source, name: string): string[] {
    return (importsByExport(source).get(name) ?? []).flatMap(({ target }) =>
      this.project.locate(source, target),
    );
  }

  /** The addresses that a use may stand for, with each one that re-exports lead to. */
  readonly targetsOf = memoize(({ source, node }: Use): string[] => {
    const { names, uses } = source.language;
    const found = new Set<string>();
    const follow = (address: string, steps: number): void => {
      if (found.has(address) || steps > MOST_REEXPORTS) return;
      found.add(address);
      for (const target of names!.sharesModule ? [] : this.reexportsOf(address)) follow(target, steps + 1);
    };
    for (const written of targetsOf(source, node))
      for (const target of this.project.locate(source, written)) follow(target, 0);
    // It may have meant something that its own file no longer has.
    const inOwnModule = `${moduleOf(source)}/${node.text}`;
    if (names!.isPrivateToFile && found.has(inOwnModule)) found.add(`${source.path}/${node.text}`);
    if (found.has(`:${node.text}`) && !uses!.isBuiltIn(node.text) && !resolve(source, node))
      found.add(inOwnModule);
    return [...found];
  });

  /** Where an address leads if its module does not declare the name. */
  private *reexportsOf(address: string): Generator<string> {
    const steps = address.split("/");
    for (let at = steps.length - 1; at > 0 && at >= steps.length - MOST_NAMES_AFTER_MODULE; at--) {
      const [name, members] = [steps[at]!, steps.slice(at + 1)];
      for (const home of this.filesOf(steps.slice(0, at).join("/"))) {
        if (declarationsNamed(home, name).length > 0) continue;
        for (const target of this.passedOn(home, name)) yield [target, ...members].join("/");
        for (const module of this.passedOn(home, "*")) yield [module, name, ...members].join("/");
      }
    }
  }
}

/** Lines keep their numbers. */
function withSide({ path, language, text }: Source, side: "ours" | "theirs"): ReturnType<typeof parseSource> {
  const blank = (lines: string): string => lines.replace(/[^\n]/g, "");
  const settled = text.replace(
    /^<{7} .*\n([^]*?)^={7}\r?\n([^]*?)^>{7} .*/gm,
    (_, ours: string, theirs: string) =>
      side === "ours" ? `\n${ours}\n${blank(theirs)}` : `\n${blank(ours)}\n${theirs}`,
  );
  return parseSource(path, language, Buffer.from(settled));
}

export function withinLimit<Name extends Wanted>({ partial }: Comparison, names: Name[]): Name[] {
  const far = new Set<string>();
  const kept = names.filter(
    ({ reachesFar, word }) => !reachesFar || far.add(word).size <= LIMITS.searchedNames,
  );
  if (kept.length < names.length)
    partial.add(`Uses were looked for of only ${number(LIMITS.searchedNames)} of the changed names.`);
  return kept;
}

export async function searchTree(
  comparison: Comparison,
  tree: string,
  wanted: Wanted[],
): Promise<SearchedFiles> {
  const far = wanted.filter(({ reachesFar }) => reachesFar);
  const languages = [...new Map(far.map(({ language }) => [language.family, language])).values()];
  const project = wanted.length > 0 ? await projectAt(comparison, tree, languages) : emptyProject(comparison);
  const { sources, isWhole } = await findSources(comparison, {
    tree,
    families: new Set(languages.flatMap(familiesBeside)),
    words: [...far.map(({ word }) => word), ...languages.flatMap(({ uses }) => uses!.wildcardExport ?? [])],
    paths: [...wanted.flatMap(({ paths }) => paths), ...far.flatMap((one) => modulesAround(project, one))],
  });
  return new SearchedFiles(sources, isWhole, project);
}

/** Where no text finds the modules that pass on all of another's names, those around it are the likely ones. */
function modulesAround(project: Project, { paths, language }: Wanted): string[] {
  const { exports, wildcardExport } = language.uses!;
  return !exports || wildcardExport
    ? []
    : paths.flatMap(foldersAround).flatMap((folder) => project.pathsOf(folder, language));
}
