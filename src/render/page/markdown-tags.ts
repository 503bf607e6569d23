import { type Content, markup } from "./html.js";
import { linkHtml } from "./markdown-links.js";

/** Tags that only lay text out. Any other, as in `List<String>`, is shown as it was typed. */
const INLINE = /^(a|b|i|em|strong|code|kbd|sub|sup|ins|del|s|span|tt|samp|picture|source)$/;
const BLOCK = /^(p|div|h[1-6]|[uod]l|li|d[dt]|blockquote|pre|hr|table|thead|tbody|tr|details|summary)$/;

const PIECE = /(<!--[^]*?(?:-->|$)|<\/?[a-z][a-z\d]*(?:[\s/][^<>]*)?>)/i;

interface Reading {
  /** Turns entities into their characters. */
  decode: (text: string) => string;
  picture: (address: string, words: string) => Content;
}

/** The words of HTML that someone wrote, with its line breaks, pictures and links, and without its comments. */
export function withoutTags(html: string, { decode, picture }: Reading): Content {
  const shown: Content[] = [];
  let isAtLineStart = true;
  let link: { address: string; at: number; words: string } | undefined;
  const putText = (text: string): void => {
    if (isAtLineStart && text.trim() === "") return;
    shown.push(isAtLineStart ? text.trimStart() : text);
    if (link) link.words += text;
    isAtLineStart = text.endsWith("\n");
  };
  for (const [at, piece] of html.split(PIECE).entries()) {
    const [, closes, name = ""] = /^<(\/?)(\w+)/.exec(piece.toLowerCase()) ?? [];
    const value = (attribute: string): string =>
      decode(
        new RegExp(`\\s${attribute}=(?:"([^"]*)|'([^']*)|([^\\s>]*))`, "i").exec(piece)?.slice(1).join("") ??
          "",
      );
    if (at % 2 === 0) putText(decode(piece));
    else if (piece.startsWith("<!--")) continue;
    else if (name === "br") shown.push(markup`<br>`);
    else if (name === "img" && link) putText(value("alt") || "picture");
    else if (name === "img") {
      shown.push(picture(value("src"), value("alt")));
      isAtLineStart = false;
    } else if (name === "a" && !closes) link = { address: value("href"), at: shown.length, words: "" };
    else if (name === "a" && link) {
      shown.push(linkHtml(link.address, shown.splice(link.at), link.words));
      link = undefined;
    } else if (name === "td" || name === "th") putText(" ");
    else if (BLOCK.test(name)) {
      putText("\n");
      if (name === "li" && !closes) putText("• ");
    } else if (!INLINE.test(name)) putText(piece);
  }
  // Within a paragraph each tag comes alone, so a link's words are not known.
  if (link?.address) shown.push(linkHtml(link.address, "", ""), " ");
  return shown;
}
