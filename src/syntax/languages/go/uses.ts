import { posix } from "node:path";
import { setOf } from "../../language.js";
import type { UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { isCallable } from "../../outline.js";
import { perSource } from "../../source.js";
import { DECLARATION_LINE, hasWildcard, inheritsIf, never, noLongerFits, partsOf } from "../shared/uses.js";
import { readProject } from "./project.js";

export const BUILT_INS =
  setOf(`any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune
  string uint uint8 uint16 uint32 uint64 uintptr append cap clear close complex copy delete imag len make max min
  new panic print println real recover _`);

/** It is only in some builds, so another file may declare the same names. */
const isBuildVariant = perSource(
  ({ path, text }) =>
    /^\/\/ ?(go:build|\+build)/m.test(text) ||
    /_(linux|darwin|windows|unix|\w*bsd|js|wasm|amd64|arm\w*|386)(_test)?\.go$/.test(path),
);

/** In `a, err := f()`, the first name has the first result. */
function valueOf(name: Node): Node | undefined {
  const isShort = name.parent!.role === "short_var_declaration.left";
  if ((!isShort && name.role !== "var_spec.name") || name.parent!.parts[0] !== name) return undefined;
  return (isShort ? name.parent!.parent!.get("right") : name.parent!.get("value"))?.parts[0];
}

function typedBy(node: Node): Node | undefined {
  if (/^(parenthesized_expression|call_expression|pointer_type|parameter_list)$/.test(node.type))
    return node.parts[0];
  if (/^(composite_literal|generic_type|type_assertion_expression|parameter_declaration)$/.test(node.type))
    return node.get("type");
  if (node.type === "unary_expression") return node.text.startsWith("<-") ? undefined : node.get("operand");
  if (
    node.field !== "name" ||
    /^(type_spec|variadic_parameter_declaration|type_parameter_declaration)$/.test(node.parent!.type)
  )
    return valueOf(node);
  return node.parent!.get("type") ?? node.parent!.get("result") ?? valueOf(node);
}

const packageOf = (path: string): string => (/(?<!_test)\.go$/.test(path) ? posix.dirname(path) : "");

export const uses: UseRules = {
  isBuiltIn: (name) => BUILT_INS.has(name),
  isLabel: never,
  // `func (list List[T]) …`
  mayBind: ({ node }) =>
    node.role === "type_elem." && node.around(({ field }) => field === "receiver") !== undefined,
  cannotMean: () => never,
  isLibraryMember: never,
  isGuarded: never,
  breaksCall: noLongerFits,
  hidesParameters: never,
  typedBy,
  countArguments: (list) =>
    list.parts.length === 1 && list.parts[0]!.type === "call_expression"
      ? undefined
      : partsOf("argument_list")(list),
  // An embedded field can supply a method from any file.
  hasSupertypes: () => true,
  mayGetFrom: ({ body }, _other, isLibrarys) =>
    body?.type !== "struct_type" ||
    body.parts[0]!.parts.some((field) => !field.get("name") && !isLibrarys(field.get("type") ?? field)),
  mayInherit: inheritsIf((member, successor) => !isCallable(member) || successor !== undefined),
  maySupply: ({ isMember, occurrences }) =>
    !isMember && occurrences.some(({ node }) => node.role.endsWith("_spec.name")),
  mayExport: never,
  mayReplace: (source, { isImport }) => isImport && hasWildcard(source),
  declaringWords: "type|func|const|var",
  isConditional: ({ source }) => isBuildVariant(source),
  callsNeedImports: true,
  importsArePerFile: true,
  readProject,
  fileImports: {
    extensions: ["go"],
    addressOf: packageOf,
    byFolder: true,
    meantBy: ({ module }) => [module],
    satisfiedBy(paths) {
      const packages = new Set(paths.map(packageOf));
      return (_imported, address) => packages.has(address);
    },
  },
  // A package's name need not be the end of its path.
  importClashes: ({ path, name }) =>
    path.parent!.get("name") !== undefined || !path.text.includes(".") || path.text.endsWith(`/${name}"`)
      ? "always"
      : undefined,
  duplicateKey: ({ source, shortName, body, node }) =>
    shortName === "init" || (!body && node.type === "function_declaration") || isBuildVariant(source)
      ? undefined
      : "",
  declarationLine: DECLARATION_LINE,
};
