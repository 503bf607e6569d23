import MarkdownIt from "markdown-it";

const markdown = new MarkdownIt({ html: true, linkify: true });

export const toHtml = (text) => markdown.render(text);

/** The text in which GitHub would look for mentions, references and HTML: all that is outside code. */
export function liveText(text) {
  return toHtml(text)
    .replace(/<code[^>]*>[^]*?<\/code>/g, "")
    .replace(/ href="[^"]*"/g, "");
}

export function codeTexts(text) {
  return [...toHtml(text).matchAll(/<code[^>]*>([^]*?)<\/code>/g)].map(([, escaped]) =>
    escaped
      .replaceAll("&lt;", "<")
      .replaceAll("&gt;", ">")
      .replaceAll("&quot;", '"')
      .replaceAll("&amp;", "&"),
  );
}
