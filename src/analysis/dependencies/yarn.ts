import { hostsOf, isPackedLocally, withCommit } from "./addresses.js";
import { fromIntegrity } from "./checksums.js";
import { readIndented, unquoted } from "./indented.js";
import { isLocal, manifestBeside, requests, splitAtVersion, throughAlias } from "./package-json.js";
import type { Checksum, Package, Reader } from "./package.js";
import { cut, required, string, type Table, table } from "../../values.js";

/** Berry writes `name@npm:^1` where a manifest, and classic Yarn, have `name@^1`. */
const plain = (descriptor: string): string => descriptor.replace("@npm:", "@");
const descriptorsOf = (manifest: unknown): string[] =>
  requests(manifest).map(([name, range]) => plain(`${name}@${string(range)}`));

export const readYarn: Reader = ({ text, manifest }) => {
  const { __metadata: berry, ...entries } = readIndented(text);
  const project = manifestBeside(manifest);
  const asked = new Set(descriptorsOf(project));
  const askedByOthers = new Set<string>();
  const found: [Package, descriptors: string[]][] = [];
  for (const [key, value] of Object.entries(entries)) {
    const entry = table(value);
    const descriptors = key.split(", ").map(unquoted);
    const [alias, range] = splitAtVersion(string(entry.resolution) ?? descriptors[0]!);
    for (const each of descriptorsOf(entry))
      (range.startsWith("workspace:") ? asked : askedByOthers).add(each);
    // A patched package is also listed without its patch.
    if (isLocal(range) || range.startsWith("patch:")) continue;
    const address = berry ? berryAddress(range) : string(entry.resolved);
    const checksums = berry ? berryChecksums(entry, table(berry)) : classicChecksums(entry);
    const copy = {
      name: throughAlias(alias, cut(range, "::")[0])[0],
      version: withCommit(required(entry.version), address),
      direct: false,
      hosts: hostsOf(address),
      checksums: isPackedLocally(address) || range.startsWith("file:") ? [] : checksums,
    };
    found.push([copy, descriptors.map(plain)]);
  }

  // `resolutions`, a patch or a catalog changes the range, and then only the name is left to go by.
  const listed = new Set(found.flatMap(([, descriptors]) => descriptors));
  const overridden = new Set(
    [...asked].filter((each) => !listed.has(each) && !isLocal(splitAtVersion(each)[1])).map(nameOf),
  );
  // Classic Yarn does not record workspaces, but what no package asks for must be theirs.
  const hidesWorkspaces = !berry && project.workspaces !== undefined;
  const isDirect = (each: string): boolean =>
    asked.has(each) || overridden.has(nameOf(each)) || (hidesWorkspaces && !askedByOthers.has(each));
  return found.map(([copy, descriptors]) => ({ ...copy, direct: descriptors.some(isDirect) }));
};

const nameOf = (descriptor: string): string => splitAtVersion(descriptor)[0];

const berryAddress = (range: string): string =>
  new URLSearchParams(cut(range, "::")[1]).get("__archiveUrl") ?? range;

/** Berry hashes its own archive of the package, whose form the cache key names. */
function berryChecksums({ checksum }: Table, { cacheKey }: Table): Checksum[] {
  if (typeof checksum !== "string") return [];
  const [key, digest] = checksum.includes("/") ? cut(checksum, "/") : [string(cacheKey), checksum];
  return [{ algorithm: `berry ${key}`, digest }];
}

function classicChecksums({ integrity, resolved }: Table): Checksum[] {
  const digest = /\.tgz#([0-9a-f]{40})$/.exec(string(resolved) ?? "")?.[1];
  return [...fromIntegrity(integrity), ...(digest ? [{ algorithm: "sha1 in the address", digest }] : [])];
}
