import { readBlobs } from "../../git/blobs.js";
import { withoutFetching } from "../../git/partial-clone.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import type { Language } from "../../syntax/language.js";
import { languageOf } from "../../syntax/languages/index.js";
import {
  type ExportRules,
  isWithin,
  type Locate,
  type ProjectTree,
  type SettingsFile,
} from "../../syntax/names/project-rules.js";
import type { UseRules } from "../../syntax/names/use-rules.js";
import type { Source } from "../../syntax/source.js";
import type { Table } from "../../values.js";
import { readerOf } from "../change/reader.js";
import { filesOf } from "../change/search.js";
import type { Comparison } from "../comparison.js";

type ReadProject = NonNullable<UseRules["readProject"]>;

/** Where the imports of one tree lead. A parsed file is shared among trees, so its addresses are as it wrote them. */
export class Project {
  private readonly locators = new Map<ReadProject, Locate>();
  private readonly pathsByModule = memoize((rules: ExportRules) =>
    groupBy(
      this.paths.filter((path) => languageOf(path)?.uses?.exports === rules),
      (path) => rules.moduleAt(path),
    ),
  );
  private readonly reading = memoize(async (readProject: ReadProject) => {
    const tree: ProjectTree = {
      paths: this.paths.filter((path) => !path.includes("node_modules/")),
      has: (path) => this.oids.has(path),
      read: (paths, parse) => this.readSettings(paths, parse),
    };
    this.locators.set(readProject, await readProject(tree));
  });
  readonly paths: string[];

  constructor(
    private readonly comparison: Comparison,
    private readonly oids: Map<string, string>,
  ) {
    this.paths = [...oids.keys()];
  }

  async readSettingsOf(languages: Language[]): Promise<this> {
    await Promise.all(
      languages.flatMap(({ uses }) => (uses?.readProject ? this.reading(uses.readProject) : [])),
    );
    return this;
  }

  /** Nothing if the settings do not say. */
  lookUp(source: Source, address: string): string[] | undefined {
    return this.locators.get(source.language.uses?.readProject as ReadProject)?.(address, source);
  }

  /** The addresses in the tree for one that a file has written. */
  locate(source: Source, address: string): string[] {
    return this.lookUp(source, address) ?? [address];
  }

  pathsOf(module: string, { uses }: Language): string[] {
    return (uses?.exports && this.pathsByModule(uses.exports).get(module)) ?? [];
  }

  /** It is a file, or a folder with one. */
  hasModule(module: string, rules: ExportRules): boolean {
    return [...this.pathsByModule(rules).keys()].some((one) => isWithin(one, module));
  }

  /** The project at the merge base, where what has moved since is still in its old place. */
  before(language: Language): Promise<Project> {
    return projectAt(this.comparison, this.comparison.from, [language]);
  }

  /** A file that cannot be parsed leaves a gap. */
  sourcesOf(module: string, language: Language): Promise<(Source | undefined)[]> {
    const blobs = this.pathsOf(module, language).map((path) => ({ path, oid: this.oids.get(path)! }));
    return Promise.all(readerOf(this.comparison).load(blobs));
  }

  private async readSettings(
    paths: string[],
    parse: (text: string) => Table | Promise<Table>,
  ): Promise<Map<string, SettingsFile>> {
    const { sandbox, partial } = this.comparison;
    const oids = paths.map((path) => this.oids.get(path)!);
    const contents = new Map<string, Table>();
    for await (const [oid, text] of readBlobs(withoutFetching(sandbox), oids, LIMITS.parseFileBytes)) {
      try {
        contents.set(oid, await parse(withoutConflicts(text.toString().replace(/^\uFEFF/, ""))));
      } catch {
        // It is told only if an import depends on it.
      }
    }
    return new Map(
      paths.map((path, at) => {
        const content = contents.get(oids[at]!);
        const rely = (): Table => {
          if (!content) partial.add(`Some imports were not followed: ${path} cannot be read.`);
          return content ?? {};
        };
        return [path, { content: content ?? {}, rely }];
      }),
    );
  }
}

/** A conflict in a manifest is told by itself, and is mostly about versions. */
const withoutConflicts = (text: string): string =>
  text.replace(/^<{7} .*\n([^]*?)^={7}\r?\n[^]*?^>{7} .*/gm, "$1");

/** For a search that wants nothing, and so need not list the tree. */
export const emptyProject = (comparison: Comparison): Project => new Project(comparison, new Map());

const projects = memoize<Comparison["partial"], WeakMap<object, Project>>(() => new WeakMap());

/** With the settings of these languages read. */
export async function projectAt(
  comparison: Comparison,
  tree: string,
  languages: Language[],
): Promise<Project> {
  const [known, oids] = [projects(comparison.partial), await filesOf(comparison, tree)];
  if (!known.has(oids)) known.set(oids, new Project(comparison, oids));
  return known.get(oids)!.readSettingsOf(languages);
}
