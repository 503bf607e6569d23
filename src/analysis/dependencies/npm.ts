import { hostsOf, isPackedLocally, withCommit } from "./addresses.js";
import { fromIntegrity } from "./checksums.js";
import { manifestBeside, requests, throughAlias } from "./package-json.js";
import type { Package, Reader } from "./package.js";
import { isTable, jsonTable, string, type Table, table } from "../../values.js";

const INSTALLED = "node_modules/";

export const readNpm: Reader = ({ text, manifest }) => {
  const lock = jsonTable(text);
  if (isTable(lock.packages)) return readFolders(lock.packages, manifestBeside(manifest));
  if (Number(lock.lockfileVersion) > 1) throw new SyntaxError("No packages.");
  return readTree(lock, manifestBeside(manifest));
};

/** Lock file versions 2 and 3 list folders. Those outside node_modules are the project and its workspaces. */
function readFolders(folders: Table, manifest: Table): Package[] {
  const paths = Object.keys(folders);
  const direct = new Set<string>();
  for (const path of new Set(["", ...paths.filter((each) => !each.includes(INSTALLED))])) {
    const own = requests(folders[path]);
    for (const [name] of path === "" && own.length === 0 ? requests(manifest) : own) {
      direct.add(nearest(folders, path, name));
    }
  }
  return paths.flatMap((path) => {
    const entry = table(folders[path]);
    if (!path.includes(INSTALLED) || entry.link) return [];
    const name = string(entry.name) ?? path.slice(path.lastIndexOf(INSTALLED) + INSTALLED.length);
    return toPackage(name, entry, direct.has(path));
  });
}

/** Where Node finds `name` from a folder. */
function nearest(folders: Table, from: string, name: string): string {
  for (let end = from.length; end > 0; end = from.lastIndexOf("/", end - 1)) {
    const path = `${from.slice(0, end)}/${INSTALLED}${name}`;
    if (path in folders) return path;
  }
  return INSTALLED + name;
}

/** Version 1 nests its packages, and does not say which the project asked for. */
function readTree(lock: Table, manifest: Table): Package[] {
  const direct = new Set(requests(manifest).map(([name]) => name));
  const packages: Package[] = [];
  const parents = [lock];
  for (const parent of parents) {
    for (const [name, entry] of Object.entries(table(parent.dependencies))) {
      packages.push(toPackage(name, table(entry), parent === lock && direct.has(name)));
      parents.push(table(entry));
    }
  }
  return packages;
}

function toPackage(alias: string, entry: Table, direct: boolean): Package {
  const resolved = string(entry.resolved);
  const [name, version] = throughAlias(alias, string(entry.version) ?? resolved ?? "*");
  return {
    name,
    version: withCommit(version, resolved),
    direct,
    hosts: hostsOf(resolved, version),
    checksums: isPackedLocally(resolved ?? version) ? [] : fromIntegrity(entry.integrity),
  };
}
