import { type Content, Html, markup } from "./html.js";

export type Slot = "heading" | "neighbours" | "description" | "threads" | "end";

/** No text can pass for a slot, as its `<` is escaped. */
export const slot = (name: Slot): Html => new Html(`<!--slot:${name}-->`);

/** A body's slots, and what lies before, between and after them. */
export function cutAtSlots(body: string): { stretches: string[]; slots: string[] } {
  const pieces = body.split(/(<!--slot:\w+-->)/);
  return { stretches: pieces.filter((_, at) => at % 2 === 0), slots: pieces.filter((_, at) => at % 2 === 1) };
}

export function fillSlots(body: string, contents: Record<Slot, Content>): Html {
  return new Html(body.replace(/<!--slot:(\w+)-->/g, (_, name: Slot) => markup`${contents[name]}`.source));
}
