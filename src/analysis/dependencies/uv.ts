import { hostsOf, withCommit } from "./addresses.js";
import { fromHash } from "./checksums.js";
import type { Reader } from "./package.js";
import { cut, items, required, string, type Table, table, tomlTable } from "../../values.js";

export const readUv: Reader = async ({ text }) => {
  const lock = await tomlTable(text);
  const entries = items(lock.package).map(table);
  if (lock.version === undefined || lock.distribution) throw new SyntaxError("Not a known form of uv.lock.");
  const isOwn = ({ source }: Table): boolean => "editable" in table(source) || "virtual" in table(source);
  // A request has a version only if the lock has several.
  const asked = new Set(
    [table(lock.manifest), ...entries.filter(isOwn)]
      .flatMap(requestsOf)
      .map(({ name, version }) => `${string(name)} ${string(version) ?? ""}`),
  );
  return entries.flatMap((entry) => {
    if (isOwn(entry)) return [];
    const [name, version] = [required(entry.name), string(entry.version) ?? "*"];
    const { registry, git, url, path } = table(entry.source);
    const files = [entry.sdist, ...items(entry.wheels)].map(table);
    return {
      name,
      version: withCommit(version, git ? `git+${required(git)}` : ""),
      direct: asked.has(`${name} `) || asked.has(`${name} ${version}`),
      hosts: hostsOf(...[registry, git, url, ...files.map((file) => file.url)].map(string)),
      checksums: path ? [] : files.flatMap((file) => fromHash(file.hash, fileName(file))),
    };
  });
};

function requestsOf(project: Table): Table[] {
  const groups = ["optional-dependencies", "dev-dependencies", "dependency-groups"].flatMap((key) =>
    Object.values(table(project[key])),
  );
  return [project.dependencies, project.requirements, ...groups].flatMap(items).map(table);
}

const fileName = ({ url, path, filename }: Table): string | undefined =>
  cut(string(url ?? path ?? filename) ?? "", "?")[0]
    .split("/")
    .at(-1);
