/** Lines of a file, on the old or the new side of the diff. */
export interface Place {
  path: string;
  side: "old" | "new";
  line: number;
  lastLine?: number;
  /** The lines are in this commit, and on neither side. */
  commit?: string;
}

/** A plain string is threedot's own wording. Anything from a repository goes in one of the other forms. */
export type Part = string | { code: string } | { commit: string } | { place: Place } | { pull: number };

/** A sentence that each renderer can escape and link in its own way. */
export type Phrase = Part[];

export function say(wording: TemplateStringsArray, ...values: (number | Part | Phrase)[]): Phrase {
  const parts: Phrase = [];
  wording.forEach((words, index) => {
    const value = values[index] ?? [];
    if (words !== "") parts.push(words);
    if (Array.isArray(value)) parts.push(...value);
    else parts.push(typeof value === "number" ? number(value) : value);
  });
  return parts;
}

export const code = (text: string): Part => ({ code: text });
export const commit = (oid: string): Part => ({ commit: oid });
/** For a list that is an aside, in a sentence about something else. */
export const MOST_IN_ASIDE = 3;

export const short = (oid: string): string => oid.slice(0, 7);

/** Groups thousands without `Intl`, whose start-up would be a tenth of a small review. */
export function number(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(value: number, noun: string, plural = `${noun}s`): string {
  return `${number(value)} ${value === 1 ? noun : plural}`;
}

export function plusMinus({ additions, deletions }: { additions: number; deletions: number }): string {
  return `+${number(additions)} −${number(deletions)}`;
}

export function size(change: { files: number; additions: number; deletions: number }): string {
  return `${count(change.files, "file")}, ${plusMinus(change)}`;
}

export function clip(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** Like `clip`, but at the end of a word if there is one near. */
export function clipAtWord(text: string, most: number): string {
  return text.length <= most ? text : clip(text, most).replace(/(?<=[^ _])[ _][^ _]{0,20}…$/, "…");
}

/** "a, b and c", or past `most`, "a, b and 7 more". */
export function list(items: (Part | Phrase)[], most = 5): Phrase {
  const shown =
    items.length > most ? [...items.slice(0, most), `${number(items.length - most)} more`] : items;
  return shown.flatMap((item, index) =>
    [index === 0 ? "" : index === shown.length - 1 ? " and " : ", ", item].flat(),
  );
}

export function joined(items: Phrase[], separator: string): Phrase {
  return items.flatMap((item, index) => (index > 0 ? [separator, ...item] : item));
}

export function placeLabel({ path, line, lastLine = line }: Place): string {
  return `${path}:${line}${lastLine > line ? `–${lastLine}` : ""}`;
}

export function plainText(phrase: Phrase): string {
  return phrase
    .map((part) => {
      if (typeof part === "string") return part;
      if ("commit" in part) return short(part.commit);
      if ("pull" in part) return `#${part.pull}`;
      return `\`${"code" in part ? part.code : placeLabel(part.place)}\``;
    })
    .join("");
}
