import { posix } from "node:path";
import { groupBy } from "../../../group-by.js";
import type { Import } from "../../language.js";
import type { Use } from "../../names/bindings.js";
import { declarationByName } from "../../names/references.js";
import type { GoneDeclaration, UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { mayRepeat, never, noLongerFits, partsOf } from "../shared/uses.js";

/** The forms of the names that a C library has, and that projects define where it lacks them. */
const LIBRARY =
  /^((str|mem|wcs|is|to|pthread_|posix_)[a-z]+|v?(sn|as|d)printf|(get|set|unset|put)(env|line|delim|opt\w*|pagesize)|mk[sd]temps?|p(read|write)|(read|write)v|realloc(array)?|\w+time_r|timegm|qsort_[rs]|basename|dirname|realpath|bool|true|false|MIN|MAX|\w+_t)$/;
/** The last argument of these macros is a field. */
const TAKES_FIELD = /container_of|offsetof|list_(first_|last_)?entry$|for_each_entry/i;

const INCLUDE_GUARD = /^#ifndef \w+_H/;

const isLabel = (node: Node): boolean =>
  /^(preproc_(ifdef|defined)\.|attribute\.|gnu_asm_\w+_operand\.symbol)/.test(node.role) ||
  node.parent!.parent?.type === "attribute_specifier" ||
  (node.role === "argument_list." &&
    node.neighbour(1)?.type === ")" &&
    TAKES_FIELD.test(node.parent!.sibling(-1)?.text ?? ""));

/** The library, a macro, an enum or code that does not parse may declare it. */
function maySupply({ declaration, successor, occurrences }: GoneDeclaration): boolean {
  const { path } = declaration.source;
  if ((!successor && LIBRARY.test(declaration.shortName)) || /(^|\/)compat\b/.test(path)) return true;
  const isInCode = ({ node }: Use): boolean =>
    node.around(({ type }) => type === "compound_statement" || type === "initializer_list") !== undefined &&
    !node.around(({ type }) => type === "ERROR" || type === "enumerator");
  const isAnotherFilesOwn = ({ source, node }: Use): boolean =>
    source.path.endsWith(".c") && declarationByName(source).has(node) && source.path !== path;
  return occurrences.some(
    (use) => !isInCode(use) && !isAnotherFilesOwn(use) && !use.node.parent!.type.startsWith("preproc_ifdef"),
  );
}

const writtenPath = ({ path }: Import): string => path.text.slice(1, -1);

/** Any folder may be on the include path, and `config.h` may be made from `config.h.in`. */
function satisfiedBy(paths: string[]): (imported: Import, address: string) => boolean {
  const byHeader = groupBy(paths, (path) => posix.basename(path).replace(/\.h\..*/, ".h"));
  return (imported, address) => {
    const tail = `/${posix.normalize(writtenPath(imported)).replace(/^(\.\.\/)+/, "")}`;
    const candidates = byHeader.get(posix.basename(address)) ?? [];
    return candidates.some((path) => `/${path}`.endsWith(tail) || path.startsWith(`${address}.`));
  };
}

export const uses: UseRules = {
  isBuiltIn: never,
  isLabel,
  mayBind: ({ node }) => node.role === "enumerator.name",
  cannotMean: () => never,
  isLibraryMember: never,
  isGuarded: never,
  breaksCall: noLongerFits,
  hidesParameters: ({ parameters }) => parameters!.parts.length === 0 || parameters!.text.includes("#"),
  namesInBrokenList(list) {
    const written = list.text.slice(1, -1).replace(/\/\*[^]*?\*\//g, "");
    return /[()]|\.\.\./.test(written) ? undefined : written.split(",").map((name) => name.trim());
  },
  countArguments: partsOf("argument_list"),
  hasSupertypes: never,
  mayInherit: never,
  maySupply,
  mayExport: never,
  mayReplace: never,
  declaringWords: "enum|struct|const",
  isConditional: ({ node }) =>
    node.around(({ type, text }) => /^preproc_(if|el)/.test(type) && !INCLUDE_GUARD.test(text)) !== undefined,
  mayBeExternal: ({ node }) => node.type !== "function_definition",
  callsNeedImports: true,
  fileImports: {
    extensions: ["h"],
    addressOf: (path) => path,
    meantBy: (imported) => [imported.module, writtenPath(imported)],
    satisfiedBy,
  },
  // Two files may belong to two programs.
  duplicateKey: (declaration) => (mayRepeat(declaration) ? undefined : declaration.source.path),
  includeGuard: INCLUDE_GUARD,
  // Names are declared at the margin: `int name(`, `#define name`, `} name;`.
  declarationLine: {
    pattern: /^(?:#\s*define\s+|(?:[\w}][^(=]*?[\s*])?(?=\w+\s*(?:[(;=[{]|$)))(\w+)/,
    findsAll: true,
  },
};
