// Typed text is kept in the browser, for each person and pull request, until GitHub has it.
import type { Lines, NewVerdict, Seen } from "../../exchange.js";
import { keep, kept, keptKeys, onKept } from "../storage.js";
import { state } from "./app.js";

export interface CommentDraft extends Seen {
  kind: "comment";
  path: string;
  lines?: Lines | undefined;
  /** The text of the first and the last of the lines, by which they are found after a push. */
  quote?: [string, string] | undefined;
}

export interface ThreadDraft {
  kind: "reply" | "edit";
  path: string;
  /** The id of the thread, or of the comment. */
  to: number;
}

export interface ReviewDraft {
  kind: "review";
  verdict: NewVerdict["verdict"];
  head: string;
}

export type Draft = CommentDraft | ThreadDraft | ReviewDraft;
export type Kept<Kind = Draft> = Kind & { text: string };

const prefix = (): string => `draft:v1:${state.key}:`;

/** False if the browser refuses. */
export function keepDraft(id: string, draft: Kept | undefined): boolean {
  return keep(prefix() + id, draft?.text.trim() ? JSON.stringify(draft) : undefined);
}

export function draftAt(id: string): Kept | undefined {
  try {
    const draft = JSON.parse(kept(prefix() + id) ?? "null") as Kept | null;
    return typeof draft?.text === "string" ? draft : undefined;
  } catch {
    return undefined;
  }
}

export const draftIds = (): string[] =>
  keptKeys(prefix())
    .map((key) => key.slice(prefix().length))
    .sort();

/** Hears when another tab has changed, sent or discarded a draft. */
export function onDraft(hear: (id: string) => void): void {
  onKept((key) => key?.startsWith(prefix()) && hear(key.slice(prefix().length)));
}
