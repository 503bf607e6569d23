import { firstIndex } from "../../first-index.js";
import { LIMITS } from "../../limits.js";
import { list, type Phrase } from "../../phrase.js";
import { isMarkup } from "../../syntax/components.js";
import { languageOf } from "../../syntax/languages/index.js";
import type { Import } from "../../syntax/language.js";
import { importsOf, isName } from "../../syntax/names/bindings.js";
import type { Node } from "../../syntax/node.js";
import { anyOf, type Source } from "../../syntax/source.js";
import { isProse } from "../../syntax/tokens/comments.js";
import { readerOf } from "../change/reader.js";
import { readLikelyFiles } from "../change/search.js";
import { parseChange } from "../change/versions.js";
import type { Comparison } from "../comparison.js";

// That the resolver sees no use of a name does not show that there is none. Plain text sees every file.

/** A word where it is written in the head, other than in prose. */
export interface Mention {
  path: string;
  line: number;
  /** The rest of its line. */
  before: string;
  after: string;
  /** If its file is parsed. */
  source?: Source;
  node?: Node;
  /** It is a name in parsed code, and not in a string, a macro's body or a file with no tree. */
  isName: boolean;
  /** The import in whose path it stands. */
  imported?: Import | undefined;
}

export interface Question {
  word: string;
  /** Only files that also hold one of these count. */
  beside?: string[];
  /** Only in files with no grammar. */
  outsideCode?: boolean;
  /** Only in what a macro stands for. Most files then need no parsing. */
  inMacro?: boolean;
}

/** Undefined if a file could not be searched. */
export type Mentions = (question: Question) => Mention[] | undefined;

/** Prose, pictures and lock files run nothing. */
const INERT =
  /\.(md|markdown|rst|adoc|pot?|[1-9]|svg|map|lock|sum|patch|diff)$|-lock\.\w+$|(^|\/)(docs?|Documentation)\/.*\.txt$|(^|\/)(LICEN[CS]E|NOTICE|AUTHORS|README|NEWS|CHANGE(S|LOG))(\.txt)?$/;
/** In a file with no grammar. */
const COMMENT_LINE = /^\s*(#|\/\/|\*|--) /;
/** A template, a query or a script inside a string. */
const CODE_IN_STRING = /[{}<>=$@]|\b(import|select|from|where|join|call|new)\b/i;
const MACRO = /^[ \t]*#[ \t]*define\b(?:\\\r?\n|.)*/gm;
/** In characters on each side. A minified file is one line. */
const LONGEST_CONTEXT = 200;
/** More places would not fit on a line. */
const MOST_LISTED = 3;

/** Searches the head once for all the questions. */
export async function findMentions(comparison: Comparison, questions: Question[]): Promise<Mentions> {
  if (questions.length === 0) return () => undefined;
  const asksOfCode = questions.some(({ outsideCode }) => !outsideCode);
  const { texts, isWhole } = await readLikelyFiles(comparison, {
    tree: comparison.head.oid,
    words: questions.map(({ word }) => word),
    within: (path) => !INERT.test(path) && (asksOfCode || !languageOf(path)),
  });
  const patterns = questions.map((question) => ({
    question,
    all: [[question.word], ...(question.beside ? [question.beside] : [])].map(anyOf),
  }));
  const files: { path: string; oid: string; text: string; asked: Question[] }[] = [];
  for await (const file of texts) {
    const isCode = languageOf(file.path) !== undefined;
    let macros: string | undefined;
    const textFor = ({ inMacro }: Question): string =>
      inMacro ? (macros ??= file.text.match(MACRO)?.join("\n") ?? "") : file.text;
    const asked = patterns.flatMap(({ question, all }) =>
      !(isCode && question.outsideCode) &&
      file.text.includes(question.word) &&
      all.every((one) => one.test(textFor(question)))
        ? question
        : [],
    );
    if (asked.length > 0) files.push({ ...file, asked });
  }

  const { current } = await parseChange(comparison);
  const unchanged = files.filter(({ path }) => languageOf(path) && !current.has(path));
  // A file past the limit is taken as plain text, in which every mention counts.
  const blobs = unchanged.slice(0, LIMITS.searchedFiles).map(({ path, oid }) => ({ path, oid }));
  const parsed = await Promise.all(readerOf(comparison).load(blobs));
  const sources = new Map(parsed.flatMap((source) => (source ? [[source.path, source] as const] : [])));
  return (question) =>
    isWhole
      ? files.flatMap(({ path, text, asked }) => {
          if (!asked.includes(question)) return [];
          const source = current.get(path)?.source ?? sources.get(path);
          return source ? mentionsIn(source, question.word) : mentionsInText(path, text, question.word);
        })
      : undefined;
}

function contextOf(line: string, column: number, word: string): Pick<Mention, "before" | "after"> {
  const end = column + word.length;
  return {
    before: line.slice(Math.max(column - LONGEST_CONTEXT, 0), column),
    after: line.slice(end, end + LONGEST_CONTEXT).trimEnd(),
  };
}

function mentionsInText(path: string, text: string, word: string): Mention[] {
  // Unlike in code, `$total` and a notebook's `\ntotal` name `total`.
  const pattern = new RegExp(`(?<=^|\\W|\\\\[nt])${word.replace(/\W/g, "\\$&")}(?!\\w)`, "g");
  return text.split("\n").flatMap((written, at) =>
    !written.includes(word) || COMMENT_LINE.test(written)
      ? []
      : [...written.matchAll(pattern)].map(({ index }) => ({
          path,
          line: at + 1,
          isName: false,
          ...contextOf(written, index, word),
        })),
  );
}

export function mentionsIn(source: Source, word: string, within = source.root): Mention[] {
  const all = source.offsetsOf(word);
  const from = (start: number): number => firstIndex(all, (offset) => offset >= start);
  const offsets = all.slice(from(within.start), from(within.end));
  if (within === source.root) source.bodiesWith(word);
  return offsets.flatMap((offset) => {
    const [node, line] = [source.tree.nodeAt(offset), source.lineOf(offset)];
    const context = contextOf(source.line(line), offset - source.offsetOf(line), word);
    if (isMarkup(node)) return { path: source.path, line, isName: false, ...context };
    const mention = {
      path: source.path,
      line,
      source,
      node,
      isName: isName(node) || (node.text === word && !/string|comment|text|preproc/.test(node.type)),
      imported: importsOf(source).find(({ path }) => path.start <= offset && offset < path.end),
      ...context,
    };
    return !mention.isName && !mention.imported && standsInProse(mention, source, node) ? [] : mention;
  });
}

/** Where a component writes a name in its markup, in any spelling, or in a script as Svelte's `$name`. */
export function mentionsInComponent(source: Source, name: string): Mention[] {
  const { path, text, tree, language } = source;
  return [...(language.component ? text.matchAll(language.component.spellingsOf(name)) : [])]
    .filter(({ index }) => text[index - 1] === "$" || isMarkup(tree.nodeAt(index)))
    .map(({ 0: word, index }) => {
      const line = source.lineOf(index);
      return {
        path,
        line,
        isName: false,
        ...contextOf(source.line(line), index - source.offsetOf(line), word),
      };
    });
}

function standsInProse({ before, after }: Mention, { language }: Source, node: Node): boolean {
  const comment = node.isComment ? node : node.around(({ isComment }) => isComment);
  if (comment) return isProse(comment) && !language.exactComment?.(comment);
  if (!/string|jsx_text/.test(node.type)) return false;
  if (node.around((outer) => language.isDocstring?.(outer) ?? false)) return !node.text.includes(">>>");
  const isInSentence = /[a-z,:] $/i.test(before) || /^(\(\))?[,:]? [a-z]/i.test(after);
  return isInSentence && !CODE_IN_STRING.test(node.text);
}

export function listPlaces(mentions: Mention[]): Phrase {
  const lines = new Map(mentions.map(({ path, line }) => [`${path}:${line}`, { path, line }]));
  return list(
    [...lines.values()].map((at) => ({ place: { ...at, side: "new" as const } })),
    MOST_LISTED,
  );
}
