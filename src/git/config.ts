import type { ConfigEntry } from "./environment.js";

/** Reads what `git config -z` lists. A key with no value is true. */
export function parseConfig(listing: string): ConfigEntry[] {
  return listing
    .split("\0")
    .filter(Boolean)
    .map((entry) => {
      const [key = "", ...value] = entry.split("\n");
      return [key, value.length > 0 ? value.join("\n") : "true"];
    });
}
