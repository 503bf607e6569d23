import { decode } from "../../git/patch.js";
import { visibleText } from "../visible.js";
import { coloursOfText } from "./colours.js";
import { highlighterFor } from "./languages.js";

/** The query of a request for more context. `commit` is the head that the page shows, and `to` is included. */
export interface LinesRequest {
  commit: string;
  path: string;
  from: number;
  to: number;
}

/** Text, with the class that it is drawn in, if any. */
export type Piece = string | [text: string, style: string];

export interface ContextLines {
  /** The number of the first of `lines`. */
  from: number;
  lines: Piece[][];
  /** How many lines the file has. */
  total: number;
}

/** In one answer. The page asks again for the rest. */
export const MOST_CONTEXT_LINES = 2_000;
/** Colouring starts this far above, so that it knows of a comment or a string that is open. */
const LEAD_LINES = 300;

/** Some of a file's lines, in their colours. Those past its end are left out. */
export async function contextLines(
  content: Buffer,
  { path, from, to }: Omit<LinesRequest, "commit">,
): Promise<ContextLines> {
  const all = content.toString("latin1").split("\n");
  if (all.at(-1) === "") all.pop();
  const start = Math.max(from - LEAD_LINES, 1);
  const texts = all.slice(start - 1, Math.min(to, from + MOST_CONTEXT_LINES - 1)).map(decode);
  const tokens = coloursOfText(path, texts, start, await highlighterFor([path]));
  const lines = texts.map((line, at) => {
    const text = line.replace(/\r$/, "");
    return [...(tokens[at] ?? []), { end: text.length, colour: undefined }].flatMap(
      ({ end, colour }, index, own): Piece[] => {
        const part = visibleText(text.slice(own[index - 1]?.end ?? 0, end));
        return part === "" ? [] : [colour ? [part, colour] : part];
      },
    );
  });
  return { from, lines: lines.slice(from - start), total: all.length };
}
