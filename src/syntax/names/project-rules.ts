import { posix } from "node:path";
import type { Table } from "../../values.js";
import type { Import } from "../language.js";
import type { Node } from "../node.js";
import type { Source } from "../source.js";
import { importsOf } from "./bindings.js";

export interface SettingsFile {
  /** Empty if the file cannot be read. */
  content: Table;
  /** The same, for an answer that depends on it. If it cannot be read, the report then says so. */
  rely(): Table;
}

/** One git tree, as a language's rules for projects see it. */
export interface ProjectTree {
  paths: string[];
  has(path: string): boolean;
  /** By path. `parse` throws on a text that it cannot read. */
  read(paths: string[], parse: (text: string) => Table | Promise<Table>): Promise<Map<string, SettingsFile>>;
}

/**
 * Where in the tree an address leads that a file has written: ":@/store/open" to "src/store/open". It gives the
 * address itself for a package that is known to be installed, and nothing if the settings do not say.
 */
export type Locate = (address: string, from: Source) => string[] | undefined;

/** A name that other modules can take from a file. */
export interface Export {
  name: string;
  node: Node;
  /** Only this module, and those inside it, can. */
  within?: string | undefined;
}

/** What a module gives to those that import it. */
export interface ExportRules {
  /** The address of a file's module. */
  moduleAt(path: string): string;
  /** Those whose loss is worth a search. */
  listed: (source: Source) => Export[];
  /** The names that a wildcard takes from it, if they are not those that are listed. */
  allIn?: (source: Source) => Pick<Export, "name" | "within">[];
  /** The imports by which it passes on all of another module's names. */
  wildcards(source: Source): Import[];
  /** It may give this name too, though it does not list it. */
  mayAlsoGive(source: Source, name: string): boolean;
  /** A file or a folder is a name in the module around it, with no word there. */
  hasSubmodules?: boolean;
  /** The export that is imported under any name. */
  unnamed?: string;
  /** A line of a patch that may export the names on it. */
  line: RegExp;
}

export const isWithin = (address: string, module: string): boolean =>
  address === module || address.startsWith(`${module}/`);

/** The folders around a file, the nearest first and "." last. */
export function foldersAround(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === path ? [] : [folder, ...foldersAround(folder)];
}

/** The nearest file with one of these names in the folders around a path. */
export const nearest = (
  files: { has(path: string): boolean },
  path: string,
  ...names: string[]
): string | undefined =>
  foldersAround(path)
    .flatMap((folder) => names.map((name) => posix.join(folder, name)))
    .find((one) => files.has(one));

/** The import that an address comes from, which tells where its module ends and its names begin. */
export function importBehind(address: string, source: Source): Import | undefined {
  let best: Import | undefined;
  for (const one of importsOf(source))
    if (isWithin(address, one.target) && one.target.length > (best?.target.length ?? -1)) best = one;
  return best ?? importsOf(source).find(({ module }) => module === address);
}
