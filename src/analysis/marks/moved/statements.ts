import type { Node } from "../../../syntax/node.js";
import { pairDeclarations } from "../../matching/declarations.js";
import { parseChange, type Version } from "../../change/versions.js";
import type { Comparison } from "../../comparison.js";
import { compareEnds, fold, placeOf } from "./fold.js";
import { Finder, type Item, toItem } from "../../matching/statements.js";
import { doubtsAbout, newAddresses } from "./meaning.js";
import { describeReordering } from "./order.js";
import type { Told } from "./wording.js";

/** Finds statements and items that run or stand elsewhere. The first line at the new place is to be read. */
export async function foldMovedStatements(comparison: Comparison): Promise<Told[]> {
  const [change, pairs] = await Promise.all([parseChange(comparison), pairDeclarations(comparison)]);
  const items = { old: [] as Item[], new: [] as Item[] };
  for (const side of ["old", "new"] as const) {
    for (const version of change.versions.values()) {
      if (version.side === side && (side === "old" || items.old.length > 0))
        collectItems(version, version.source.root, items[side]);
    }
  }
  // A declaration that is on both sides has been judged as one.
  const judged = new Set<Node>();
  for (const pair of pairs.newOf) {
    for (const { node, extent } of pair) for (const part of [node, ...extent]) judged.add(part);
  }
  for (const side of ["old", "new"] as const)
    items[side] = items[side].filter(({ node }) => !judged.has(node) || node.type.includes("decorator"));
  const finder = new Finder(pairs, items.old, items.new);
  const told: Told[] = [];
  const movers = new Set<Node>();
  let addresses: Map<string, string> | undefined;
  for (const item of items.new) {
    const move = finder.moveFrom(item);
    const reordering = move && describeReordering(move, pairs);
    if (!move || !reordering) continue;
    finder.take(move);
    const segments = compareEnds(move);
    const inOneFile = move.old.version.other === move.new.version;
    const doubts = inOneFile ? [] : doubtsAbout(move, segments, (addresses ??= newAddresses(pairs)));
    const saves = fold(move, segments, new Set([placeOf(move.new).line, ...doubts.map(({ line }) => line)]));
    // Two that have changed places are one finding.
    const isTold = reordering.passed.length > 0 && reordering.passed.every((node) => movers.has(node));
    for (const node of move.new.nodes) movers.add(node);
    const isFinding =
      reordering.isHidden &&
      !isTold &&
      !move.new.nodes.every((node) => !node.named || node.isComment || isKeyed(node));
    told.push({ move, kind: "reordered", isFinding, saves, edited: 0, remark: reordering.text });
  }
  return told;
}

/** `key: value`, whose place seldom matters. */
const isKeyed = (node: Node): boolean => /pair|key|field|property|shorthand/.test(node.type);

/** Outer ones first. */
function collectItems(version: Version, parent: Node, items: Item[]): void {
  const { source } = version;
  const { blocks, lists, imports } = source.language;
  const holdsItems = blocks.has(parent.type) || lists.has(parent.type);
  for (const node of parent.children) {
    if (!node.named || node.isComment || imports?.has(node.type)) continue;
    const [line, lastLine] = [source.lineOf(node.start), source.lastLineOf(node)];
    if (version.firstChanged(line, lastLine) === undefined) continue;
    if (
      holdsItems &&
      startsLine(version, node) &&
      isAllOpen(version, line, lastLine) &&
      !source.isBroken(node)
    )
      items.push(toItem(version, node));
    if (lastLine > line) collectItems(version, node, items);
  }
}

function startsLine({ source }: Version, { start }: Node): boolean {
  return source.text.slice(source.offsetOf(source.lineOf(start)), start).trim() === "";
}

/** Git may keep any brace or blank line. */
function isAllOpen(version: Version, line: number, lastLine: number): boolean {
  for (let at = line; at <= lastLine; at++)
    if (!version.isOpen(at) && (at === line || /\w/.test(version.source.line(at)))) return false;
  return true;
}
