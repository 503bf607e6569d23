import { posix } from "node:path";
import { bindingsAtTop, importsOf, isName } from "../../names/bindings.js";
import {
  type ExportRules,
  foldersAround,
  importBehind,
  type Locate,
  type ProjectTree,
} from "../../names/project-rules.js";
import { declarationsOf } from "../../outline.js";
import { perSource } from "../../source.js";

const MARKS_A_PROJECT = /(^|\/)(pyproject\.toml|setup\.(py|cfg)|requirements\.txt|Pipfile|manage\.py)$/;

/** A module that makes names on demand. The `__getattr__` of a class makes only members. */
export const MAKES_GLOBALS = /(?<!\.)__getattr__(?!\(\s*(self|cls)\b)|globals\(\)/;

/** Packages start at the top, or in a folder `src` or `lib`. */
export const moduleOf = (path: string): string =>
  `/${path}`.replace(/^.*\/(src|lib)\//, "/").replace(/(\/__init__)?\.pyi?$/, "");

/** An absolute import starts in the file's own package, in a project around it, or in the only one that has it. */
export function readProject(tree: ProjectTree): Locate {
  const projects = new Set(
    tree.paths.filter((path) => MARKS_A_PROJECT.test(path)).map((path) => posix.dirname(path)),
  ).add(".");
  const folders = new Set(tree.paths.filter((path) => /\.pyi?$/.test(path)).flatMap(foldersAround));
  const isPackage = (folder: string): boolean => tree.has(posix.join(folder, "__init__.py"));
  const rootsOf = (project: string): string[] =>
    project !== "." && isPackage(project) ? [] : [project, posix.join(project, "src")];

  function rootFor(name: string, path: string): string | undefined {
    const around = foldersAround(path);
    const top = around.filter(isPackage).at(-1);
    if (top && posix.basename(top) === name) return posix.dirname(top);
    const near = around
      .flatMap((folder) => (projects.has(folder) ? rootsOf(folder) : []))
      .find((root) => folders.has(posix.join(root, name)) || tree.has(posix.join(root, `${name}.py`)));
    if (near) return near;
    // An example or a test's fixture may imitate a library.
    const far = [...projects]
      .flatMap(rootsOf)
      .filter((root) => isPackage(posix.join(root, name)) && !/test|example|fixture|vendor/.test(root));
    return far.length === 1 ? far[0] : undefined;
  }

  const known = new Map<string, string | undefined>();
  return (address, source) => {
    if (importBehind(address, source)?.path.text.startsWith(".") ?? true) return undefined;
    const name = address.split("/")[1]!;
    const key = `${posix.dirname(source.path)}\0${name}`;
    if (!known.has(key)) known.set(key, rootFor(name, source.path));
    const root = known.get(key);
    return root === undefined ? undefined : [moduleOf(`${posix.join(root, address)}.py`)];
  };
}

/** Any module passes on what it imports, but only a package's is meant to. */
const passedOn = perSource((source) =>
  importsOf(source).filter(
    ({ name, path, original }) =>
      !path.around(({ type }) => /^(function|class)_definition$/.test(type)) &&
      (name === "*" ||
        original?.parent?.parent?.get("alias")?.text === original?.text ||
        source.path.endsWith("__init__.py")),
  ),
);

export const exports: ExportRules = {
  moduleAt: moduleOf,
  listed: (source) =>
    passedOn(source).flatMap(({ name, original: node, module }) =>
      node && isName(node) && !/^\/(typing|__future__)/.test(module) ? { name, node } : [],
    ),
  allIn: (source) =>
    declarationsOf(source).flatMap(({ name, owner }) => (owner || /^_|\./.test(name) ? [] : { name })),
  wildcards: (source) => passedOn(source).filter(({ name }) => name === "*"),
  mayAlsoGive: (source, name) =>
    bindingsAtTop(source, name).length > 0 ||
    MAKES_GLOBALS.test(source.text) ||
    /sys\.modules|\blazy|__path__|^\s*(global|type) /m.test(source.text),
  hasSubmodules: true,
  line: /\bimport\b|^\s*[\w, ]+$/,
};
