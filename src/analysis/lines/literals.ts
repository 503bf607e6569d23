export type Span = [start: number, end: number, kind: "string" | "comment"];

/** Yields the string literals and comments of a file. */
export type Scanner = (source: string) => Iterable<Span>;

export const quoted = (quote: string): string =>
  String.raw`(?<!\\)${quote}[^${quote}\\\n]*(?:\\\r?[^][^${quote}\\\n]*)*${quote}`;
/** A string whose holes, each from `open` to a closing brace, may hold strings of their own. */
export const withHoles = (open: string): string =>
  String.raw`"(?:\\.|${open}[^}\n]*\}|(?!${open})[^"\\\n])*"`;
export const C_COMMENT = String.raw`//[^\n]*|/\*[^]*?(?:\*/|$)`;
export const CHARACTER = String.raw`'(?:\\[^\n][^'\n]{0,8}|[^\\'\n]|[\x80-\xff]{2,4})'`;
export const ESCAPING_BLOCK = String.raw`"""(?:\\[^]|[^\\])*?(?:"""|$)`;

export function scanner(comment: string, ...strings: string[]): Scanner {
  return function* (source) {
    for (const match of source.matchAll(new RegExp(`(?<literal>${strings.join("|")})|${comment}`, "g"))) {
      yield [match.index, match.index + match[0].length, match.groups?.literal ? "string" : "comment"];
    }
  };
}

const SCRIPT_TOKEN = [
  C_COMMENT,
  // A JSX attribute may span lines.
  String.raw`(?<=\w=)(?:"[^"\\]*"|'[^'\\]*')`,
  quoted('"'),
  quoted("'"),
  String.raw`/(?<=(?:^|[(,=:[!&|?{};>+]|\breturn)\s{0,80}/)(?![>])(?:\\.|\[(?:\\.|[^\]\\\n]){0,100}\]|[^/\\\n[]){1,400}/`,
  "[`{}]",
].join("|");
/** After a parenthesis, only a parser can tell a division from a regular expression. */
const BACKTICK_AFTER_AMBIGUOUS_SLASH = /\)[ \t]*\/(?![/*])[^\n/`]{0,400}`[^\n/]{0,400}\//;

/** A template can hold code that holds templates, which no single pattern can follow. */
export function* scriptLiterals(source: string): Generator<Span, void> {
  const codeToken = new RegExp(SCRIPT_TOKEN, "g");
  const templateToken = /\\[^]|`|\$\{/g;
  const open: ("template" | "brace")[] = [];
  let start = 0;
  let doubtful = BACKTICK_AFTER_AMBIGUOUS_SLASH.test(source);
  for (let at = 0; ;) {
    const inText = open.at(-1) === "template";
    const pattern = inText ? templateToken : codeToken;
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (!match) break;
    const [token] = match;
    at = pattern.lastIndex;
    // In JSX text, `image/*` and `https://` start no comment, and a template may follow.
    doubtful ||= /^\/[/*]/.test(token) && /[\w:*]/.test(source[match.index - 1] ?? "") && token.includes("`");
    if (token === "`" && !inText) {
      if (open.push("template") === 1) start = match.index;
    } else if (token === "`" || token === "}") {
      if (open.pop() && open.length === 0) yield [start, at, "string"];
    } else if (token === "${" || token === "{") {
      if (open.length > 0) open.push("brace");
    } else if (open.length === 0 && /^(["']|\/\*)/.test(token)) {
      yield [match.index, at, token[0] === "/" ? "comment" : "string"];
    }
  }
  // Something was or may have been misread, so nothing about this file is certain.
  if (open.length > 0 || doubtful) yield [0, source.length, "string"];
}

/** A quote after a letter, `&` or `<` is an apostrophe or a lifetime, unless the letter is a string's prefix. */
const IN_A_LINE =
  /(?<literal>(?<!\\)"(?:\\.|[^"\\])*"|(?<![&<]|\w\w|[^\Wbfru])'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`)|\/\/.*|\/\*.*?(?:\*\/|$)|(?<!\S)# .*|^\s*\* .*/gs;

/** What a place in a line seems to be inside, by the rules that most languages share. A hole in a string is code. */
export function literalAt(line: string, at: number): Span[2] | undefined {
  for (const match of line.matchAll(IN_A_LINE)) {
    if (match.index > at) break;
    if (at >= match.index + match[0].length) continue;
    if (!match.groups?.literal) return "comment";
    const start = line.slice(match.index, at);
    const open = /[f$]/.test(line[match.index - 1] ?? "") ? "{" : "${";
    return start.lastIndexOf(open) > start.lastIndexOf("}") ? undefined : "string";
  }
  return undefined;
}
