import { usageError } from "../errors.js";

export interface Range {
  base: string;
  head: string;
  /** True for `A..B` and `A B`, which ignore the merge base. */
  direct: boolean;
}

const FORMS = "Write A...B (from the merge base), or A..B or A B (directly).";

/** With `defaultHead`, one revision is the base of a range that ends there. */
export function parseRange(words: string[], defaultHead?: string): Range {
  const [first = "", second] = words;
  const ranges = words.map(splitRange);
  if (words.length === 1 && ranges[0]) return ranges[0];
  if (words.length === 2 && first && second && !ranges.some(Boolean)) {
    return { base: first, head: second, direct: true };
  }
  if (words.length <= 1 && first === "") throw usageError(`No range was given. ${FORMS}`);
  if (words.length === 1 && defaultHead) return { base: first, head: defaultHead, direct: false };
  if (words.length === 1) {
    throw usageError(
      `'${first}' is one revision, not a range. Try ${first}...HEAD, or if it is a path, put it after --. ${FORMS}`,
    );
  }
  throw usageError(`'${words.join(" ")}' is not one range. ${FORMS} Paths go after --.`);
}

function splitRange(word: string): Range | undefined {
  // Dots inside braces belong to a revision, as in HEAD^{/wait...}.
  const masked = word.replace(/\{[^}]*\}/g, (braced) => "_".repeat(braced.length));
  const [dots, ...more] = masked.matchAll(/(?<![:/])\.\.\.?/g);
  if (more.length > 0) throw usageError(`'${word}' holds more than one range. ${FORMS}`);
  if (dots) {
    const base = word.slice(0, dots.index) || "HEAD";
    return { base, head: word.slice(dots.index + dots[0].length) || "HEAD", direct: dots[0] === ".." };
  }
  const [, commit, parent] = /^(.+)\^(?:!|-(\d*))$/.exec(word) ?? [];
  return commit ? { base: `${commit}^${parent ?? ""}`, head: commit, direct: true } : undefined;
}

export function formatRange({ base, head, direct }: Range): string {
  return `${base}${direct ? ".." : "..."}${head}`;
}
