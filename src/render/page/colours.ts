import type { HLJSApi } from "highlight.js";
import { decode, NO_NEWLINE, originalPath } from "../../git/patch.js";
import type { ChangedFile } from "../../report/model.js";
import type { Line } from "../../report/reading.js";
import type { Span } from "../../report/words.js";
import { apart, rightToLeftSpans, wrapSpans } from "./direction.js";
import { type Content, markup } from "./html.js";
import { colourLanguageOf } from "./languages.js";
import { openerOf } from "./openers.js";

/** A stretch of a line, up to the offset `end`. */
export interface Token {
  end: number;
  colour: string | undefined;
}

export type Colours = (line: Line) => Token[];

/** Few colours, so that the diff's own stand out. Each stands for some of highlight.js's scopes. */
const SCOPES = {
  keyword: "keyword doctag name selector-tag bullet",
  string: "string regexp code link char",
  comment: "comment quote",
  value: "number literal symbol meta attr attribute selector-class selector-id",
  name: "title section type built_in",
  plain: "subst",
};
const COLOURS = new Map(
  Object.entries(SCOPES).flatMap(([colour, scopes]) => scopes.split(" ").map((scope) => [scope, colour])),
);

/** Some of highlight.js's patterns take quadratic time, so a longer line stays plain. */
const LONGEST_COLOURED_LINE = 500;

/** highlight.js gives only HTML. Nothing is taken from it but the lengths and the scopes. */
function tokensOf(highlighted: string, skipped: number): Token[][] {
  const lines: Token[][] = [[]];
  const open: (string | undefined)[] = [];
  let end = -skipped;
  for (const [piece, scope] of highlighted.matchAll(
    /<span class="(?:hljs-)?([^" ]*)[^>]*>|<\/span>|\n|[^<\n]+/g,
  )) {
    if (scope !== undefined) open.push(COLOURS.get(scope) ?? open.at(-1));
    else if (piece === "</span>") open.pop();
    else if (piece === "\n") {
      lines.push([]);
      end = 0;
    } else {
      end += piece.replace(/&[^;]+;/g, "&").length;
      const [line, colour] = [lines.at(-1)!, open.at(-1) === "plain" ? undefined : open.at(-1)];
      if (line.length > 0 && line.at(-1)!.colour === colour) line.at(-1)!.end = end;
      else line.push({ end, colour });
    }
  }
  return lines;
}

/** Each side of a hunk is coloured as one text, or one for each script, so that strings carry across its lines. */
export function coloursOf(file: ChangedFile, highlighter: HLJSApi): Colours {
  const tokens = { old: new Map<number, Token[]>(), new: new Map<number, Token[]>() };
  for (const hunk of file.generated ? [] : file.hunks) {
    for (const side of hunk.deletions > 0 ? (["old", "new"] as const) : (["new"] as const)) {
      const language = colourLanguageOf(side === "old" ? originalPath(file) : file.path);
      if (!language) continue;
      const [start, otherSign] = side === "old" ? [hunk.oldStart, "+"] : [hunk.newStart, "-"];
      const lines = hunk.lines
        .filter((line) => line[0] !== otherSign)
        .map((line) =>
          line.length > LONGEST_COLOURED_LINE ? "" : decode(line.slice(1).replace(NO_NEWLINE, "")),
        );
      const isInScript = (at: number): boolean =>
        file.scripts?.[side]?.some(([line, lastLine]) => line <= start + at && start + at <= lastLine) ??
        false;
      for (let from = 0, to = 0; from < lines.length; from = to) {
        while (to < lines.length && isInScript(to) === isInScript(from)) to++;
        const [run, name] = [lines.slice(from, to), isInScript(from) ? "typescript" : language];
        const opener = start > 1 && from === 0 ? openerOf(run, name, highlighter) : "";
        const { value } = highlighter.highlight(opener + run.join("\n"), {
          language: name,
          ignoreIllegals: true,
        });
        tokensOf(value, opener.length).forEach((line, at) => tokens[side].set(start + from + at, line));
      }
    }
  }
  return (line) => (line.new === undefined ? tokens.old.get(line.old!) : tokens.new.get(line.new)) ?? [];
}

/** The colours of a stretch of a file that begins at the line `start`. */
export function coloursOfText(path: string, lines: string[], start: number, highlighter: HLJSApi): Token[][] {
  const language = colourLanguageOf(path);
  if (!language) return [];
  const run = lines.map((line) => (line.length > LONGEST_COLOURED_LINE ? "" : line));
  const opener = start > 1 ? openerOf(run, language, highlighter) : "";
  const { value } = highlighter.highlight(opener + run.join("\n"), { language, ignoreIllegals: true });
  return tokensOf(value, opener.length);
}

const PROSE = new Set(["string", "comment"]);

/** Those stretches of a line that run from right to left. In code, each word stands alone. */
export const turnedSpans = (text: string, tokens: Token[]): Span[] =>
  rightToLeftSpans(
    text,
    (at) => tokens.length === 0 || PROSE.has(tokens.find(({ end }) => end > at)?.colour ?? ""),
  );

/** A line's text from the offset `from`, in its colours and with its changed words marked. */
export function colouredText(line: Line, colours: Colours, from = 0): Content {
  const text = line.text.replace(/\r$/, "");
  // Spelling a character out has moved the text from under its colours.
  const own = line.spelled ? [] : colours(line);
  const tokens = [...own, { end: text.length, colour: undefined }];
  const coloured = ([start, stop]: Span): Content =>
    tokens.map(({ end, colour }, at) => {
      const part = text.slice(Math.max(start, tokens[at - 1]?.end ?? 0), Math.max(0, Math.min(stop, end)));
      return part && colour ? markup`<span class="${colour}">${part}</span>` : part;
    });
  const marked = (part: Span): Content =>
    wrapSpans(part, line.words ?? [], coloured, (words) => markup`<mark>${words}</mark>`);
  return wrapSpans([Math.max(from, 0), text.length], turnedSpans(text, own), marked, apart);
}
