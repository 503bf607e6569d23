import { headOf } from "../../syntax/names/references.js";
import { type Declaration, declarationsOf, isLocal, lineOfName } from "../../syntax/outline.js";
import type { Comparison } from "../comparison.js";
import { pairDeclarations } from "../matching/index.js";
import { parseChange } from "../change/versions.js";

/** In characters. A test that skips itself further in does so only sometimes. */
const START_OF_BODY = 200;

/** Code outside its file, or its package, is meant to use it. */
function isExported(declaration: Declaration): boolean {
  const { source, shortName, parent } = declaration;
  // By custom or by rule, these marks make a name private.
  if (/^[_#]/.test(shortName) || (parent && parent.kind !== "impl" && !isExported(parent))) return false;
  return source.language.isExported?.(headOf(declaration), declaration) ?? false;
}

function isSkipped(declaration: Declaration | undefined): boolean {
  if (!declaration) return false;
  const { head, body } = declaration.source.language.skippedTests ?? {};
  return (
    head?.test(headOf(declaration)) ||
    body?.test(declaration.body?.text.slice(0, START_OF_BODY) ?? "") ||
    isSkipped(declaration.parent)
  );
}

/** What the summary needs to know of symbols beyond their names. */
export async function addExportsAndTests(comparison: Comparison): Promise<void> {
  const [change, pairs] = await Promise.all([parseChange(comparison), pairDeclarations(comparison)]);
  for (const { file, side, source } of change.versions.values()) {
    const symbols = new Map(
      file.symbols
        .filter(({ change }) => (change === "removed") === (side === "old"))
        .map((symbol) => [`${symbol.line} ${symbol.name}`, symbol]),
    );
    for (const declaration of declarationsOf(source)) {
      const symbol = symbols.size > 0 && symbols.get(`${lineOfName(declaration)} ${declaration.name}`);
      if (symbol)
        symbol.reach = isLocal(declaration) ? "local" : isExported(declaration) ? "exported" : "internal";
      if (declaration.kind !== "test") continue;
      const counts = file.tests;
      if (!pairs.has(declaration)) counts[side === "old" ? "removed" : "added"].push(declaration.name);
      if (
        side === "new" &&
        file.hunks.length > 0 &&
        isSkipped(declaration) &&
        !isSkipped(pairs.oldOf.get(declaration))
      )
        counts.skipped.push(declaration.name);
    }
  }
}
