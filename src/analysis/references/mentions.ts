import { groupBy } from "../../group-by.js";
import type { Place } from "../../phrase.js";
import { findLines } from "../change/search.js";
import { type Comparison, shared } from "../comparison.js";
import type { BreakingChange } from "./breaking-change.js";
import { surveyHead } from "./broken-uses.js";
import { addedLineOf, headSide } from "./side.js";
import { isDistinctive } from "./subject.js";

const DOCS = /\.(md|markdown|mdx|rst|adoc|txt)$/;
/** These tell what once was. */
const RECORD =
  /change|history|news|rel(ease)?[-_ ]?notes?|releases?\b|migrat|upgrad|whats[-_]?new|\b(adr|rfcs?|blog)\b/i;

export interface Mention {
  cause: BreakingChange;
  places: Place[];
}

/** Docs and comments that still name something that no code has any more. */
export const findMentions = shared(async (comparison: Comparison): Promise<Mention[]> => {
  const [{ changes, files }, head] = await Promise.all([surveyHead(comparison), headSide(comparison)]);
  const gone = changes.filter(
    (one) => one.isGone && isDistinctive(one.word) && files.occurrences(one).length === 0,
  );
  const byWord = new Map(files.isWhole ? gone.map((cause) => [cause.word, cause]) : []);
  const lines = await findLines(comparison, {
    tree: comparison.head.oid,
    words: [...byWord.keys()],
    within: (path) => DOCS.test(path),
  });
  const inDocs = groupBy(
    lines.flatMap((line) => (line.text.match(/[\w$]+/g) ?? []).map((word) => ({ word, line }))),
    ({ word }) => word,
  );
  return [...byWord].flatMap(([word, cause]) => {
    const inCode = files.sources.flatMap((source) =>
      source.offsetsOf(word).map((offset) => {
        const [line, { isComment, parent }] = [source.lineOf(offset), source.tree.nodeAt(offset)];
        return {
          path: source.path,
          line,
          text: source.line(line),
          isComment: isComment || parent?.isComment,
        };
      }),
    );
    // In a string it may be a setting or a key that is still in use.
    if (inCode.some(({ isComment }) => !isComment)) return [];
    const places = [...new Set(inDocs.get(word)?.map(({ line }) => line)), ...inCode]
      .filter(({ path, text }) => !RECORD.test(path) && !addedLineOf(head, path, text))
      .map(({ path, line }): Place => ({ path, side: "new", line }));
    return places.length > 0 ? { cause, places } : [];
  });
});
