import { items, type Table, table } from "./values.js";

export async function parseToml(text: string): Promise<Table> {
  return (await import("smol-toml")).parse(text);
}

/** Parses one `[[package]]` at a time, so that the event loop gets its turns. `rest` has the other keys. */
export async function readTomlLock(text: string): Promise<{ entries: Table[]; rest: Table }> {
  const { parse } = await import("smol-toml");
  const entries: Table[] = [];
  let rest: Table = {};
  for (const piece of text.split(/\n(?=\[\[package\]\])/)) {
    const { package: found, ...others } = parse(piece);
    for (const entry of items(found)) entries.push(table(entry));
    if (Object.keys(others).length > 0) rest = { ...rest, ...others };
  }
  return { entries, rest };
}
