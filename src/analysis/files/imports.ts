import { exactNames } from "../../syntax/language.js";
import type { Node } from "../../syntax/node.js";
import type { Source } from "../../syntax/source.js";
import { parseChange, type Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";

/** Those at the top level, outside any condition or function. */
function importsOf({ language, root }: Source): Node[] {
  return root.children.filter(({ type }) => language.imports?.has(type));
}

/** How many of the changed lines hold an import and no other code, and how many are blank. */
function countLines(version: Version): { imports: number; blank: number } {
  const { source } = version;
  const lines = new Set<number>();
  for (const node of importsOf(source)) {
    const [first, last] = [source.lineOf(node.start), source.lastLineOf(node)];
    const around =
      source.text.slice(source.offsetOf(first), node.start) +
      source.text.slice(node.end, source.offsetOf(last + 1));
    if (/^[\s;]*(\/\/|#|$)/.test(around)) for (let line = first; line <= last; line++) lines.add(line);
  }
  const counts = { imports: 0, blank: 0 };
  for (const { block } of lines.size > 0 ? version.blocks : []) {
    for (let [line, end] = version.span(block); line < end; line++) {
      if (lines.has(line)) counts.imports++;
      else if (!source.line(line).trim()) counts.blank++;
    }
  }
  return counts;
}

/** What the file imports, whatever the order and the grouping. */
function importedBy(source: Source): string {
  const { language, root, path } = source;
  const texts = importsOf(source).map(({ text }) => text);
  const bound = exactNames(language)?.importsIn(root, path, language.names!.moduleOf(path, root));
  const facts = bound
    ? [...bound.map(({ name, target }) => `${name} ${target}`), ...(texts.join(" ").match(/\w+/g) ?? [])]
    : texts.map((text) => text.trim());
  return [...new Set(facts)].sort().join("\n");
}

/** Marks the files in which only imports change. These stay to be read, as their order can matter. */
export async function addImportChanges(comparison: Comparison): Promise<void> {
  for (const { old, new: current } of (await parseChange(comparison)).edited) {
    const [before, after, { file }] = [countLines(old), countLines(current), current];
    const [imports, blank] = [before.imports + after.imports, before.blank + after.blank];
    if (imports === 0 || imports + blank < file.additions! + file.deletions!) continue;
    file.onlyImports = importedBy(old.source) === importedBy(current.source) ? "reordered" : "edited";
  }
}
