import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { PathConditionsMap } from "resolve-pkg-maps";
import { groupBy } from "../../../group-by.js";
import { items, jsonTable, string, type Table, table } from "../../../values.js";
import {
  foldersAround,
  importBehind,
  type Locate,
  nearest,
  type ProjectTree,
} from "../../names/project-rules.js";
import { moduleOf, modulesAmong } from "./imports.js";
import { readTsconfigs } from "./tsconfig.js";

const SECTIONS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
/** Each is tried by itself, as only some of them may lead to a file that is in the tree. */
const CONDITIONS = [
  ["source", "development", "import"],
  ["types", "import"],
  ["import", "node"],
  ["require"],
];
const BUILT = /^(dist|build|lib|out|esm?|cjs|types)(\/(esm?|cjs|types|dev|prod|src))*(?=\/|$)/;

const parseYaml = async (text: string): Promise<Table> =>
  table((await import("yaml")).parse(text, { logLevel: "error" }));

/** "@shop/ui/button" is "button" in "@shop/ui". */
function split(written: string): [name: string, subpath: string] {
  const name = /^(@[^/]*\/)?[^/]*/.exec(written)![0];
  return [name, written.slice(name.length + 1)];
}

/** Aliases, the packages of a workspace, and their `exports` and `imports`. */
export async function readProject(tree: ProjectTree): Promise<Locate> {
  const named = (name: string): string[] => tree.paths.filter((path) => posix.basename(path) === name);
  const [manifests, pnpm, { resolveExports, resolveImports }, { default: picomatch }] = await Promise.all([
    tree.read(named("package.json"), jsonTable),
    tree.read(named("pnpm-workspace.yaml"), parseYaml),
    import("resolve-pkg-maps"),
    import("picomatch"),
  ]);
  const manifestIn = (folder: string): Table =>
    manifests.get(posix.join(folder, "package.json"))?.rely() ?? {};

  const workspaces = new Map<string, Map<unknown, string[]>>();
  /** The folders of the workspace that starts in this one, by their packages' names. */
  function membersOf(root: string): Map<unknown, string[]> {
    if (workspaces.has(root)) return workspaces.get(root)!;
    const listed = pnpm.get(posix.join(root, "pnpm-workspace.yaml"))?.rely() ?? manifestIn(root).workspaces;
    const globs = items(table(listed).packages ?? listed).flatMap((glob) => string(glob) || []);
    const matcher = (excludes: boolean): ((folder: string) => boolean) =>
      picomatch(
        globs
          .filter((glob) => glob.startsWith("!") === excludes)
          .map((glob) => posix.join(root, glob.slice(Number(excludes)), "package.json")),
      );
    const [isListed, isExcluded] = [matcher(false), matcher(true)];
    const members = [...manifests.keys()].filter((path) => isListed(path) && !isExcluded(path));
    workspaces.set(
      root,
      groupBy(
        members.map((path) => posix.dirname(path)),
        (folder) => manifestIn(folder).name,
      ),
    );
    return workspaces.get(root)!;
  }

  function requestFor(name: string, from: string): { range: string; folder: string } | undefined {
    for (const folder of foldersAround(from))
      for (const section of SECTIONS) {
        const range = string(table(manifestIn(folder)[section])[name]);
        if (range !== undefined) return { range, folder };
      }
    return undefined;
  }

  /** The folder of a package, unless the file gets a published copy of it. */
  function folderOf(name: string, from: string): string | undefined {
    const own = posix.dirname(nearest(manifests, from, "package.json") ?? ".");
    if (manifestIn(own).name === name && manifestIn(own).exports) return own;
    const { range = "*", folder = "." } = requestFor(name, from) ?? {};
    const linked = /^(?:file:|link:|portal:|workspace:(?=\.))(.*)/.exec(range)?.[1];
    if (linked) return posix.join(folder, linked, ".");
    const member = foldersAround(from).flatMap((root) => membersOf(root).get(name) ?? [])[0];
    if (!member || /^(workspace:|\*?$)/.test(range)) return member;
    // pnpm links only what asks for it. The others link a package whose version fits.
    const version = string(manifestIn(member).version) ?? "";
    const fixed = /^\^(0\.)*\d+\.|^~\d+\.\d+\./.exec(range)?.[0].slice(1);
    const fits = range === version || (fixed !== undefined && version.startsWith(fixed));
    return fits && !nearest(pnpm, from, "pnpm-workspace.yaml") ? member : undefined;
  }

  const through = (resolve: typeof resolveImports, map: unknown, request: string): string[] =>
    CONDITIONS.flatMap((conditions) => {
      try {
        return resolve(map as PathConditionsMap, request, conditions);
      } catch {
        // The package does not offer that path.
        return [];
      }
    });

  /** As the package names them, from its own folder. */
  function entriesOf(folder: string, subpath: string): string[] {
    const { exports, source, types, module, main } = manifestIn(folder);
    if (exports) return through(resolveExports, exports, subpath);
    return subpath ? [subpath] : [source, types, module, main, "index"].flatMap((one) => string(one) ?? []);
  }

  const tsconfigs = await readTsconfigs(tree, (written, from) => {
    const [name, subpath] = split(written);
    // Only a package of the tree is worth the reading of the manifests around the file.
    const folder =
      [...manifests.values()].some(({ content }) => content.name === name) && folderOf(name, from);
    return folder ? [...entriesOf(folder, subpath), subpath].map((path) => posix.join(folder, path)) : [];
  });

  /** What a package is built into is not in the tree, so each path is followed by that of its source. */
  function withSources(folder: string, entries: string[]): string[] {
    const { outDir, rootDir } = tsconfigs.optionsFor(posix.join(folder, "package.json"));
    return entries.flatMap((entry) => {
      const [path, inside] = [posix.join(folder, entry), posix.normalize(entry)];
      const isOutput = outDir && rootDir && path.startsWith(posix.join(outDir, "/"));
      return [
        path,
        ...(isOutput ? [posix.join(rootDir, posix.relative(outDir, path))] : []),
        posix.join(folder, "src", inside.replace(BUILT, "")),
      ];
    });
  }

  function inPackages(written: string, from: string): string[] {
    if (written.startsWith("#")) {
      const folder = posix.dirname(nearest(manifests, from, "package.json") ?? ".");
      return through(resolveImports, manifestIn(folder).imports, written).flatMap((to) =>
        to.startsWith(".") ? withSources(folder, [to]) : to.startsWith("#") ? [] : inPackages(to, from),
      );
    }
    const [name, subpath] = split(written);
    const folder = folderOf(name, from);
    if (!folder) return [];
    const entries = entriesOf(folder, subpath);
    // A bundle is often named after its package.
    return withSources(folder, subpath || entries.length === 0 ? entries : [...entries, "src/index"]);
  }

  const modules = modulesAmong(tree.paths);
  const existing = (paths: string[]): string | undefined =>
    paths.map(moduleOf).find((module) => modules.has(module));
  function moduleFor(written: string, from: string): string | undefined {
    if (isBuiltin(written)) return `:${written}`;
    const found = existing(tsconfigs.candidates(written, from)) ?? existing(inPackages(written, from));
    if (found) return found;
    const [name] = split(written);
    const range = requestFor(name, from)?.range;
    const isInstalled = range !== undefined && !range.startsWith("workspace:") && range !== "*";
    return isInstalled && !folderOf(name, from) ? `:${written}` : undefined;
  }

  const known = new Map<string, string | undefined>();
  return (address, source) => {
    const module = address.startsWith(":") && importBehind(address, source)?.module;
    if (!module) return undefined;
    const key = `${posix.dirname(source.path)}\0${module}`;
    if (!known.has(key)) known.set(key, moduleFor(module.slice(1), source.path));
    return known.get(key) === undefined ? undefined : [known.get(key) + address.slice(module.length)];
  };
}
