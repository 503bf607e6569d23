// Used where the page is made and in the page, so it needs neither Node nor a document.

/** The style has a class for each depth up to this. */
export const DEEPEST_INDENT = 80;
const TAB_COLUMNS = 4;

export const indentOf = (text: string): string => /^[ \t]+(?=[^ \t\r])/.exec(text)?.[0] ?? "";

/** Indentation is drawn as padding, which can give way in a narrow column, where spaces could not. */
export function indentClass(indent: string): string {
  let columns = 0;
  for (const char of indent) columns += char === "\t" ? TAB_COLUMNS - (columns % TAB_COLUMNS) : 1;
  return columns > 0 ? ` i${Math.min(columns, DEEPEST_INDENT)}` : "";
}
