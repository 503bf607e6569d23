// A parsed file may hold anything, so its values are reached only through these.

export type Table = Record<string, unknown>;

export const isTable = (value: unknown): value is Table =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const table = (value: unknown): Table => (isTable(value) ? value : {});
export const items = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const string = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

export function required(value: unknown): string {
  if (typeof value !== "string" || value === "") throw new SyntaxError("A name or a version is missing.");
  return value;
}

export function jsonTable(text: string): Table {
  const value: unknown = JSON.parse(text);
  if (!isTable(value)) throw new SyntaxError("Not a JSON object.");
  return value;
}

export async function tomlTable(text: string): Promise<Table> {
  return (await import("smol-toml")).parse(text);
}

/** `[before, after]` the first `separator` at or past `from`. */
export function cut(text: string, separator: string, from = 0): [string, string] {
  const at = text.indexOf(separator, from);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + separator.length)];
}
