import { createHash } from "node:crypto";
import type { FlatTree, ParseRequest, ParseResult } from "./flat-tree.js";
import { parse } from "./client.js";

const MOST_BYTES = 64 * 2 ** 20;
const KEPT_MS = 60 * 60_000;

/** The least recently used first. */
const trees = new Map<string, FlatTree>();
let bytes = 0;
let expiry: NodeJS.Timeout | undefined;

/** A server sees most of a pull request's files again with each push, and with each push to its base. */
export async function parseOnce(
  grammar: string,
  text: string,
  cuts: ParseRequest["cuts"],
): Promise<ParseResult> {
  const key = createHash("sha256").update(`${grammar} ${cuts.join()}\0`).update(text).digest("base64");
  const result = trees.get(key) ?? (await parse(grammar, text, cuts));
  if (typeof result === "string") return result;
  forget(key);
  trees.set(key, result);
  bytes += result.cells.byteLength;
  for (const oldest of trees.keys()) {
    if (bytes <= MOST_BYTES) break;
    forget(oldest);
  }
  expiry ??= setTimeout(() => [...trees.keys()].forEach(forget), KEPT_MS).unref();
  expiry.refresh();
  return result;
}

function forget(key: string): void {
  bytes -= trees.get(key)?.cells.byteLength ?? 0;
  trees.delete(key);
}
