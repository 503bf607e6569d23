import { hostsOf, withCommit } from "./addresses.js";
import { fromHash } from "./checksums.js";
import type { Reader } from "./package.js";
import { pythonName } from "./requirements.js";
import { items, required, string, type Table, table, tomlTable } from "../../values.js";

export const readPoetry: Reader = async ({ text, manifest }) => {
  const lock = await tomlTable(text);
  const entries = items(lock.package).map(table);
  // A broken manifest costs only the knowledge of what is direct.
  const asked = new Set(namesIn(await tomlTable(manifest ?? "").catch(() => ({}))).map(pythonName));
  // Before Poetry 1.3, the files were listed at the end.
  const filesAtEnd = new Map(
    Object.entries(table(table(lock.metadata).files)).map(([name, files]) => [pythonName(name), files]),
  );
  return entries.map((entry) => {
    const name = pythonName(required(entry.name));
    const source = table(entry.source);
    const commit = source.type === "git" ? string(source.resolved_reference ?? source.reference) : undefined;
    const files = items(entry.files ?? filesAtEnd.get(name)).map(table);
    return {
      name,
      version: withCommit(required(entry.version), commit && `git#${commit}`),
      direct: asked.has(name),
      hosts: hostsOf(string(source.url)),
      checksums:
        source.type === "file" ? [] : files.flatMap(({ hash, file }) => fromHash(hash, string(file))),
    };
  });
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
