import type { Comparison } from "../comparison.js";
import { foldMovedDeclarations } from "../moves/declarations.js";
import { placeOf } from "../moves/fold.js";
import { foldMovedStatements } from "../moves/statements.js";
import { noteMovedText } from "../moves/text.js";
import { addMoveNotes } from "../moves/wording.js";

export async function noteMoves(comparison: Comparison): Promise<void> {
  const declarations = await foldMovedDeclarations(comparison);
  const told = [...declarations, ...(await foldMovedStatements(comparison))];
  addMoveNotes(told);
  for (const { move } of told) comparison.moves.push({ from: placeOf(move.old), to: placeOf(move.new) });
  await noteMovedText(comparison);
}
