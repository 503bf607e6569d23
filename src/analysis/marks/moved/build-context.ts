import { firstIndex } from "../../../first-index.js";
import { roleOf } from "../../../report/roles.js";
import { languageOf } from "../../../syntax/languages/index.js";
import { importsOf, moduleOf } from "../../../syntax/names/bindings.js";
import { headOf } from "../../../syntax/names/references.js";
import type { Declaration } from "../../../syntax/outline.js";
import { anyOf, perSource, type Source } from "../../../syntax/source.js";
import { findSources } from "../../change/search.js";
import type { Comparison } from "../../comparison.js";

// What decides, beyond its own names, whether a file's code is built and what it means.

const matchesIn = (text: string, pattern: RegExp | undefined): RegExpExecArray[] =>
  pattern ? [...text.matchAll(pattern)] : [];

/** What a file says of how all its code is to be read. */
export const modeOf = perSource(({ text, language: { moves } }) =>
  [
    moves!.strict?.test(text),
    ...matchesIn(text, moves!.fileWide).map(([line]) => line.replaceAll("'", '"').trim()),
  ].join("\n"),
);

const settingOf = perSource((source) =>
  [
    roleOf(source.path),
    ...matchesIn(source.path, source.language.moves!.buildNames).map(([part]) => part),
    modeOf(source),
  ].join("\n"),
);

/** An import that brings in no name is there for what it does. */
const losesEffect = (from: Source, to: Source): boolean =>
  importsOf(from).some(
    ({ name, exported, module }) =>
      (name === "" || name === "_") &&
      !exported &&
      module !== moduleOf(to) &&
      !importsOf(to).some((other) => other.module === module),
  );

/** `gates` has the conditions under which modules are built, by their names. */
export function haveOneSetting(old: Declaration, current: Declaration, gates: Map<string, string>): boolean {
  const [from, to] = [old.source, current.source];
  const { moves } = from.language;
  if (!moves || !to.language.moves) return false;
  const gateOf = ({ path }: Source): string | undefined =>
    moves.buildConditions
      ?.modulesOf(path)
      .flatMap(({ name }) => gates.get(name) ?? [])
      .join();
  return settingOf(from) === settingOf(to) && gateOf(from) === gateOf(to) && !losesEffect(from, to);
}

/** The conditions that other files put on the modules that these files are in. */
export async function findGates(comparison: Comparison, paths: string[]): Promise<Map<string, string>> {
  const [words, families] = [new Set<string>(), new Set<string>()];
  for (const path of new Set(paths)) {
    const language = languageOf(path);
    for (const { declaredBy } of language?.moves?.buildConditions?.modulesOf(path) ?? []) {
      if (declaredBy) words.add(declaredBy);
      families.add(language!.family);
    }
  }
  const { sources } = await findSources(comparison, {
    tree: comparison.head.oid,
    words: [...words],
    families,
    paths: [],
  });
  const gates = new Map(
    sources.flatMap(({ text, language }) =>
      matchesIn(text, language.moves?.buildConditions?.pattern).map(
        ([, gate, name]) => [name!, gate!] as const,
      ),
    ),
  );
  // A new file that nothing declares is never built.
  for (const path of new Set(paths)) {
    const own = languageOf(path)?.moves?.buildConditions?.modulesOf(path).at(-1);
    const declaration = own?.declaredBy && roleOf(path) === "source" && anyOf([own.declaredBy]);
    if (declaration && !sources.some(({ text }) => declaration.test(text))) gates.set(own.name, "undeclared");
  }
  return gates;
}

/** A route or a fixture takes effect as its decorator runs, so its place and its file count. */
export const registersItself = (declaration: Declaration): boolean =>
  declaration.source.language.registers?.test(headOf(declaration)) ?? false;

const directivesIn = perSource(({ text, language }) => matchesIn(text, language.directives));

/** How many lines above it change the declarations after them. */
export const pragmasBefore = ({ source, start }: Declaration): number =>
  firstIndex(directivesIn(source), ({ index }) => index >= start);
