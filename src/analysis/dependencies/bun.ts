import type { ParseError } from "jsonc-parser";
import { hostsOf, isPackedLocally } from "./addresses.js";
import { fromIntegrity } from "./checksums.js";
import { isLocal, requests, splitAtVersion } from "./package-json.js";
import type { Reader } from "./package.js";
import { isTable, items, required, string, table } from "../../values.js";

export const readBun: Reader = async ({ text }) => {
  const { parse } = await import("jsonc-parser");
  const errors: ParseError[] = [];
  const lock = table(parse(text, errors, { allowTrailingComma: true }));
  if (errors.length > 0 || !isTable(lock.workspaces)) throw new SyntaxError("Not a lock file of Bun's.");
  const entries = table(lock.packages);

  const direct = new Set<string>();
  for (const [folder, workspace] of Object.entries(lock.workspaces)) {
    for (const [name] of requests(workspace)) {
      // A copy that only one workspace uses is listed under that workspace's name.
      const own = `${string(table(workspace).name)}/${name}`;
      direct.add(folder !== "" && own in entries ? own : name);
    }
  }

  return Object.entries(entries).flatMap(([key, entry]) => {
    // Only a registry's package has an address in second place. A git package has a tag before its checksum.
    const [id, registry, ...rest] = items(entry);
    const [name, version] = splitAtVersion(required(id));
    if (isLocal(version) || version === "root:") return [];
    return {
      name,
      version: required(version),
      direct: direct.has(key),
      hosts: hostsOf(string(registry), version),
      checksums:
        isPackedLocally(version) || /^\.{0,2}\//.test(version)
          ? []
          : fromIntegrity(rest.findLast((item) => /^sha\d+-[\w+/=]+$/.test(string(item) ?? ""))),
    };
  });
};
