import { cut, isTable, type Table } from "./values.js";

const QUOTED_KEY = /^("[^"]*"|'[^']*'):?(?: +(.*))?$/;

const newTable = (): Table => Object.create(null) as Table;
export const unquoted = (text: string): string => text.replace(/^["']|["']$/g, "");

/**
 * The nested maps of an indented lock file: the YAML that pnpm and Yarn write, or Yarn's classic `key value`.
 * Lists are left out. A YAML library would hold the event loop for seconds on a large file.
 */
export async function readOutline(text: string): Promise<Table> {
  const root = newTable();
  const open = [{ depth: -1, entries: root }];
  for (const [whole] of text.matchAll(/.+/g)) {
    // YAML writes a very long key as `? key`, and starts its value with a colon.
    const indented = whole.replace(/^( *)\? (.*)/, "$1$2:").replace(/^( *): /, "$1  ");
    const line = indented.trim();
    if (/^(?:<{7}|={7}|>{7})/.test(whole)) throw new SyntaxError("A conflict marker.");
    if (/^(?:$|#|- |---|[{}[\]],?$)/.test(line)) continue;
    const depth = indented.search(/\S/);
    while (open.at(-1)!.depth >= depth) open.pop();
    const { entries } = open.at(-1)!;
    const [key, value] = splitEntry(line);
    if (value !== "") entries[key] = value.startsWith("{") ? inlineTable(value) : scalar(value);
    else open.push({ depth, entries: isTable(entries[key]) ? entries[key] : (entries[key] = newTable()) });
  }
  return root;
}

function splitEntry(line: string): [key: string, value: string] {
  if (line.endsWith(":")) return [unquoted(line.slice(0, -1)), ""];
  const [key = "", value = ""] = QUOTED_KEY.exec(line)?.slice(1) ?? cut(line, " ");
  return [unquoted(key.replace(/:$/, "")), value.trim()];
}

/** Prettier spreads an inline map over lines, and leaves a comma on each. */
const scalar = (value: string): string => unquoted(value.replace(/,$/, ""));

function inlineTable(text: string): Table {
  const entries = text.slice(1, text.lastIndexOf("}")).split(", ");
  return Object.fromEntries(
    entries.map((entry) => splitEntry(entry.trim())).map(([key, value]) => [key, scalar(value)]),
  );
}
