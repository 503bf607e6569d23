/** A language whose rules for white space are known. In any other, all white space may carry meaning. */
export interface Language {
  indentationMatters: boolean;
  /** Yields the string literals and comments. */
  literals(source: string): Iterable<Span>;
}

export type Span = [start: number, end: number, kind: "string" | "comment"];

const quoted = (quote: string): string =>
  String.raw`${quote}[^${quote}\\\n]*(?:\\\r?[^][^${quote}\\\n]*)*${quote}`;
const C_COMMENT = String.raw`//[^\n]*|/\*[^]*?(?:\*/|$)`;
const CHARACTER = String.raw`'(?:\\[^\n][^'\n]{0,8}|[^\\'\n]|[\x80-\xff]{2,4})'`;
const ESCAPING_BLOCK = String.raw`"""(?:\\[^]|[^\\])*?(?:"""|$)`;

function scanner(comment: string, ...strings: string[]): Language["literals"] {
  return function* (source) {
    for (const match of source.matchAll(new RegExp(`(?<literal>${strings.join("|")})|${comment}`, "g"))) {
      yield [match.index, match.index + match[0].length, match.groups?.literal ? "string" : "comment"];
    }
  };
}

const SCRIPT_TOKEN = [
  C_COMMENT,
  // A JSX attribute may span lines.
  String.raw`(?<=\w=)"[^"\\]*"`,
  quoted('"'),
  quoted("'"),
  String.raw`/(?<=(?:^|[(,=:[!&|?{};>+]|\breturn)\s{0,80}/)(?![>])(?:\\.|\[(?:\\.|[^\]\\\n]){0,100}\]|[^/\\\n[]){1,400}/`,
  "[`{}]",
].join("|");

/** After a parenthesis, only a parser can tell a division from a regular expression. */
const BACKTICK_AFTER_AMBIGUOUS_SLASH = /\)[ \t]*\/(?![/*])[^\n/`]{0,400}`[^\n/]{0,400}\//;

/** A template can hold code that holds templates, which no single pattern can follow. */
function* scriptLiterals(source: string): Generator<Span, void> {
  const codeToken = new RegExp(SCRIPT_TOKEN, "g");
  const templateToken = /\\[^]|`|\$\{/g;
  const open: ("template" | "brace")[] = [];
  let start = 0;
  for (let at = 0; ;) {
    const inText = open.at(-1) === "template";
    const pattern = inText ? templateToken : codeToken;
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (!match) break;
    const [token] = match;
    at = pattern.lastIndex;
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
  if (open.length > 0 || BACKTICK_AFTER_AMBIGUOUS_SLASH.test(source)) yield [0, source.length, "string"];
}

const free = (literals: Language["literals"]): Language => ({ indentationMatters: false, literals });

const BY_EXTENSIONS: [string, Language][] = [
  ["js jsx mjs cjs ts tsx mts cts", free(scriptLiterals)],
  [
    "c h cc cpp cxx hh hpp hxx",
    free(
      scanner(
        C_COMMENT,
        String.raw`R"(?<fence>[^\s()\\"]{0,16})\([^]*?(?:\)\k<fence>"|$)`,
        quoted('"'),
        CHARACTER,
      ),
    ),
  ],
  ["java", free(scanner(C_COMMENT, ESCAPING_BLOCK, quoted('"'), CHARACTER))],
  ["kt kts", free(scanner(C_COMMENT, String.raw`"""[^]*?(?:"{3,}|$)`, quoted('"'), CHARACTER))],
  [
    "cs",
    free(
      scanner(
        C_COMMENT,
        String.raw`(?:\$@|@\$)"(?:[^"{]|""|\{\{|\{[^}]*\}?)*"?`,
        String.raw`@"[^"]*(?:""[^"]*)*"?`,
        String.raw`(?<fence>"{3,})[^]*?(?:\k<fence>|$)`,
        quoted('"'),
        CHARACTER,
      ),
    ),
  ],
  // With cgo, even a blank line between a comment and the import has meaning.
  ["go", free(scanner(C_COMMENT, String.raw`^(?=[^]*\nimport "C")[^]*`, "`[^`]*`?", quoted('"'), CHARACTER))],
  [
    "rs",
    free(
      scanner(
        C_COMMENT,
        String.raw`\b[bc]?r(?<fence>#*)"[^]*?(?:"\k<fence>|$)`,
        String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"?`,
        CHARACTER,
      ),
    ),
  ],
  ["css scss less json jsonc proto", free(scanner(String.raw`/\*[^]*?(?:\*/|$)`, quoted('"'), quoted("'")))],
  [
    "py pyi",
    {
      indentationMatters: true,
      literals: scanner(
        "#[^\\n]*",
        ESCAPING_BLOCK,
        ESCAPING_BLOCK.replaceAll('"', "'"),
        quoted('"'),
        quoted("'"),
      ),
    },
  ],
];

const LANGUAGES = new Map(
  BY_EXTENSIONS.flatMap(([extensions, language]) => extensions.split(" ").map((one) => [one, language])),
);

export function languageOf(path: string): Language | undefined {
  return LANGUAGES.get(/\.(\w+)$/.exec(path)?.[1] ?? "");
}
