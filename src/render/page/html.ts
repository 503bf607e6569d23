import { visibleText } from "../visible.js";

/** Markup that threedot wrote. A plain string is always text. */
export class Html {
  constructor(readonly source: string) {}
}

export type Content = Html | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  if (content === false || content === undefined) return "";
  return visibleText(String(content)).replace(/[&<>"]/g, (char) => ENTITIES[char]!);
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/**
 * Escapes each value, for text or for an attribute in double quotes. The template's line breaks are left out.
 * Prettier would add white space to a template whose tag is called `html`.
 */
export function markup(template: TemplateStringsArray, ...values: Content[]): Html {
  const parts = compacted.get(template) ?? template.map((part) => part.replace(/\n */g, ""));
  compacted.set(template, parts);
  return new Html(parts.reduce((source, part, at) => source + sourceOf(values[at - 1]) + part));
}

/** A value that the script reads back exactly, whatever characters it holds. */
export const exactly = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** A link to the web. An address of any other kind leaves only the label. */
export function webLink(url: string | undefined, label: Content): Html {
  return url && /^https?:\/\//.test(url) ? markup`<a href="${url}">${label}</a>` : markup`${label}`;
}
