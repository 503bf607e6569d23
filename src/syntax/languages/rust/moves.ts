import type { MoveRules } from "../../language.js";
import { importsOf, nodesNamed } from "../../names/bindings.js";
import type { Declaration } from "../../outline.js";
import { perSource, type Source } from "../../source.js";

/** Traits of Rust's own that are imported for their methods, even where they are also named. */
const TRAIT = /^(Read|Write|BufRead|Seek|FromStr|Borrow|Error|Hash(er)?|\w+Ext)$/;
const CALLS_METHOD = /\.\w+(::<.*>)?\(|write(ln)?!/;
/** No `mod` declares these parts of a path. */
const UNDECLARED = /^(src|mod|lib|main)$/;

const importedTargets = perSource((source) => new Set(importsOf(source).map(({ target }) => target)));

/** A type that only its import names is there for its methods. */
const possibleTraits = perSource((source) =>
  importsOf(source).filter(
    ({ name, path }) =>
      path.text !== "super" &&
      (name === "*" ||
        name === "_" ||
        TRAIT.test(name) ||
        (/^[A-Z]/.test(name) && nodesNamed(source, name).length === 1)),
  ),
);

const losesTrait = ({ source, node }: Declaration, to: Source): boolean =>
  CALLS_METHOD.test(node.text) &&
  possibleTraits(source).some(({ target }) => !importedTargets(to).has(target));

export const moves: MoveRules = {
  fileSpecific: /\b(super|self)::|\b(include\w*|file|module_path)!/,
  fileWide: /^#!\[(?:cfg|no_std).*/gm,
  buildNames: undefined,
  losesImport: losesTrait,
  buildConditions: {
    modulesOf: (path) =>
      path
        .replace(/\.rs$/, "")
        .split("/")
        .map((name) => ({ name, declaredBy: UNDECLARED.test(name) ? undefined : `mod ${name}` })),
    pattern: /(#\[cfg\(.*)\s*(?:#\[.*\s*)*(?:pub\S* )?mod (\w+);/g,
  },
};
