import { type Content, Html, markup } from "./html.js";

export type Slot = "heading" | "description" | "threads" | "end";

/** No text can pass for a slot, as its `<` is escaped. */
export const slot = (name: Slot): Html => new Html(`<!--slot:${name}-->`);

export function fillSlots(body: string, contents: Record<Slot, Content>): Html {
  return new Html(body.replace(/<!--slot:(\w+)-->/g, (_, name: Slot) => markup`${contents[name]}`.source));
}
