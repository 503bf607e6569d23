import { type Declaration, declarationsOf, isLocal, lineOfName } from "../../syntax/outline.js";
import type { Comparison } from "../comparison.js";
import { pairDeclarations } from "../matching/index.js";
import { parseChange } from "../change/versions.js";

const headOf = ({ source, extent, node, body }: Declaration): string =>
  source.text.slice((extent.find((part) => !part.isComment) ?? node).start, body?.start ?? node.end);

/** Code outside its file, or its package, is meant to use it. */
function isExported(declaration: Declaration): boolean {
  const { source, shortName, parent, owner } = declaration;
  const head = headOf(declaration);
  if (
    isLocal(declaration) ||
    /^[_#]/.test(shortName) ||
    (parent && parent.kind !== "impl" && !isExported(parent))
  )
    return false;
  switch (source.language.family) {
    case "javascript":
      return owner ? !/\bprivate\b/.test(head) : /^(export|(module\.)?exports)\b/.test(head);
    case "go":
      return /^[A-Z]/.test(shortName);
    case "rust":
      return /\bpub /.test(head) || parent?.kind === "enum";
    case "java":
      return /\b(public|protected)\b/.test(head) || parent?.kind === "interface" || parent?.kind === "enum";
    default:
      return !(source.language.family === "c" ? /\bstatic\b/ : /\bprivate\b/).test(head);
  }
}

const SKIPS =
  /^x(it|test|describe|context)\b|^[\w.]+\.(skip|todo|fixme)\s*[.(]|@(\w+\.)*(skip|Disabled|Ignore)\b|[#[]\[?(ignore|Ignore)\b|\bSkip = /;
const SKIPS_AT_ONCE = /^[\s{]*(\w+\.Skip(f|Now)?|(this|pytest)\.skip|self\.skipTest)\(/;

function isSkipped(declaration: Declaration | undefined): boolean {
  if (!declaration) return false;
  return (
    SKIPS.test(headOf(declaration)) ||
    SKIPS_AT_ONCE.test(declaration.body?.text.slice(0, 200) ?? "") ||
    isSkipped(declaration.parent)
  );
}

/** What the summary needs to know of symbols beyond their names. */
export async function addTraits(comparison: Comparison): Promise<void> {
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
