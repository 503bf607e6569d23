import { type FilePatch, originalPath, type PatchHunk } from "../../git/patch.js";
import { languageOf } from "../../syntax/languages/index.js";

/** C declares at the margin: `int name(`, `#define name`, `} name;`. */
const C_DECLARES = /^(?:#\s*define\s+|(?:[\w}][^(=]*?[\s*])?(?=\w+\s*(?:[(;=[{]|$)))(\w+)/;
/** It may reach the head through a re-export, or be a method of a value whose type is not written. */
const DECLARES =
  /^\s*(?:(?:export|def|async|pub|fn|func|public|protected|static)\b(?: \([^)]*\))?[^(=]*?|(?=.*\{$))([\w$]+)(?:<[^(]*>)? ?[(=]/;
const CONSTRUCTOR = /\b(constructor|__init__)\(/;

/**
 * A cheap test of a patch's text, so that a base that has moved far is not parsed whole. `names` has the
 * names that the head uses, each with the words of the addresses that it may stand for.
 */
export function mayDeclare(file: FilePatch, names: Map<string, Set<string>>): boolean {
  const lines = file.hunks.flatMap(editedLines);
  const isWanted =
    (pattern: RegExp) =>
    (line: string): boolean =>
      names.has(pattern.exec(line)?.[1] ?? "");
  if (languageOf(file.path)?.family === "c") return lines.some(isWanted(C_DECLARES));

  const places = [file.path, originalPath(file)].flatMap((path) =>
    `./${path}`
      .replace(/\.\w+$/, "")
      .split("/")
      .slice(-2),
  );
  const leadsHere = (where: Set<string> | undefined): boolean => places.some((place) => where?.has(place));
  const changesAll = file.status === "R" || lines.some((line) => CONSTRUCTOR.test(line));
  if (changesAll && [...names.values()].some(leadsHere)) return true;
  return lines.some(
    (line) => isWanted(DECLARES)(line) || line.match(/[\w$]+/g)?.some((word) => leadsHere(names.get(word))),
  );
}

/** The changed lines, and each unchanged one that opens a bracket in which lines are changed. */
function editedLines({ section, lines }: PatchHunk): string[] {
  const edited: string[] = [];
  let head: string | undefined;
  for (const signed of [` ${section}`, ...lines]) {
    const line = signed.slice(1, 300).trimEnd();
    if (signed[0] !== " ") edited.push(line, ...(head ? [head] : []));
    else if (line.split("(").length > line.split(")").length) head ??= line;
    else if (/[{;:)]$/.test(line)) head = undefined;
  }
  return edited;
}
