import { diffArrays } from "diff/lib/diff/array.js";

/** The places of equal items in two lists, ascending on both sides. */
export type Alignment = [oldAt: number, newAt: number][];

/** Pairs as many equal items as can be, unless more than `mostEdits` are left over. It costs the square of that. */
export function align(old: string[], current: string[], mostEdits: number): Alignment | undefined {
  // Items that the other side lacks need no search, and most edits consist of such.
  const [oldPlaces, newPlaces] = [placesOfShared(old, current), placesOfShared(current, old)];
  const [before, after] = [oldPlaces.map((at) => old[at]!), newPlaces.map((at) => current[at]!)];
  const maxEditLength = mostEdits - (old.length - before.length) - (current.length - after.length);
  if (maxEditLength < 0 || countUnmatched(before, after) > maxEditLength) return undefined;
  const changes = diffArrays(before, after, { maxEditLength });
  const pairs: Alignment = [];
  let [oldAt, newAt] = [0, 0];
  for (const { count, added, removed } of changes ?? []) {
    for (let step = 0; !added && !removed && step < count; step++)
      pairs.push([oldPlaces[oldAt + step]!, newPlaces[newAt + step]!]);
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  return changes && pairs;
}

function placesOfShared(items: string[], others: string[]): number[] {
  const shared = new Set(others);
  const places: number[] = [];
  items.forEach((item, at) => shared.has(item) && places.push(at));
  return places;
}

/** Pairs the equal starts and ends of two lists, and what `align` finds between them. */
export function alignFromEnds(
  old: string[],
  current: string[],
  mostEdits: number,
): { pairs: Alignment; gaveUp: boolean } {
  const pairs: Alignment = [];
  const shortest = Math.min(old.length, current.length);
  let [start, end] = [0, 0];
  for (; start < shortest && old[start] === current[start]; start++) pairs.push([start, start]);
  while (start + end < shortest && old.at(-1 - end) === current.at(-1 - end)) end++;

  const [before, after] = [old.slice(start, old.length - end), current.slice(start, current.length - end)];
  const middle = before.length > 0 && after.length > 0 ? align(before, after, mostEdits) : [];
  for (const [oldAt, newAt] of middle ?? []) pairs.push([start + oldAt, start + newAt]);
  for (; end > 0; end--) pairs.push([old.length - end, current.length - end]);
  return { pairs, gaveUp: !middle && placesOfShared(before, after).length > 0 };
}

/** The runs of items that an alignment leaves out, each with the run that replaces it. Either may be empty. */
export function editsOf<Item>(pairs: Alignment, old: Item[], current: Item[]): [Item[], Item[]][] {
  const edits: [Item[], Item[]][] = [];
  let [oldAt, newAt] = [0, 0];
  for (const [oldEnd, newEnd] of [...pairs, [old.length, current.length] as const]) {
    if (oldEnd > oldAt || newEnd > newAt)
      edits.push([old.slice(oldAt, oldEnd), current.slice(newAt, newEnd)]);
    [oldAt, newAt] = [oldEnd + 1, newEnd + 1];
  }
  return edits;
}

/** For each item, how many more of it the second list has than the first. */
export function balanceOf(old: string[], current: string[]): Map<string, number> {
  const balance = new Map<string, number>();
  for (const text of old) balance.set(text, (balance.get(text) ?? 0) - 1);
  for (const text of current) balance.set(text, (balance.get(text) ?? 0) + 1);
  return balance;
}

/** No alignment has fewer edits than this, which spares a search that must fail. */
export function countUnmatched(old: string[], current: string[]): number {
  let sum = 0;
  for (const surplus of balanceOf(old, current).values()) sum += Math.abs(surplus);
  return sum;
}
