import type { ChangedFile } from "./model.js";
import { isTranslation, roleOf } from "./roles.js";
import { fileToRead } from "./tally.js";

/** By the first key in which two items differ, the lower first. */
export function sortedBy<Item>(items: Item[], keysOf: (item: Item) => number[]): Item[] {
  return items
    .map((item) => ({ item, keys: keysOf(item) }))
    .sort((one, other) => {
      const at = one.keys.findIndex((key, index) => key !== other.keys[index]);
      return at < 0 ? 0 : one.keys[at]! - other.keys[at]!;
    })
    .map(({ item }) => item);
}

/** Source with findings or with the most to read, then tests and docs, then files with nothing to read, then generated ones. */
export function readingOrder(files: ChangedFile[]): ChangedFile[] {
  return sortedBy(files, (file) => {
    const toRead = fileToRead(file);
    const tier = file.generated
      ? 3
      : toRead === 0
        ? 2
        : roleOf(file.path) === "source" && !isTranslation(file.path)
          ? 0
          : 1;
    const hasFinding = file.hunks.some(({ notes }) => notes.some(({ weight }) => weight === "finding"));
    return [tier, Number(file.status === "D"), -Number(hasFinding), -toRead];
  });
}
