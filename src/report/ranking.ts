import { isRegularFile } from "../git/patch.js";
import { allHunks, type ChangedFile, type FileHunk, type Hunk, type Note } from "./model.js";
import type { Settings } from "../settings/settings.js";
import { fileToRead, hunkToRead } from "./tally.js";

const SUPPORTING =
  /(^|\/)(tests?|t|specs?|__tests__|testdata|fixtures|docs?|Documentation|examples?)\/|[._-](test|spec)\.\w+$|\.(md|rst|txt|adoc|po)$/;

const has = ({ notes }: Hunk, weight: Note["weight"]): boolean =>
  notes.some((note) => note.weight === weight);

function sortedBy<Item>(items: Item[], keysOf: (item: Item) => number[]): Item[] {
  return items
    .map((item) => ({ item, keys: keysOf(item) }))
    .sort((one, other) => {
      const at = one.keys.findIndex((key, index) => key !== other.keys[index]);
      return at < 0 ? 0 : one.keys[at]! - other.keys[at]!;
    })
    .map(({ item }) => item);
}

/** Source with the most to read, then tests and docs, then files with nothing to read, then generated ones. */
export function readingOrder(files: ChangedFile[]): ChangedFile[] {
  return sortedBy(files, (file) => {
    const toRead = fileToRead(file);
    const tier = file.generated ? 3 : toRead === 0 ? 2 : SUPPORTING.test(file.path) ? 1 : 0;
    return [
      tier,
      Number(file.status === "D"),
      -toRead,
      -Number(file.hunks.some((hunk) => has(hunk, "trouble"))),
    ];
  });
}

/** The hunks that deserve a comment, the most telling first: trouble, then what saves reading, then the rest. */
export function rankHunks(files: ChangedFile[], inline: Settings["inline"]): FileHunk[] {
  const group = (hunk: Hunk): number => (has(hunk, "trouble") ? 0 : has(hunk, "shortcut") ? 1 : 2);
  const deserving = allHunks(
    files.filter((file) => inline !== "off" && !file.generated && isRegularFile(file)),
  ).filter(
    ({ file, hunk }) =>
      group(hunk) < 2 ||
      (inline === "all" && file.status !== "A" && file.status !== "D" && hunkToRead(hunk) > 0),
  );
  return sortedBy(deserving, ({ file, hunk }) => {
    const toRead = hunkToRead(hunk);
    if (group(hunk) === 1) return [1, 0, toRead - hunk.additions - hunk.deletions];
    // Blame has the most to tell where lines are replaced.
    return [group(hunk), 2 * Number(SUPPORTING.test(file.path)) + Number(hunk.deletions === 0), -toRead];
  });
}
