import { hostsOf } from "./addresses.js";
import type { Reader } from "./package.js";
import { cut, jsonTable, string, type Table, table } from "../../values.js";

const SECTIONS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

/** What a manifest, or its copy in a lock file, asks for. */
export function requests(manifest: unknown): [name: string, wanted: unknown][] {
  return SECTIONS.flatMap((section) => Object.entries(table(table(manifest)[section])));
}

/** A broken manifest costs only the knowledge of what is direct. */
export function manifestBeside(text: string | undefined): Table {
  try {
    return jsonTable(text ?? "{}");
  } catch {
    return {};
  }
}

/** `@scope/name@rest` as its two parts. */
export const splitAtVersion = (text: string): [name: string, rest: string] => cut(text, "@", 1);

/** The package that is really installed for `"alias": "npm:name@1"`. */
export function throughAlias(name: string, wanted: string): [name: string, wanted: string] {
  if (!wanted.startsWith("npm:")) return [name, wanted];
  const [target, range] = splitAtVersion(wanted.slice("npm:".length));
  return range ? [target, range] : [name, target];
}

export const isLocal = (wanted: string): boolean => /^(workspace|link|portal):/.test(wanted);

export const readPackageJson: Reader = ({ text }) =>
  requests(jsonTable(text)).flatMap(([alias, wanted]) => {
    const [name, version] = throughAlias(alias, string(wanted) || "*");
    return isLocal(version) ? [] : { name, version, direct: true, hosts: hostsOf(version), checksums: [] };
  });
