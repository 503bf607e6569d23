import { type FilePatch, linesOf, originalPath, type PatchHunk } from "../../git/patch.js";
import { languageOf } from "../../syntax/languages/index.js";
import type { ExportRules } from "../../syntax/names/project-rules.js";

/** In characters. A name is declared near the start of its line, and the patterns are slow on a long one. */
const LONGEST_LINE = 300;

/**
 * Makes a cheap test of a patch's text, so that a base that has moved far is not parsed whole. `names` has the
 * names that the head uses, each with the words of the addresses that it may stand for.
 */
export function declaresOneOf(names: Map<string, Set<string>>): (file: FilePatch) => boolean {
  const everywhere = new Set([...names.values()].flatMap((words) => [...words]));
  return (file) => {
    const language = languageOf(file.path) ?? languageOf(originalPath(file));
    const { pattern, findsAll, movesAll } = language?.uses?.declarationLine ?? {};
    const lines = file.hunks.flatMap(editedLines);
    // It may reach the head through a re-export, or be a method of a value whose type is not written.
    if (lines.some((line) => names.has(pattern?.exec(line)?.[1] ?? ""))) return true;
    if (findsAll) return false;
    if (mayLoseExport(file, language?.uses?.exports, names)) return true;

    // A module is named after its file or its folder.
    const places = [file.path, originalPath(file)].flatMap((path) =>
      `./${path}`
        .replace(/\.\w+$/, "")
        .split("/")
        .slice(-2),
    );
    const leadsHere = (words: Set<string> | undefined): boolean => places.some((place) => words?.has(place));
    const constructor = language?.names?.constructorName;
    const changesAll =
      file.status === "R" ||
      (file.status === "M" && lines.some((line) => movesAll?.test(line))) ||
      (constructor && lines.some((line) => line.includes(`${constructor}(`)));
    return changesAll
      ? leadsHere(everywhere)
      : lines.some((line) => line.match(/[\w$]+/g)?.some((word) => leadsHere(names.get(word))));
  };
}

/** A wildcard, and a default export, do not spell the names by which they are imported. */
const mayLoseExport = (
  file: FilePatch,
  rules: ExportRules | undefined,
  names: Map<string, unknown>,
): boolean =>
  rules !== undefined &&
  linesOf([file]).some((signed) => {
    const line = signed[0] === "-" ? signed.slice(1, LONGEST_LINE).trimEnd() : "";
    const words = rules.line.test(line) ? line.match(/[\w$]+|\*(?=[;,}]| from|$)/g) : undefined;
    return words?.some((word) => names.has(word) || word === "*" || word === rules.unnamed);
  });

/** The changed lines, and each unchanged one that opens a bracket in which lines are changed. */
function editedLines({ section, lines }: PatchHunk): string[] {
  const edited: string[] = [];
  let head: string | undefined;
  for (const signed of [` ${section}`, ...lines]) {
    const line = signed.slice(1, LONGEST_LINE).trimEnd();
    if (signed[0] !== " ") edited.push(line, ...(head ? [head] : []));
    else if (line.split("(").length > line.split(")").length) head ??= line;
    else if (/[{;:)]$/.test(line)) head = undefined;
  }
  return edited;
}
