import type { MoveRules } from "../../language.js";
import { importsOf, nodesNamed } from "../../names/bindings.js";
import type { Node } from "../../node.js";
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

const losesTrait = (from: Source, to: Source): boolean =>
  possibleTraits(from).some(({ target }) => !importedTargets(to).has(target)) ||
  [...from.text.matchAll(/^(?:pub\S* )?trait (\w+)/gm)].some(([, name]) => to.offsetsOf(name!).length === 0);

/** The fields and functions that a file declares without `pub`. */
const privateNames = perSource(
  ({ tree }) =>
    new Set(
      tree
        .find((type) =>
          /^(field_declaration|macro_definition|(function|const|static|struct|enum|type)_item)$/.test(type),
        )
        .filter((node) => !node.child("visibility_modifier") && !node.parent?.parent?.get("trait"))
        .map((node) => node.get("name")?.text),
    ),
);

const isPrivate = ({ text, role }: Node, home: Source | undefined): boolean =>
  home !== undefined &&
  (role === "field_expression.field" && /^\d/.test(text)
    ? /\bstruct \w+(<.*>)?\((?!pub)/.test(home.text)
    : privateNames(home).has(text));

export const moves: MoveRules = {
  fileSpecific: /\b(super|self)::|pub\(super\)|\b(include\w*|file|module_path)!/,
  fileWide: /^#!\[(?:cfg|no_std|(?:forbid|deny)\(unsafe_code).*/gm,
  buildNames: undefined,
  modeSpecific: /\bstd::|\bunsafe\b|\w!/,
  needsLostImport: (from, to) => (losesTrait(from, to) ? CALLS_METHOD : undefined),
  isPrivate,
  buildConditions: {
    modulesOf: (path) =>
      path
        .replace(/\.rs$/, "")
        .split("/")
        .map((name) => ({ name, declaredBy: UNDECLARED.test(name) ? undefined : `mod ${name}` })),
    pattern: /(#\[cfg\(.*)\s*(?:#\[.*\s*)*(?:pub\S* )?mod (\w+);/g,
  },
};
