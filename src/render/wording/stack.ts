import { code, list, MOST_IN_ASIDE, type Phrase, say } from "../../phrase.js";
import type { Stack } from "../../report/model.js";

/** What follows "Stack:". */
export function describeStack({ trunk, position, size, below, above = [] }: Stack): Phrase {
  const place = position && size ? say`layer ${position} of ${size}` : say`a layer`;
  const lower = below ? say`, above ${{ pull: below }}` : [];
  const uppers = above.map((pull) => ({ pull }));
  const upper = above.length > 0 ? say`${below ? " and" : ","} below ${list(uppers, MOST_IN_ASIDE)}` : [];
  return say`${place}${lower}${upper}. It lands on ${code(trunk)}.`;
}
