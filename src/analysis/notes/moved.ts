import type { Comparison } from "../comparison.js";
import { foldMovedDeclarations } from "../moves/declarations.js";
import { foldMovedStatements } from "../moves/statements.js";
import { noteMovedText } from "../moves/text.js";
import { addMoveNotes } from "../moves/wording.js";

export async function noteMoves(comparison: Comparison): Promise<void> {
  const declarations = await foldMovedDeclarations(comparison);
  addMoveNotes([...declarations, ...(await foldMovedStatements(comparison))]);
  await noteMovedText(comparison);
}
