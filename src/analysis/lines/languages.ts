import {
  C_COMMENT,
  CHARACTER,
  ESCAPING_BLOCK,
  quoted,
  type Scanner,
  scanner,
  scriptLiterals,
  withHoles,
} from "./literals.js";

/** A language whose rules for white space are known. In any other, all white space may carry meaning. */
export interface Language {
  indentationMatters: boolean;
  literals: Scanner;
}

const free = (literals: Scanner): Language => ({ indentationMatters: false, literals });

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
  [
    "kt kts",
    free(
      scanner(
        C_COMMENT,
        String.raw`"""[^]*?(?:"{3,}|$)`,
        withHoles(String.raw`\$\{`),
        quoted('"'),
        CHARACTER,
      ),
    ),
  ],
  [
    "cs",
    free(
      scanner(
        C_COMMENT,
        String.raw`(?:\$@|@\$)"(?:[^"{]|""|\{\{|\{[^}]*\}?)*"?`,
        String.raw`@"[^"]*(?:""[^"]*)*"?`,
        String.raw`(?<fence>"{3,})[^]*?(?:\k<fence>|$)`,
        String.raw`\$${withHoles(String.raw`\{`)}`,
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
