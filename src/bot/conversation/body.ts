import { usageError } from "../../errors.js";

const LONGEST_BODY = 65_536;

/** Typed text as it is sent. The first line keeps its indentation, which may make it code. */
export function checkedBody(text: string): string {
  const body = text.replace(/^\s*\n/, "").trimEnd();
  if ([...body].length <= LONGEST_BODY) return body;
  throw usageError("The text is longer than GitHub's 65,536 characters. Shorten it.");
}
