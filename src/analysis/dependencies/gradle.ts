import { declared, MANAGED, type Package, type Reader } from "./package.js";
import { required, string, table, tomlTable } from "../../values.js";

export const readGradleCatalog: Reader = async ({ text }) => {
  const { versions, libraries, plugins } = await tomlTable(text);
  const versionOf = (wanted: unknown): string => {
    const ref = string(table(wanted).ref);
    const version = ref === undefined ? wanted : table(versions)[ref];
    const rich = table(version);
    return string(version) ?? string(rich.prefer ?? rich.strictly ?? rich.require) ?? MANAGED;
  };
  /** An entry is a table, or text: `group:name:version` for a library, and `id:version` for a plugin. */
  const read = (entry: unknown, partsOfName: number): Package => {
    if (typeof entry === "string") {
      const parts = entry.split(":");
      return declared(required(parts.slice(0, partsOfName).join(":")), parts[partsOfName] || MANAGED);
    }
    const { id, module, group, name, version } = table(entry);
    return declared(string(id ?? module) ?? `${required(group)}:${required(name)}`, versionOf(version));
  };
  return [
    ...Object.values(table(libraries)).map((entry) => read(entry, 2)),
    ...Object.values(table(plugins)).map((entry) => read(entry, 1)),
  ];
};
