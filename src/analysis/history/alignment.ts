import { diffArrays } from "diff/lib/diff/array.js";

/** Aligning costs the square of this, whatever the number of lines. */
const MOST_EDITS = 100;

/** Pairs equal items of two lists in order. Where they differ too much, only their ends are paired. */
export function align(one: string[], other: string[]): [number, number][] {
  const pairs: [number, number][] = [];
  const shortest = Math.min(one.length, other.length);
  let start = 0;
  for (; start < shortest && one[start] === other[start]; start++) pairs.push([start, start]);
  let end = 0;
  while (start + end < shortest && one.at(-1 - end) === other.at(-1 - end)) end++;

  const middles = [one.slice(start, one.length - end), other.slice(start, other.length - end)] as const;
  let [at, otherAt] = [start, start];
  for (const { count, added, removed } of diffArrays(...middles, { maxEditLength: MOST_EDITS }) ?? []) {
    for (let step = 0; !added && !removed && step < count; step++) pairs.push([at + step, otherAt + step]);
    if (!added) at += count;
    if (!removed) otherAt += count;
  }
  for (; end > 0; end--) pairs.push([one.length - end, other.length - end]);
  return pairs;
}
