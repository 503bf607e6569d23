import { posix } from "node:path";
import type { ParseError } from "jsonc-parser";
import { items, string, type Table, table } from "../../../values.js";
import { nearest, type ProjectTree, type SettingsFile } from "../../names/project-rules.js";

/** Configurations can extend each other in a ring. */
const MOST_PARENTS = 8;

/** Frameworks write these configurations when they build, with these aliases. */
const GENERATED: Record<string, Table> = {
  ".nuxt": { "~/*": ["app/*", "*"], "@/*": ["app/*", "*"], "~~/*": ["*"], "@@/*": ["*"] },
  ".svelte-kit": { $lib: ["src/lib"], "$lib/*": ["src/lib/*"] },
};

/** Its folders start at the top of the tree. */
interface Options {
  paths?: { patterns: Table; folder: string };
  baseUrl?: string;
  outDir?: string;
  rootDir?: string;
}

export interface Tsconfigs {
  /** Those of the nearest configuration. */
  optionsFor(path: string): Options;
  /** The paths to try for what a file imports, in order. */
  candidates(written: string, from: string): string[];
}

async function parseJsonc(text: string): Promise<Table> {
  const errors: ParseError[] = [];
  const { parse } = await import("jsonc-parser");
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) throw new SyntaxError("Not JSON.");
  return table(value);
}

/** `inPackage` gives the paths that a name such as "@shop/config/base.json" may have in the tree. */
export async function readTsconfigs(
  tree: ProjectTree,
  inPackage: (written: string, from: string) => string[],
): Promise<Tsconfigs> {
  const fileAt = (written: string, from: string): string | undefined =>
    (written.startsWith(".") ? [posix.join(from, "..", written)] : inPackage(written, from))
      .flatMap((path) => [path, `${path}.json`, posix.join(path, "tsconfig.json")])
      .find((path) => path.endsWith(".json") && tree.has(path));
  const parentsOf = (config: Table): string[] => [config.extends].flat().flatMap((one) => string(one) ?? []);
  // A configuration may leave its files to others beside it.
  const partsOf = (config: Table): string[] =>
    items(config.references).flatMap((one) => /^\.\/.*\.json$/.exec(string(table(one).path) ?? "") ?? []);

  const configs = new Map<string, SettingsFile>();
  let unread = tree.paths.filter((path) => /(^|\/)[jt]sconfig\.json$/.test(path));
  for (let depth = 0; unread.length > 0 && depth <= MOST_PARENTS; depth++) {
    const read = [...(await tree.read(unread, parseJsonc))];
    for (const [path, file] of read) configs.set(path, file);
    unread = read
      .flatMap(([path, { content }]) =>
        [...parentsOf(content), ...partsOf(content)].flatMap((one) => fileAt(one, path) ?? []),
      )
      .filter((path) => !configs.has(path));
  }

  const known = new Map<string, Options>();
  function optionsOf(path: string): Options {
    if (known.has(path)) return known.get(path)!;
    const options: Options = {};
    known.set(path, options);
    const [config, folder] = [configs.get(path)?.rely() ?? {}, posix.dirname(path)];
    const inherit = (written: string): void => {
      const file = fileAt(written, path);
      const generated = Object.entries(GENERATED).find(([name]) => written.includes(`${name}/`));
      if (file) Object.assign(options, optionsOf(file));
      else if (generated) options.paths = { patterns: generated[1], folder };
    };
    parentsOf(config).forEach(inherit);
    const own = table(config.compilerOptions);
    if (own.paths !== undefined) options.paths = { patterns: table(own.paths), folder };
    for (const key of ["baseUrl", "outDir", "rootDir"] as const)
      if (typeof own[key] === "string") options[key] = inFolder(folder, own[key]);
    for (const part of partsOf(config)) if (!options.paths && !options.baseUrl) inherit(part);
    return options;
  }

  const configFor = (path: string): string => nearest(configs, path, "tsconfig.json", "jsconfig.json") ?? "";
  return {
    optionsFor: (path) => optionsOf(configFor(path)),
    candidates(written, from) {
      const config = configFor(from);
      const { paths, baseUrl } = optionsOf(config);
      const aliased = substitute(paths?.patterns ?? {}, written).map((to) =>
        inFolder(baseUrl ?? paths!.folder, to),
      );
      return (aliased.length > 0 || !baseUrl ? aliased : [posix.join(baseUrl, written)]).map((path) =>
        posix.normalize(path.replace(CONFIG_DIR, () => posix.dirname(config))),
      );
    },
  };
}

/** It stands for the folder of the configuration that inherits the option. */
const CONFIG_DIR = "${configDir}";
const inFolder = (folder: string, path: string): string =>
  path.startsWith(CONFIG_DIR) ? path : posix.join(folder, path);

/** An exact pattern wins, and then the one with the most text before its star. */
function substitute(patterns: Table, written: string): string[] {
  const targets = (pattern: string): string[] => items(patterns[pattern]).flatMap((to) => string(to) ?? []);
  if (Object.hasOwn(patterns, written)) return targets(written);
  const [best] = Object.keys(patterns)
    .map((pattern) => pattern.split("*") as [string, string?])
    .filter(([start, end]) => end !== undefined && written.startsWith(start) && written.endsWith(end))
    .sort(([one], [other]) => other.length - one.length);
  const star = best && written.slice(best[0].length, written.length - best[1]!.length);
  return best ? targets(best.join("*")).map((to) => to.replace("*", () => star!)) : [];
}
