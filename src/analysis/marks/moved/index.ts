import type { Node } from "../../../syntax/node.js";
import type { Comparison } from "../../comparison.js";
import { matchStatements, pairDeclarations } from "../../matching/index.js";
import { placeOf, staysInFile } from "../../matching/move.js";
import type { Pairs } from "../../matching/pairs.js";
import { foldMovedDeclarations } from "./declarations.js";
import { compareEnds, fold } from "./fold.js";
import { doubtsAbout, newAddresses } from "./meaning.js";
import { type DescribeReordering, reorderingDescriber } from "./order.js";
import { noteMovedText } from "./text.js";
import { addMoveNotes, type FoldedMove } from "./wording.js";

export async function noteMoves(comparison: Comparison): Promise<void> {
  const pairs = await pairDeclarations(comparison);
  const describe = reorderingDescriber(pairs, comparison.partial);
  const declarations = await foldMovedDeclarations(comparison, pairs, describe);
  const folded = [...declarations, ...foldMovedStatements(pairs, describe)];
  addMoveNotes(folded);
  for (const { move } of folded) comparison.moves.push({ from: placeOf(move.old), to: placeOf(move.new) });
  await noteMovedText(comparison);
}

/** Folds statements and items that run or stand elsewhere. The first line at the new place is to be read. */
function foldMovedStatements(pairs: Pairs, describe: DescribeReordering): FoldedMove[] {
  const moved = new Set<Node>();
  return matchStatements(pairs, describe).map(([move, { text, matters, passed }]) => {
    const segments = compareEnds(move);
    const doubts = staysInFile(move) ? [] : doubtsAbout(move, segments, newAddresses(pairs));
    const saves = fold(move, segments, new Set([placeOf(move.new), ...doubts].map(({ line }) => line)));
    // Two that have changed places are one finding.
    const isSaid = passed.length > 0 && passed.every((node) => moved.has(node));
    for (const node of move.new.nodes) moved.add(node);
    const isFinding = matters && !isSaid && move.new.nodes.some(placeMayMatter);
    return { move, kind: "reordered", isFinding, saves, edited: 0, remark: text };
  });
}

/** That of `key: value` seldom does. */
const placeMayMatter = ({ named, isComment, type }: Node): boolean =>
  named && !isComment && !/pair|key|field|property|shorthand/.test(type);
