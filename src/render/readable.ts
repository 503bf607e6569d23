import { createRequire } from "node:module";
import type MarkdownIt from "markdown-it";
import { visibleText } from "./visible.js";

type Parser = InstanceType<typeof MarkdownIt>;
let loaded: { blocks: Parser; inline: Parser } | undefined;

/** Loaded when first needed, as most reviews show no comment. */
function parsers(): NonNullable<typeof loaded> {
  const Markdown = createRequire(import.meta.url)("markdown-it") as typeof MarkdownIt;
  return (loaded ??= {
    blocks: new Markdown({ html: true }).disable(["inline", "reference"]),
    // It knows links, and what can make brackets no link. Emphasis and the like read well as they were typed.
    inline: new Markdown("zero").enable(["link", "image", "autolink", "backticks", "escape"]),
  });
}

function withoutLinks(line: string): string {
  if (!/\]\(|<\w+:/.test(line)) return line;
  const [indent] = /^\s*/.exec(line)!;
  const words = (parsers().inline.parseInline(line.slice(indent.length), {})[0]?.children ?? []).map(
    ({ type, markup, content }) => {
      if (type === "image") return `[image${content && `: ${content}`}]`;
      return type === "code_inline" ? markup + content + markup : content;
    },
  );
  return indent + words.join("");
}

/** The HTML with which a comment hides or folds a part of itself. */
function withoutMarkup(html: string): string {
  return html
    .replace(/<!--[^]*?(?:-->|$)/g, "")
    .replace(/<summary>/g, "▸ ")
    .replace(/<\/summary>|<\/?details(?: open)?>/g, "");
}

/** A comment's Markdown for a terminal: links are their text, hidden HTML is left out, and code stays as it is. */
export function readable(markdown: string): string {
  const source = visibleText(markdown).trimEnd();
  const lines = source.split("\n");
  const shown: string[] = [];
  const prose = (text: string[]): void => {
    for (const line of text.map((one) => one.trimEnd()))
      if (line !== "" || shown.at(-1)) shown.push(withoutLinks(line));
  };
  let next = 0;
  for (const { type, map } of parsers().blocks.parse(source, {})) {
    if (!map || map[0] < next || !/^(fence|code_block|html_block)$/.test(type)) continue;
    prose(lines.slice(next, map[0]));
    const own = lines.slice(...map);
    if (type === "html_block") prose(withoutMarkup(own.join("\n")).split("\n"));
    else for (const line of own) shown.push(line);
    next = map[1];
  }
  prose(lines.slice(next));
  // An address may spell a control character, which is decoded when the address is its own text.
  return visibleText(shown.join("\n")).trimEnd();
}
