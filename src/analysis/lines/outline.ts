import { decode } from "../../git/patch.js";
import { clip } from "../../phrase.js";

export interface Scope {
  name: string;
  /** The line that opens it. */
  line: number;
}

/** Finds the function, class, test or heading around a line. */
export interface Outline {
  /** `text` is the line that stands, or stood, right before line `line + 1`. */
  scopeAt(line: number, text: string): Scope | undefined;
}

const NAME = String.raw`[\w$\x80-\xff]+`;
const NOT_A_NAME =
  /^(if|else|elif|elsif|for|foreach|while|until|unless|switch|case|when|match|catch|except|with|using|return|throw|new|do|try|await|yield|function|async|import|assert|print|sizeof|defer|go|not|and|or|in)\b/;

/** Each pattern's first group is the name. */
const DEFINITIONS: [RegExp, (name: string) => string][] = [
  [
    /^(?:describe|context|it|test|test_expect_\w+)(?:\.\w+)?[( ]\s*(?:[A-Z_,!]+ )?(?:'([^']+)'|"([^"]+)"|`([^`]+)`)/,
    (name) => name,
  ],
  [
    new RegExp(
      String.raw`^(?:[\w()]+ )*(?:function\*?|def|fn|fun|sub|func(?: \([^)]*\))?) +(${NAME}(?:[.:]${NAME})?)`,
    ),
    (name) => `${name}()`,
  ],
  [
    new RegExp(
      String.raw`^(?:\w+ )*([\w$.]+)(?:: [^=]+)? ?[=:] ?(?:async )?(?:function\b|(?:\(.*\)(?:: .+)?|\w+) =>)`,
    ),
    (name) => `${name}()`,
  ],
  [
    new RegExp(
      String.raw`^(?:[\w()]+ )*(?:class|interface|struct|enum|trait|module|namespace|impl|type) +(${NAME})(?:[^;()*=]*(?:\(.*\):)?|(?:<.*>)? = \{)$`,
    ),
    (name) => name,
  ],
];
const C_LIKE = new RegExp(
  String.raw`^(?:[\w<>[\],.:*&?]+ +)*[*&]*(${NAME}(?:::~?${NAME})?)(?:<[^(]*>)? ?\((?:[^;'"]*[^;'",])?,?$`,
);

/** Lines that neither open nor close a scope, wherever they are indented. */
const PASSED_OVER = /^(#|\/[/*]|\*|[)\]].*[{:]$|\{$|(public|private|protected):$)/;
const LONGEST_LINE = 300;

function definitionIn(line: string): string | undefined {
  const text = line.trim();
  if (text.length > LONGEST_LINE) return undefined;
  for (const [pattern, label] of DEFINITIONS) {
    const name = pattern.exec(text)?.slice(1).find(Boolean);
    if (name) return label(name);
  }
  // Without a keyword, only a brace or a type before the name tells a definition from a call.
  const name = NOT_A_NAME.test(text) || /=>|\bfunction\b/.test(text) ? undefined : C_LIKE.exec(text)?.[1];
  const defines = name !== undefined && (/\)[^()]*\{$/.test(text) || /^[^(]*\S +[*&]*[\w:~]+\(/.test(text));
  return defines && !NOT_A_NAME.test(name) ? `${name}()` : undefined;
}

/** What a run of lines defines at its outermost level. */
export function namesDefinedIn(lines: string[]): string[] {
  const outermost = lines.reduce((least, line) => Math.min(least, indentOf(line) ?? Infinity), Infinity);
  return lines
    .flatMap((line) => (indentOf(line) === outermost ? (definitionIn(line) ?? []) : []))
    .map((name) => scope(name, 0).name);
}

function indentOf(line: string): number | undefined {
  let width = 0;
  let at = 0;
  for (; line[at] === " " || line[at] === "\t"; at++) width += line[at] === "\t" ? 8 : 1;
  return at === line.length || line[at] === "\r" ? undefined : width;
}

function scope(name: string, line: number): Scope {
  return { name: clip(decode(name), 70), line };
}

function codeOutline(lines: string[], hasLabels: boolean): Outline {
  const indents = new Int32Array(lines.length + 1).fill(-1);
  // For a line that counts, the nearest one above with less indentation. For any other, the last that counts.
  const parents = new Int32Array(lines.length + 1);
  let last = 0;
  lines.forEach((text, index) => {
    const indent = indentOf(text);
    const passed =
      indent === undefined || PASSED_OVER.test(text.trim()) || (hasLabels && /^ ?\w+:\s*$/.test(text));
    let parent = last;
    while (!passed && parent > 0 && indents[parent]! >= indent) parent = parents[parent]!;
    parents[index + 1] = parent;
    if (passed) return;
    indents[index + 1] = indent;
    last = index + 1;
  });
  return {
    scopeAt(line, text) {
      const own = definitionIn(text);
      if (own) return scope(own, line);
      const indent = indentOf(text) ?? 0;
      for (let at = Math.min(line, lines.length); at > 0; at = parents[at]!) {
        const name = indents[at]! >= 0 && indents[at]! < indent ? definitionIn(lines[at - 1]!) : undefined;
        if (name) return scope(name, at);
      }
      return undefined;
    },
  };
}

function proseOutline(lines: string[]): Outline {
  let fenced = false;
  let current: Scope | undefined;
  const scopes = lines.map((text, index) => {
    if (/^(```|~~~)/.test(text)) fenced = !fenced;
    const underlined = /^(={3,}|-{3,}|~{4,})\r?$/.test(lines[index + 1] ?? "") && /^\w/.test(text);
    const heading = fenced ? undefined : underlined ? text : /^(?:#{1,6}|={1,6}) +(\S.*)/.exec(text)?.[1];
    if (heading) current = scope(heading.trim(), index + 1);
    return current;
  });
  return { scopeAt: (line) => scopes[Math.min(line, lines.length) - 1] };
}

const PROSE = /\.(md|markdown|mdx|rst|adoc|txt)$/i;
const DATA = /\.(json|ya?ml|toml|lock|csv|svg|xml|html?|po|pot|ini|cfg|s?css|snap|expect)$/i;

export function hasOutline(path: string): boolean {
  return !DATA.test(path);
}

export const isProse = (path: string): boolean => PROSE.test(path);

export function outlineOf(path: string, content: Buffer): Outline {
  const lines = content.toString("latin1").split("\n");
  return isProse(path) ? proseOutline(lines) : codeOutline(lines, /\.(c|h|cc|cpp|go)$/.test(path));
}
