import { posix } from "node:path";
import { cut, string, type Table, table, tomlTable } from "../../../values.js";
import { foldersAround, type Locate, nearest, type ProjectTree } from "../../names/project-rules.js";

const SECTIONS = ["dependencies", "dev-dependencies", "build-dependencies"];

export const moduleOf = (path: string): string => path.replace(/(\/(mod|lib|main))?\.rs$/, "");

const inCode = (name: string): string => name.replaceAll("-", "_");

/** A crate sees its own library, and those that it depends on by a path, under the names that it gives them. */
export async function readProject(tree: ProjectTree): Promise<Locate> {
  const files = await tree.read(
    tree.paths.filter((path) => posix.basename(path) === "Cargo.toml"),
    tomlTable,
  );
  const manifestIn = (folder: string): Table => files.get(posix.join(folder, "Cargo.toml"))?.rely() ?? {};
  const libraryIn = (folder: string): string =>
    moduleOf(posix.join(folder, string(table(manifestIn(folder).lib).path) ?? "src/lib.rs"));
  const libraryName = (folder: string): string | undefined =>
    string(table(manifestIn(folder).lib).name ?? table(manifestIn(folder).package).name);

  /** The address of each crate's top, by its name. Under "" is where a path starts that names no crate. */
  function cratesSeenFrom(folder: string): Map<string, string> {
    const manifest = manifestIn(folder);
    const root = foldersAround(posix.join(folder, "Cargo.toml")).find((one) => manifestIn(one).workspace);
    const { workspace, patch } = manifestIn(root ?? folder);
    const pathIn = (base: string, dependency: unknown): string | undefined => {
      const path = string(table(dependency).path);
      return path && posix.join(base, path);
    };
    const crates = new Map<string, string>();
    for (const part of [manifest, ...Object.values(table(manifest.target))])
      for (const [key, own] of SECTIONS.flatMap((section) => Object.entries(table(table(part)[section])))) {
        const isShared = table(own).workspace === true;
        const dependency = isShared ? table(table(workspace).dependencies)[key] : own;
        const renamed = string(table(dependency).package);
        const home =
          pathIn(isShared ? (root ?? folder) : folder, dependency) ??
          pathIn(root ?? folder, table(table(patch)["crates-io"])[renamed ?? key]);
        const name = inCode((home && !renamed && libraryName(home)) || key);
        crates.set(name, home ? libraryIn(home) : `:${name}`);
      }
    const name = libraryName(folder);
    if (name) crates.set(inCode(name), libraryIn(folder));
    // Before 2018, imports started at the crate's top.
    if ((table(manifest.package).edition ?? "2015") === "2015") crates.set("", libraryIn(folder));
    return crates;
  }

  const known = new Map<string, Map<string, string>>();
  return (address, { path }) => {
    if (!address.startsWith(":")) return undefined;
    const folder = posix.dirname(nearest(files, path, "Cargo.toml") ?? ".");
    if (!known.has(folder)) known.set(folder, cratesSeenFrom(folder));
    const [crates, [name]] = [known.get(folder)!, cut(address.slice(1), "/")];
    if (crates.has(name)) return [crates.get(name) + address.slice(name.length + 1)];
    return crates.has("") ? [address, `${crates.get("")}/${address.slice(1)}`] : undefined;
  };
}
