import { hostsOf, isPackedLocally, withCommit } from "./addresses.js";
import { fromIntegrity } from "./checksums.js";
import { readIndented } from "./indented.js";
import { requests, splitAtVersion } from "./package-json.js";
import type { Reader } from "./package.js";
import { cut, required, string, table } from "../../values.js";

export const readPnpm: Reader = ({ text }) => {
  // Half of the file says what each package needs in turn, which is not asked here.
  const lock = readIndented(text, "snapshots:");
  const usesSlashes = parseFloat(required(lock.lockfileVersion)) < 6;
  /** `name@version`, from `/name/1.0.0_peer` in version 5, `/name@1.0.0(peer)` in 6, or `name@1.0.0` in 9. */
  const idOf = (key: string): string => {
    const [bare] = cut(key.replace(/^\//, ""), "(");
    return usesSlashes ? bare.replace(/^((?:@[^/]+\/)?[^/]+)\/(\d[^_/]*)(?:_.*)?$/, "$1@$2") : bare;
  };

  const direct = new Set<string>();
  for (const importer of [lock, ...Object.values(table(lock.importers))]) {
    for (const [name, wanted] of requests(importer)) {
      const version = string(wanted) ?? string(table(wanted).version) ?? "";
      // For an alias or an address, the version is the package's whole key.
      direct.add(idOf(version)).add(idOf(`${name}${usesSlashes ? "/" : "@"}${version}`));
    }
  }

  return Object.entries(table(lock.packages)).map(([key, value]) => {
    const entry = table(value);
    const resolution = table(entry.resolution);
    const id = idOf(key);
    // Before version 9, the key of a folder is only its path, and it has no version.
    const [name, version] = id.startsWith("file:") ? [id, id] : splitAtVersion(id);
    const tarball = string(resolution.tarball);
    const commit = string(resolution.commit) ?? /\/([0-9a-f]{40})$/.exec(tarball ?? "")?.[1];
    return {
      name: string(entry.name) ?? name,
      version: withCommit(required(string(entry.version) ?? version), commit && `git#${commit}`),
      direct: direct.has(id),
      hosts: hostsOf(tarball, string(resolution.repo), string(resolution.registry)),
      checksums: isPackedLocally(tarball) ? [] : fromIntegrity(resolution.integrity),
    };
  });
};
