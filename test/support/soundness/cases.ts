import { extname } from "node:path";
import { groupBy } from "../../../src/group-by.js";
import { parseSource } from "../../../src/syntax/parse.js";
import { reformat } from "./formatters.js";
import { applyEdits, OF_THE_LAYOUT, OF_THE_TREE } from "./mutations.js";
import { oracleFor } from "./oracles.js";
import { Random } from "./random.js";

const MUTANTS_OF_A_FILE = 8;
const MOST_BARREN_FILES = 200;

/**
 * Gives `count` cases with a mutation, the languages taking turns, and a case without one for each reformatted file.
 * A case goes from `before` to `after`. `intact` is `after` without the mutation.
 */
export async function* casesFrom(files, count, seed) {
  const languages = [...groupBy(files, ({ language }) => language).values()];
  for (let [turn, made, barren] = [0, 0, 0]; made < count; turn++) {
    if (languages.length === 0 || barren++ > MOST_BARREN_FILES)
      throw new Error("Found no code to mutate. Give a folder with source files.");
    const random = new Random(`${seed} ${turn}`);
    for (const one of await casesOf(random.pick(languages[turn % languages.length]), random)) {
      if (one.mutation && made++ >= count) return;
      if (one.mutation) barren = 0;
      yield one;
    }
  }
}

async function casesOf({ path, origin, language, read }, random) {
  const original = read();
  const extension = extname(path).slice(1);
  const intact = (await reformat(path, original, random)) ?? original;
  const source = await parseSource(path, language, Buffer.from(intact));
  if (typeof source === "string" || original.includes("\0")) return [];

  const common = { origin, extension, language: language.extensions[0], intact };
  const cases = intact === original ? [] : [{ ...common, before: original, after: intact }];
  for (let tries = 0; tries < MUTANTS_OF_A_FILE; tries++) {
    const mutations = oracleFor(extension) && tries % 2 ? OF_THE_LAYOUT : OF_THE_TREE;
    const mutation = random.pick(Object.keys(mutations));
    const { edits, ...traits } = mutations[mutation](source, random) || {};
    const { text: after, spans } = applyEdits(intact, edits ?? []);
    // Some stand alone, where no formatting that is left to read can cover for a miss.
    const before = random.below(4) ? original : intact;
    if (after === intact || after === before) continue;
    const lines = {
      old: spans.old.map((span) => linesOf(before, before === intact ? span : carry(span, intact, before))),
      new: spans.new.map((span) => linesOf(after, span)),
    };
    cases.push({
      ...common,
      ...traits,
      mutation,
      ofTheTree: mutations === OF_THE_TREE,
      before,
      after,
      lines,
    });
  }
  return cases;
}

const linesOf = (text, span) => span.map((offset) => text.slice(0, offset).split("\n").length);

/** Where a span is in another style of the same text. A formatter keeps the letters, so they are counted. */
function carry([start, end], from, to) {
  const lettersBefore = (offset) => from.slice(0, offset).replace(/[^a-z]/gi, "").length;
  const offsets = [...to.matchAll(/[a-z]/gi)].map(({ index }) => index);
  const startsWithLetter = /[a-z]/i.test(from[start] ?? "") && end > start;
  const endsWithLetter = /[a-z]/i.test(from[end - 1] ?? "") && end > start;
  return [
    offsets[lettersBefore(start) - Number(!startsWithLetter)] ?? 0,
    offsets[lettersBefore(end) - Number(endsWithLetter)] ?? to.length,
  ];
}
