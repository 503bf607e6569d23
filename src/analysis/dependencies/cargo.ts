import { hostsOf, withCommit } from "./addresses.js";
import type { Reader } from "./package.js";
import { items, required, string, table, tomlTable } from "../../values.js";

export const readCargo: Reader = async ({ text }) => {
  const lock = await tomlTable(text);
  const entries = items(lock.package).map(table);
  // The project's own crates have no source. They name a dependency's version only if there are several.
  const own = [table(lock.root), ...entries.filter(({ source }) => source === undefined)];
  const asked = new Set(
    own.flatMap(({ dependencies }) =>
      items(dependencies).map((each) => required(each).split(" ", 2).join(" ")),
    ),
  );
  return entries.flatMap((entry) => {
    const [name, version, source] = [required(entry.name), required(entry.version), string(entry.source)];
    if (source === undefined) return [];
    const digest = string(entry.checksum ?? table(lock.metadata)[`checksum ${name} ${version} (${source})`]);
    return {
      name,
      version: withCommit(version, source),
      direct: asked.has(name) || asked.has(`${name} ${version}`),
      // A registry's index may be on a public git host, which must not vouch for every repository there.
      hosts: hostsOf(source).map((host) => (source.startsWith("registry+") ? `${host} (registry)` : host)),
      checksums: digest && digest !== "<none>" ? [{ algorithm: "sha256", digest }] : [],
    };
  });
};
