import type { Format } from "./formats.js";

interface Version {
  numbers: number[];
  /** What follows the numbers, such as `-rc.1` or `.post2`. */
  suffix: string;
}

const PLAIN = /^(?:\^|~=?|>=|=)?v?(\d+(?:\.\d+)*)([-.]?[a-z][\w.-]*|-[\w.-]+)?(?:[+#][\w.-]*)?$/i;
/** A first number as large as this is a year, and says nothing of what is compatible. */
const FIRST_YEAR = 1970;
/** As in npm. It bounds the time that `PLAIN` can take. */
const LONGEST_VERSION = 256;

/** Of a simple range, its lowest version. Undefined for an address, a tag or a wider range. */
function parse(text: string): Version | undefined {
  const [, numbers, suffix = ""] = (text.length <= LONGEST_VERSION && PLAIN.exec(text)) || [];
  return numbers && !/^\.x/i.test(suffix) ? { numbers: numbers.split(".").map(Number), suffix } : undefined;
}

/** Negative if `one` is older. Zero if they are equal, or if their order is not certain. */
export function compareVersions(one: string, other: string): number {
  const [left, right] = [parse(one), parse(other)];
  if (!left || !right) return 0;
  const stage = ({ suffix }: Version): number => (suffix === "" ? 0 : /^[-.]?post/i.test(suffix) ? 1 : -1);
  const order = compareNumbers(left.numbers, right.numbers) || stage(left) - stage(right);
  // Only counters are ordered, as in `rc.1` and `rc.2`: words and hashes follow no one rule.
  const [first, second] = [left, right].map(({ suffix }) => /^(\D*)(\d+)$/.exec(suffix));
  return order || (first && second && first[1] === second[1] ? Number(first[2]) - Number(second[2]) : 0);
}

/** Whether `version` is one of those that a moving tag stands for, as `v4.1.0` is of `v4`. */
export function isWithinTag(version: string, tag: string): boolean {
  const [full, short] = [parse(version), parse(tag)];
  if (!full || !short || short.numbers.length >= full.numbers.length) return false;
  return short.numbers.every((number, at) => number === full.numbers[at]);
}

function compareNumbers(left: number[], right: number[]): number {
  for (let at = 0; at < Math.max(left.length, right.length); at++)
    if ((left[at] ?? 0) !== (right[at] ?? 0)) return (left[at] ?? 0) - (right[at] ?? 0);
  return 0;
}

/** What compatible versions share. npm and Cargo go by the first number that is not zero. */
export function seriesOf(version: string, ecosystem: Format["ecosystem"] | undefined): string | undefined {
  const numbers = parse(version)?.numbers;
  if (!numbers) return undefined;
  if (numbers[0]! >= FIRST_YEAR) return "dated";
  if (ecosystem !== "npm" && ecosystem !== "cargo") return String(numbers[0]);
  return numbers.slice(0, numbers.findIndex(Boolean) + 1).join(".");
}
