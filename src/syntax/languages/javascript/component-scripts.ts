import type { Span } from "../../language.js";

/** `lang` is "js" unless the file says otherwise. */
export type Script = Span & { lang: string };

/** A value may hold `>`, as in `generic="T extends A<B>"`. */
const ATTRIBUTES = `(?:\\s(?:"[^"]*"|'[^']*'|[^'"<>])*)?`;
/** What may stand beside the template. The groups are a block's opening tag, name and content. */
const BLOCK = new RegExp(
  `<!--[^]*?(?:-->|$)|<(?:svelte:options|script|style|i18n)${ATTRIBUTES}/>|` +
    `(<(script|style|i18n|route|docs|page-query|static-query)${ATTRIBUTES}>)([^]*?)(?:</\\2\\s*>|$)`,
  "g",
);

const valueOf = (attribute: string, tag: string): string | undefined =>
  new RegExp(`\\s${attribute}\\s*=\\s*["']?([^\\s"'>]+)`).exec(tag)?.[1];

/** The scripts before and after the template. One inside it, as in `<svelte:head>`, is the browser's and is markup. */
export function scriptsInTags(text: string): Script[] {
  const blocks = [...text.matchAll(BLOCK)];
  const ends = [0, ...blocks.map((block) => block.index + block[0].length)];
  const hasTextBefore = ends.map((end, at) => text.slice(end, blocks[at]?.index).trim() !== "");
  const [first, last] = [hasTextBefore.indexOf(true), hasTextBefore.lastIndexOf(true)];
  return blocks.flatMap(({ index, 1: tag, 2: name, 3: content }, at) => {
    if (name !== "script" || (at >= first && at < last)) return [];
    const lang = valueOf("lang", tag!) ?? valueOf("type", tag!)?.replace(/^text\//, "") ?? "js";
    const start = index + tag!.length;
    return { start, end: start + content!.length, lang };
  });
}

/** An Astro file's `<script>`s are the browser's, and share no names with this. */
export function frontMatter(text: string): Script[] {
  const [, fence, content] = /^(\s*---)([^]*?\n)---/.exec(text) ?? [];
  return fence ? [{ start: fence.length, end: fence.length + content!.length, lang: "ts" }] : [];
}
