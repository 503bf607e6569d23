import { clip, count, type Phrase, placeLabel, short } from "../phrase.js";
import type { Links } from "./links.js";
import { visibleLine, visibleText } from "./visible.js";

/** GitHub takes 65,536 characters in a comment and 65,535 bytes in a check run. The rest is for the marker. */
export const BODY_BYTES = 57_000;
const LONGEST_SPAN = 400;

export const bytesOf = (text: string): number => Buffer.byteLength(text);

function longerTicks(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

/** In a code span GitHub pings nobody, links nothing and reads no HTML. All text from a repository goes in one. */
export function codeSpan(text: string): string {
  const shown = clip(visibleLine(text), LONGEST_SPAN) || " ";
  const ticks = longerTicks(shown, 1);
  const padding = /^`|`$|^ .*\S.* $/.test(shown) ? " " : "";
  return `${ticks}${padding}${shown}${padding}${ticks}`;
}

export function fence(text: string, language = ""): string {
  const ticks = longerTicks(text, 3);
  return `${ticks}${language}\n${visibleText(text)}\n${ticks}`;
}

/** A fence of as many whole lines as fit in `bytes`, and a count of the others. */
export function fittedFence(lines: Iterable<string>, total: number, bytes: number, language = ""): string {
  const kept: string[] = [];
  let left = bytes - 2 * LONGEST_SPAN - 100;
  for (const line of lines) {
    const shown = clip(visibleText(line.slice(0, LONGEST_SPAN + 1).replace(/\r$/, "")), LONGEST_SPAN);
    left -= bytesOf(shown) + 1;
    if (left < 0) break;
    kept.push(shown);
  }
  return paragraphs(
    fence(kept.join("\n"), language),
    kept.length < total && leftOut(count(total - kept.length, "more line")),
  );
}

export function leftOut(what: string): string {
  return `_Left out to fit GitHub's size limit: ${what}._`;
}

export function linked(label: string, url: string | undefined): string {
  return url ? `[${label}](${url})` : label;
}

export function markdownOf(phrase: Phrase, links?: Links): string {
  return phrase
    .map((part) => {
      if (typeof part === "string") return part;
      if ("code" in part) return codeSpan(part.code);
      if ("pull" in part) return `#${part.pull}`;
      if ("commit" in part) return linked(codeSpan(short(part.commit)), links?.commit(part.commit));
      return linked(codeSpan(placeLabel(part.place)), links?.place(part.place));
    })
    .join("");
}

/** A pipe ends a cell even inside a code span. */
export function tableRow(cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

/** `title` is HTML, so it must be threedot's own words. */
export function folded(title: string, body: string): string {
  return `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** The first rows that fit in `bytes`. Rows are made only as far as needed. */
export function fitting<Row extends { text: string }>(
  rows: Iterable<Row>,
  bytes: number,
): { kept: Row[]; all: boolean } {
  const kept: Row[] = [];
  let left = bytes;
  for (const row of rows) {
    left -= bytesOf(row.text) + 2;
    if (left < 0) return { kept, all: false };
    kept.push(row);
  }
  return { kept, all: true };
}

/** Joins as many parts as fit, and counts the others. */
export function fitted(parts: string[], bytes: number, noun: string, separator = "\n"): string {
  const { kept, all } = fitting(
    parts.map((text) => ({ text })),
    bytes - 100,
  );
  return paragraphs(
    kept.map(({ text }) => text).join(separator),
    !all && leftOut(count(parts.length - kept.length, noun)),
  );
}

export const ICONS = { error: "❌", warning: "⚠️", notice: "ℹ️" };
