import { linesWithWords } from "../../git/grep.js";
import type { Place } from "../../phrase.js";
import { type Comparison, shared } from "../comparison.js";
import { surveyHead } from "./faults.js";
import type { Hazard } from "./hazards.js";
import { addedLineOf, headSide } from "./side.js";
import { isDistinctive } from "./subject.js";

const DOCS = ["md", "markdown", "mdx", "rst", "adoc", "txt"];
/** These tell what once was. */
const RECORD =
  /change|history|news|rel(ease)?[-_ ]?notes?|releases?\b|migrat|upgrad|whats[-_]?new|\b(adr|rfcs?|blog)\b/i;

export interface Mention {
  hazard: Hazard;
  places: Place[];
}

/** Docs and comments that still name something that no code has any more. */
export const findMentions = shared(async (comparison: Comparison): Promise<Mention[]> => {
  const [{ hazards, snapshot }, head] = await Promise.all([surveyHead(comparison), headSide(comparison)]);
  const gone = hazards.filter(
    ({ isGone, reachesFar, word, family }) =>
      isGone && reachesFar && isDistinctive(word) && snapshot.occurrences(word, family).length === 0,
  );
  const byWord = new Map(snapshot.isWhole ? gone.map((hazard) => [hazard.word, hazard]) : []);
  const inDocs = await linesWithWords(comparison.sandbox, {
    tree: comparison.head.oid,
    words: [...byWord.keys()],
    extensions: DOCS,
  });
  return [...byWord].flatMap(([word, hazard]) => {
    const pattern = new RegExp(`(?<![\\w$])${word.replaceAll("$", "\\$")}(?![\\w$])`, "g");
    const inCode = snapshot.sources.flatMap((source) =>
      [...source.text.matchAll(pattern)].map(({ index }) => {
        const line = source.lineOf(index);
        const node = source.tree.nodeAt(index);
        return {
          path: source.path,
          line,
          text: source.line(line),
          isComment: node.isComment || node.parent?.isComment,
        };
      }),
    );
    // In a string it may be a setting or a key that is still in use.
    if (inCode.some(({ isComment }) => !isComment)) return [];
    const places = [...inDocs.filter(({ text }) => text.search(pattern) >= 0), ...inCode]
      .filter(({ path, text }) => !RECORD.test(path) && !addedLineOf(head, [path], text))
      .map(({ path, line }): Place => ({ path, side: "new", line }));
    return places.length > 0 ? { hazard, places } : [];
  });
});
