import { hostsOf, withCommit } from "./addresses.js";
import { fromHash } from "./checksums.js";
import type { Package, Reader } from "./package.js";
import { pythonName } from "./requirements.js";
import { parseToml, readTomlLock } from "./toml.js";
import { items, required, string, type Table, table } from "./values.js";

export const readPoetry: Reader = async ({ text, manifest }) => {
  const { entries, rest } = await readTomlLock(text);
  // A broken manifest costs only the knowledge of what is direct.
  const asked = new Set(namesIn(await parseToml(manifest ?? "").catch(() => ({}))).map(pythonName));
  // Before Poetry 1.3, the files were listed at the end.
  const filesAtEnd = new Map(
    Object.entries(table(table(rest.metadata).files)).map(([name, files]) => [pythonName(name), files]),
  );
  const packages: Package[] = [];
  for (const entry of entries) {
    const name = pythonName(required(entry.name));
    const source = table(entry.source);
    const commit = source.type === "git" ? string(source.resolved_reference ?? source.reference) : undefined;
    const files = items(entry.files ?? filesAtEnd.get(name)).map(table);
    packages.push({
      name,
      version: withCommit(required(entry.version), commit && `git#${commit}`),
      direct: asked.has(name),
      hosts: hostsOf(string(source.url)),
      checksums: files.flatMap(({ hash, file }) => fromHash(hash, string(file))),
    });
  }
  return packages;
};

function namesIn(pyproject: Table): string[] {
  const [poetry, project] = [table(table(pyproject.tool).poetry), table(pyproject.project)];
  const groups = Object.values(table(poetry.group)).map((group) => table(group).dependencies);
  const lists = [project["optional-dependencies"], pyproject["dependency-groups"]].flatMap((each) =>
    Object.values(table(each)),
  );
  return [
    ...[poetry.dependencies, poetry["dev-dependencies"], ...groups].flatMap((each) =>
      Object.keys(table(each)),
    ),
    ...[project.dependencies, ...lists]
      .flatMap(items)
      .flatMap((each) => string(each)?.match(/[\w.-]+/) ?? []),
  ];
}
