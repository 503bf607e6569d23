import { cut, isTable, type Table } from "../../values.js";

const QUOTED_KEY = /^("[^"]*"|'[^']*'):?(?: +(.*))?$/;

const newTable = (): Table => Object.create(null) as Table;
export const unquoted = (text: string): string => text.replace(/^["']|["']$/g, "");

/**
 * The nested maps of an indented lock file: the YAML that pnpm and Yarn write, or Yarn's classic `key value`.
 * Lists are left out, and so is the section under `skippedHeading`. A YAML library takes seconds on a large file.
 */
export function readIndented(text: string, skippedHeading?: string): Table {
  if (/^(?:<{7}|={7}|>{7})/m.test(text)) throw new SyntaxError("A conflict marker.");
  const root = newTable();
  const open = [{ depth: -1, entries: root }];
  let skipping = false;
  for (const whole of text.match(/.+/g) ?? []) {
    if (whole[0] !== " ") skipping = whole === skippedHeading;
    if (skipping) continue;
    // YAML writes a very long key as `? key`, and starts its value with a colon.
    const indented = /^ *[?:] /.test(whole)
      ? whole.replace(/^( *)\? (.*)/, "$1$2:").replace(/^( *): /, "$1  ")
      : whole;
    const line = indented.trim();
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
