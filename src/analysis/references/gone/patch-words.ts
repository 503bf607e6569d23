import { blocksOf, type FilePatch, numberedLines } from "../../../git/patch.js";
import { memoize } from "../../../memoize.js";
import { type Kin, kinsOf } from "../../../syntax/languages/index.js";

// Tests of a patch's words, which spare the parsing of nearly all that a side has changed.

const WORD = /(?<!\w)[A-Za-z_]\w+/g;
const COMMENT_LINE = /^.\s*(\/\/|\/?\*\s|#\s)/;

export const wordsOn = (line: string): string[] => (COMMENT_LINE.test(line) ? [] : (line.match(WORD) ?? []));

/** By which a name such as `date-picker` is looked for. */
export const firstWordOf = (name: string): string => /[\w$]+/.exec(name)?.[0] ?? name;

/** Every word on the added lines, and the functions whose calls these may edit. */
export function wordsWrittenBy(files: FilePatch[]): { added: Set<string>; calledNearby: Set<string> } {
  const [added, calledNearby] = [new Set<string>(), new Set<string>()];
  for (const { lines } of files.flatMap(({ hunks }) => hunks)) {
    for (const line of lines) {
      if (line[0] === "+") for (const word of line.match(/[\w$]+/g) ?? []) added.add(word);
      // Only the arguments of a call that spans lines may be edited.
      if (line[0] === " ")
        for (const word of line.match(/(?<![\w$])[\w$]+(?=\()/g) ?? []) calledNearby.add(word);
    }
  }
  return { added, calledNearby };
}

/** The files to which a side adds each word. */
export const addedWords = memoize((files: FilePatch[]) =>
  memoize((kin: Kin): Map<string, Set<FilePatch>> => {
    const added = new Map<string, Set<FilePatch>>();
    for (const file of files.filter(({ path }) => kinsOf(path).includes(kin)))
      for (const { lines } of file.hunks)
        for (const line of lines)
          for (const word of line[0] === "+" ? wordsOn(line) : [])
            added.set(word, (added.get(word) ?? new Set<FilePatch>()).add(file));
    return added;
  }),
);

/** The wanted words that the patch takes out more often than it puts them in. */
export function lostWords({ hunks, deletions }: FilePatch, isWanted: (word: string) => boolean): string[] {
  const counts = new Map<string, number>();
  for (const { lines } of deletions ? hunks : [])
    for (const line of lines)
      for (const word of line[0] === " " ? [] : wordsOn(line))
        if (isWanted(word)) counts.set(word, (counts.get(word) ?? 0) + (line[0] === "-" ? 1 : -1));
  return [...counts].flatMap(([word, count]) => (count > 0 ? word : []));
}

/** The names of types in and around the hunks that add or remove a word, and in the file's name. */
export function typesNear({ path, hunks }: FilePatch, word: string): string[] {
  const near = hunks.filter(({ lines }) => lines.some((line) => line[0] !== " " && line.includes(word)));
  const heads = near.flatMap(({ section, lines }) => [section, ...lines]).join("\n");
  const declared = heads.matchAll(
    /\b(?:class|struct|enum|interface|trait|type|impl|record|object|func \(\w+) \*?([A-Za-z]\w+)/g,
  );
  return [/\w*(?=\.\w+$)/.exec(path)![0], ...[...declared].map(([, name]) => name!)];
}

/** The text of each line that the patch adds or removes, by its number. */
export const changedOn = (file: FilePatch, side: "old" | "new"): Map<number, string> =>
  new Map(
    file.hunks.flatMap((hunk) =>
      blocksOf(hunk).flatMap((block) =>
        numberedLines(block, side).map(({ line, index }) => [line, hunk.lines[index]!.slice(1)] as const),
      ),
    ),
  );
