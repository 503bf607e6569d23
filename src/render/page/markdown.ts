import { createRequire } from "node:module";
import type MarkdownIt from "markdown-it";
import { type Content, Html, markup } from "./html.js";
import { linkHtml, pictureHtml } from "./markdown-links.js";
import { withoutTags } from "./markdown-tags.js";

type Parser = InstanceType<typeof MarkdownIt>;
type Token = ReturnType<Parser["parse"]>[number];

/** GitHub's own bound on a comment. */
const LONGEST_TEXT = 65_536;
/** A reference link repeats its address, and a table fills its short rows, so a little text can make much markup. */
const MOST_GROWTH = 20;

const PLAIN_TAGS = new Set("p blockquote ul li strong em s thead tbody tr".split(" "));
const TASK = /^\[([ xX])\] /;

let parser: Parser | undefined;

/** HTML is parsed only so that it can be told from text. None of it is passed on. */
function tokensOf(text: string): Token[] {
  const Markdown = createRequire(import.meta.url)("markdown-it") as typeof MarkdownIt;
  return (parser ??= new Markdown({ html: true, linkify: true })).parse(text, {});
}

class TooLarge extends Error {}

const attribute = (token: Token, name: string): string => String(token.attrGet(name) ?? "");
const wordsOf = (tokens: Token[]): string => tokens.map(({ content }) => content).join("");

function codeHtml({ info, content }: Token): Html {
  const code = content.replace(/\n$/, "");
  if (info.trim() !== "suggestion") return markup`<pre><code>${code}</code></pre>`;
  return content === ""
    ? markup`<p class="suggestion">Suggested change: remove these lines.</p>`
    : markup`<p class="suggestion">Suggested change:</p><pre class="suggested"><code>${code}</code></pre>`;
}

/** The opening or the closing tag of one of Markdown's own elements. */
function tagHtml(token: Token): Content {
  const { tag, nesting, hidden } = token;
  const pair = (opening: Html, closing: string): Html => (nesting > 0 ? opening : new Html(closing));
  if (hidden) return "";
  // A comment's headings are not the page's, by which a screen reader finds its way.
  if (/^h\d$/.test(tag)) return pair(markup`<p class="heading">`, "</p>");
  if (tag === "ol") return pair(markup`<ol start="${attribute(token, "start") || 1}">`, "</ol>");
  if (tag === "table") return pair(markup`<table tabindex="0">`, "</table>");
  if (tag === "th" || tag === "td") {
    const side = /center|right/.exec(attribute(token, "style"))?.[0];
    return pair(markup`<${tag}${side && markup` class="${side}"`}>`, `</${tag}>`);
  }
  return PLAIN_TAGS.has(tag) && pair(markup`<${tag}>`, `</${tag}>`);
}

function draw(tokens: Token[], room: number): Html {
  const parts: string[] = [];
  const put = (content: Content): void => {
    const { source } = markup`${content}`;
    room -= source.length;
    if (room < 0) throw new TooLarge();
    parts.push(source);
  };
  const decode = (text: string): string => parser!.utils.unescapeAll(text.replaceAll("\\", "\\\\"));

  function putInline(children: Token[]): void {
    let link: { address: string; at: number; partsAt: number } | undefined;
    for (const [at, token] of children.entries()) {
      const { type, content } = token;
      // Within a link, a picture is only its words, and an `<a>` is dropped: one link cannot hold another.
      const picture = (address: string, words: string): Content =>
        link ? words || "picture" : pictureHtml(address, words);
      if (type === "link_open") link ??= { address: attribute(token, "href"), at, partsAt: parts.length };
      else if (type === "link_close") {
        if (!link) continue;
        const label = new Html(parts.splice(link.partsAt).join(""));
        put(linkHtml(link.address, label, wordsOf(children.slice(link.at, at))));
        link = undefined;
      } else if (type === "image") put(picture(attribute(token, "src"), content));
      else if (type === "code_inline") put(markup`<code>${content}</code>`);
      else if (type === "softbreak" || type === "hardbreak") put(markup`<br>`);
      else if (type !== "html_inline") put(token.nesting === 0 ? content : tagHtml(token));
      else if (!(link && /^<a\b/i.test(content))) put(withoutTags(content, { decode, picture }));
    }
  }

  // Folds are made only outside every other element, and counted, so that none can close a part of the page.
  let folds = 0;
  function putBlock({ content, level }: Token): void {
    const pieces = content.replace(/<!--[^]*?(?:-->|$)/g, "").split(/(<\/?details(?: open)?>)/i);
    for (const [at, piece] of pieces.entries()) {
      const prose = (text: string): Content => withoutTags(text.trim(), { decode, picture: pictureHtml });
      const opens = level === 0 && /^<d/i.test(pieces[at - 1] ?? "");
      if (at % 2 === 1) {
        if (level > 0 || piece[1] !== "/" || folds === 0) continue;
        folds--;
        put(markup`</details>`);
        continue;
      }
      const [whole = "", summary = "Details"] =
        (opens && /^\s*<summary>([^]*?)<\/summary>/i.exec(piece)) || [];
      if (opens) {
        folds++;
        put(markup`<details><summary>${prose(summary)}</summary>`);
      }
      const rest = markup`${prose(piece.slice(whole.length))}`;
      if (rest.source.trim() !== "") put(markup`<p class="lines">${rest}</p>`);
    }
  }

  for (const [at, token] of tokens.entries()) {
    const { type, children } = token;
    if (type === "inline") {
      const [first] = children!;
      const task =
        tokens[at - 2]?.type === "list_item_open" && first?.type === "text" && TASK.exec(first.content);
      if (task) {
        const [mark, name] = task[1] === " " ? ["☐", "To do"] : ["☑", "Done"];
        put(markup`<span class="task" role="img" aria-label="${name}">${mark}</span>`);
        first.content = first.content.replace(TASK, " ");
      }
      putInline(children!);
    } else if (type === "html_block") putBlock(token);
    else if (type === "fence" || type === "code_block") put(codeHtml(token));
    else put(type === "hr" ? markup`<hr>` : tagHtml(token));
  }
  return new Html(parts.join("") + "</details>".repeat(folds));
}

/** Someone's Markdown. Every tag in the result is written here, and nothing in it loads or runs. */
export function markdownHtml(whole: string): Html {
  const text = whole.slice(0, LONGEST_TEXT);
  const cut = text !== whole && markup`<p class="quiet">The rest is too long to show here.</p>`;
  try {
    return markup`${draw(tokensOf(text), 1000 + text.length * MOST_GROWTH)}${cut}`;
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return markup`<p class="lines">${text}</p>${cut}`;
  }
}
