import { posix } from "node:path";
import { groupBy } from "../../group-by.js";
import { languageOf } from "../../syntax/languages/index.js";
import { declarationsNamed } from "../../syntax/names/references.js";
import { type Declaration, lineOfName } from "../../syntax/outline.js";
import { readerOf } from "../change/reader.js";
import { filesOf, findLines } from "../change/search.js";
import type { Comparison } from "../comparison.js";
import type { Pairs } from "../matching/pairs.js";

/** Files that are parsed for one name. A module that hundreds of files reopen shows in the first. */
const MOST_PARSED = 3;
/** Names that are looked for on each side, the outermost first. */
const MOST_NAMES = 200;

/** `module` in `module Rack::Protection`. Another declaration of the name has it too, and few uses do. */
function keywordOf(one: Declaration): string {
  const { source, nameNode, node } = one;
  const before = source.text.slice(source.offsetOf(lineOfName(one)), (nameNode ?? node).start).slice(-100);
  return /\w+(?=\W*$)/.exec(before.replace(/[\w:]*::$/, ""))?.[0] ?? "";
}

function mayShare({ source, kind, node }: Declaration, path: string): boolean {
  const where = source.language.redeclares?.(node, kind, source);
  return (
    where === "anywhere" || (where === "in-folder" && posix.dirname(path) === posix.dirname(source.path))
  );
}

async function declaredIn(comparison: Comparison, tree: string, all: Declaration[]): Promise<Declaration[]> {
  const byName = [...groupBy(all, ({ source, name }) => `${posix.dirname(source.path)} ${name}`).values()]
    .sort(([one], [other]) => one!.name.split(".").length - other!.name.split(".").length)
    .slice(0, MOST_NAMES);
  if (byName.length === 0) return [];
  const families = new Set(all.map(({ source }) => source.language.family));
  const lines = await findLines(comparison, {
    tree,
    words: byName.map(([one]) => one!.shortName),
    within: (path) => families.has(languageOf(path)?.family ?? ""),
  });
  const oids = await filesOf(comparison, tree);
  const found = byName.map(async (group) => {
    const [one, keyword] = [group[0]!, keywordOf(group[0]!)];
    const name = one.shortName.replace(/\W/g, "\\$&");
    const pattern = new RegExp(`${keyword}\\W+(\\w+::)*${name}\\b`);
    const hits = lines.filter(({ text }) => text.includes(one.shortName) && pattern.test(text));
    const paths = [...new Set(hits.map(({ path }) => path))].filter((path) => mayShare(one, path));
    // Folders are named after modules, so the nearest files are the likeliest.
    const folders = new Set(one.source.path.split(/[/.]/));
    const nearness = (path: string): number => path.split(/[/.]/).filter((part) => folders.has(part)).length;
    const nearest = paths.sort((first, second) => nearness(second) - nearness(first)).slice(0, MOST_PARSED);
    const blobs = nearest.map((path) => ({ path, oid: oids.get(path)! }));
    const sources = await Promise.all(readerOf(comparison).load(blobs));
    return sources.some((source) => source && declarationsNamed(source, one.name).length > 0) ? group : [];
  });
  return (await Promise.all(found)).flat();
}

/** Declarations that come or go, while another file has the same one all along: a reopened module, a build's variant. */
export async function findRedeclared(comparison: Comparison, pairs: Pairs): Promise<Set<Declaration>> {
  const unpairedOn = (side: "old" | "new"): Declaration[] =>
    pairs
      .touchedOn(side)
      .filter((one) => !pairs.has(one) && one.source.language.redeclares?.(one.node, one.kind, one.source));
  return new Set([
    ...(await declaredIn(comparison, comparison.from, unpairedOn("new"))),
    ...(await declaredIn(comparison, comparison.head.oid, unpairedOn("old"))),
  ]);
}
