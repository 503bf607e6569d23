import type { Comparison } from "../../comparison.js";
import { foldMovedDeclarations } from "./declarations.js";
import { placeOf } from "./fold.js";
import { foldMovedStatements } from "./statements.js";
import { noteMovedText } from "./text.js";
import { addMoveNotes } from "./wording.js";

export async function noteMoves(comparison: Comparison): Promise<void> {
  const declarations = await foldMovedDeclarations(comparison);
  const told = [...declarations, ...(await foldMovedStatements(comparison))];
  addMoveNotes(told);
  for (const { move } of told) comparison.moves.push({ from: placeOf(move.old), to: placeOf(move.new) });
  await noteMovedText(comparison);
}
