import { hostsOf, withCommit } from "./addresses.js";
import type { Package, Reader } from "./package.js";
import { readTomlLock } from "./toml.js";
import { items, required, string, table } from "./values.js";

export const readCargo: Reader = async ({ text }) => {
  const { entries, rest } = await readTomlLock(text);
  // The project's own crates have no source. They name a dependency's version only if there are several.
  const own = [table(rest.root), ...entries.filter(({ source }) => source === undefined)];
  const asked = new Set(
    own.flatMap(({ dependencies }) =>
      items(dependencies).map((each) => required(each).split(" ", 2).join(" ")),
    ),
  );
  const packages: Package[] = [];
  for (const entry of entries) {
    const [name, version, source] = [required(entry.name), required(entry.version), string(entry.source)];
    if (source === undefined) continue;
    const digest = string(entry.checksum ?? table(rest.metadata)[`checksum ${name} ${version} (${source})`]);
    packages.push({
      name,
      version: withCommit(version, source),
      direct: asked.has(name) || asked.has(`${name} ${version}`),
      // A registry's index may be on a public git host, which must not vouch for every repository there.
      hosts: hostsOf(source).map((host) => (source.startsWith("registry+") ? `${host} (registry)` : host)),
      checksums: digest && digest !== "<none>" ? [{ algorithm: "sha256", digest }] : [],
    });
  }
  return packages;
};
