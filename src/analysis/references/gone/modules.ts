import { posix } from "node:path";
import { decode, type FilePatch, originalPath } from "../../../git/patch.js";
import { groupBy } from "../../../group-by.js";
import { code, say } from "../../../phrase.js";
import { extensionOf, type Kin, kinOfCode, languageOf } from "../../../syntax/languages/index.js";
import { importsOf } from "../../../syntax/names/bindings.js";
import { anyOf, type Source } from "../../../syntax/source.js";
import { filesOf, findLines, readTexts } from "../../change/search.js";
import { NOT_BUILT } from "../left-behind.js";
import { type Merging, placeOn, type SemanticConflict } from "../merging.js";
import { projectAt } from "../project.js";
import type { Side } from "../side.js";
import { type AddedUse, tellBrokenUses } from "../telling.js";
import { isIgnored } from "./evidence.js";
import { addedWords, changedOn } from "./patch-words.js";

/** A file, or a folder, by the last two steps of its path. */
interface Module {
  file: FilePatch;
  path: string;
  kin: Kin;
  parent: string;
  name: string;
}

export const IMPORT_LINE =
  /^\s*(import|from|export .*from|\} from|(pub\S* )?use|using|require(_relative|_once)?|# *include)\b|\b(require|import)\(|^\s*(\w+ )?"[\w.-]+\/[^" ]*"\s*$/;
/** What an import writes in place of the folder of sources. */
const ROOT = ["crate", "@", "~"];

const withoutExtension = (path: string): string => path.replace(/(\.d)?\.\w+$/, "");

/** The module that Rust's `mod name;` stands for. */
function mountedBy(path: string, line: string): string | undefined {
  const name = path.endsWith(".rs") && /^(?:pub\S* )?mod (\w+);/.exec(line)?.[1];
  return name ? `${path.replace(/(\/(mod|lib|main))?\.rs$/, "")}/${name}` : undefined;
}

export function modulesOf(file: FilePatch): Module[] {
  const path = originalPath(file);
  const kin = kinOfCode(path);
  if (!kin || (file.status !== "D" && file.status !== "R") || NOT_BUILT.test(path)) return [];
  const steps = withoutExtension(path).split("/");
  return steps.slice(1).map((name, at) => ({
    file,
    kin,
    name,
    parent: steps[at]!,
    path: at + 2 === steps.length ? path : steps.slice(0, at + 2).join("/"),
  }));
}

/** The files and packages that a side has removed with every import of them, and that the other side imports. */
export async function* goneModules(merging: Merging): AsyncGenerator<SemanticConflict> {
  const { comparison, merge, head, base, told } = merging;
  for (const [side, user] of [
    [head, base],
    [base, head],
  ] as const) {
    const modules = groupBy(side.files.flatMap(modulesOf), ({ path }) => path);
    for (const [module] of modules.values()) {
      const { file, path, kin, parent, name } = module!;
      const spellings = [parent, ...(parent === "src" ? ROOT : [])].flatMap((one) =>
        ["/", ".", "::", "\\"].map((separator) => one + separator + name),
      );
      const found = importsBy(user, module!, spellings).filter(
        ({ mergedPath }) =>
          !told.some(({ word, paths }) => paths.includes(mergedPath) && anyOf([word]).test(path)),
      );
      if (found.length === 0) continue;
      const merged = await filesOf(comparison, merge.tree);
      if ([...merged.keys()].some((one) => `/${withoutExtension(one)}/`.includes(`/${parent}/${name}/`)))
        continue;
      merging.suspects.add(name);
      if (isIgnored(side, path)) continue;
      const within = (one: string): boolean => kin.all.has(extensionOf(one));
      // A namespace need not follow its folder, and a module may be declared inside its parent's file.
      const words = [...spellings, `mod ${name}`, `as ${name}`];
      const left = await findLines(comparison, { tree: side.tip, words, within });
      if (left.some(({ text }) => !/^\s*(\/\/|\/?\*|# )/.test(text))) continue;
      const uses = await inCode(
        merging,
        user,
        module!,
        found.filter(({ mergedPath }) => merged.has(mergedPath)),
      );
      if (uses.length === 0) continue;
      const target =
        file.status === "R" && (path === originalPath(file) ? file.path : posix.dirname(file.path));
      yield await tellBrokenUses(merging, {
        side,
        word: name,
        label: path,
        at: { path: originalPath(file), side: "old", line: 1 },
        declaredBy: undefined,
        change: target ? say`moves it to ${code(target)}` : say`deletes it`,
        remedy: target ? say`Import it from its new place.` : undefined,
        uses,
        areImports: true,
      });
    }
  }
}

function importsBy(user: Side, { kin, name, path }: Module, spellings: string[]): AddedUse[] {
  const files = [...(addedWords(user.files)(kin).get(/[A-Za-z_]\w+/.exec(name)?.[0] ?? "") ?? [])];
  if (files.length === 0) return [];
  const pattern = new RegExp(`${anyOf(spellings).source}(?!-)`);
  const steps = new Set(path.split("/"));
  const leadsThere = (text: string): boolean => {
    const at = text.search(pattern);
    // A library's path may end alike. The step before those two tells them apart.
    const earlier = /([\w-]+)(\/|\.|::|\\)$/.exec(text.slice(0, Math.max(at, 0)))?.[1];
    const isRooted = path.split("/").length === 2 || /^(crate|super)$/.test(earlier ?? "");
    return at >= 0 && (!earlier || steps.has(earlier) || isRooted);
  };
  return files.flatMap((file) =>
    [...(NOT_BUILT.test(file.path) ? [] : changedOn(file, "new"))].flatMap(([line, text]) =>
      (IMPORT_LINE.test(text) && leadsThere(text)) || mountedBy(file.path, text) === withoutExtension(path)
        ? { place: placeOn(user, file.path, line), text: decode(text), mergedPath: file.path }
        : [],
    ),
  );
}

/** Not in a comment or a longer string, and not where the code is ready for the import to fail. */
async function inCode(
  { comparison, merge }: Merging,
  user: Side,
  { parent, name }: Module,
  uses: AddedUse[],
): Promise<AddedUse[]> {
  const texts = await readTexts(
    comparison,
    user.tip,
    uses.map(({ mergedPath }) => mergedPath),
  );
  const languages = uses.flatMap(({ mergedPath }) => languageOf(mergedPath) ?? []);
  const project = await projectAt(comparison, merge.tree, languages);
  /** The settings lead to another file, or to a package that is installed. */
  const leadsElsewhere = (source: Source, line: number): boolean =>
    importsOf(source).some(
      ({ path, target }) =>
        source.lineOf(path.start) === line &&
        project
          .lookUp(source, target)
          ?.every((one) => one.startsWith(":") || !one.includes(`${parent}/${name}`)),
    );
  return uses.filter(({ place: { path, line }, text }) => {
    const source = texts?.find((one) => one.path === path)?.source;
    const node = source?.tree.nodeAt(source.offsetOf(line) + text.lastIndexOf(name));
    return (
      node &&
      !node.isComment &&
      !leadsElsewhere(source!, line) &&
      source!.lineOf(node.start) === line &&
      !node.around(({ type }) => /^(try_statement|begin|preproc_if)$/.test(type)) &&
      // An attribute may give the module another file.
      !(node.role === "mod_item.name" && /#\[[^\]]*\bpath *=/.test(source!.text)) &&
      !source!.language.uses?.isGuarded(node)
    );
  });
}
