import { createRequire } from "node:module";
import { setOf } from "../../language.js";
import { bindingOf, moduleOf, nodesNamed, type Use } from "../../names/bindings.js";
import { declarationByName, declarationsNamed, headOf, receiverOf } from "../../names/references.js";
import type { GoneDeclaration, UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import type { Declaration } from "../../outline.js";
import type { Source } from "../../source.js";
import {
  classHeadHas,
  DECLARATION_LINE,
  inheritsIf,
  mayRepeat,
  never,
  noLongerFits,
  partsOf,
  setsMember,
} from "../shared/uses.js";
import { exports } from "./exports.js";
import { moduleOf as moduleAt, modulesAmong } from "./imports.js";
import { breaksLooseCall } from "./loose-calls.js";
import { readProject } from "./project.js";
import { derivesFrom, exportsAsDefault, isSelfContained, isUnexported } from "./prototypes.js";

const SURROUNDINGS = ["builtin", "browser", "node", "worker", "jest", "mocha", "vitest"];
const MORE_GLOBALS = setOf("Bun Deno JSX React NodeJS");
/** The `globals` package lists only values. A project drops its own copy of one of these when it can. */
const GLOBAL_TYPES = new RegExp(
  `^(${[
    "Awaited|Partial|Required|Pick|Record|Exclude|Extract|Omit|NonNullable|NoInfer|FlatArray|WeakKey",
    "(Constructor)?Parameters|(Return|Instance|This|ThisParameter)Type|OmitThisParameter",
    "(Upper|Lower)case|Capitalize|Uncapitalize|Readonly(Array|Map|Set)?|(Array|ArrayBuffer|Promise)Like",
    "(Async)?(Generator|Iterable|Iterator|IterableIterator|Disposable)|IteratorResult|ErrorOptions",
    "Promise((Fulfilled|Rejected|Settled)Result|WithResolvers)|Property(Key|Descriptor)|RegExp(Match|Exec)Array",
    "(Request|Response|Headers|Body)Init|RequestInfo|BufferSource|ArrayBufferView|TemplateStringsArray",
  ].join("|")})$`,
);
/** With those that a bundler imports. */
const IMPORTABLE = "js jsx mjs cjs ts tsx mts cts json css scss svg vue svelte astro".split(" ");

let globals: Record<string, object | undefined> | undefined;

function isBuiltIn(name: string): boolean {
  // The list is large, and few changes need it.
  globals ??= createRequire(import.meta.url)("globals") as Record<string, object>;
  if (MORE_GLOBALS.has(name) || GLOBAL_TYPES.test(name)) return true;
  return SURROUNDINGS.some((set) => Object.hasOwn(globals![set] ?? {}, name));
}

/** `import a = b.c`, `using a`, `namespace a.b`, and a member of an enum, which the others see by its bare name. */
const mayBind = ({ node }: Use): boolean =>
  (node.role === "import_alias." && node.neighbour(1)?.type === "=") ||
  node.neighbour(-1)?.type === "using" ||
  (node.field === "object" &&
    node.around(({ field }) => field !== "object")?.role === "internal_module.name") ||
  node.parent!.type === "enum_body" ||
  node.role === "enum_assignment.name";

/** The chain of receivers starts with something that is imported from a package. */
function isLibraryMember({ source, node }: Use): boolean {
  let first = receiverOf(source, node)!;
  while (first.parts[0]?.start === first.start) first = first.parts[0];
  return bindingOf({ source, node: first })?.imported?.target.startsWith(":") ?? false;
}

const extendsAnother = classHeadHas(/\b(extends|implements)\b/);

function hasSupertypes(member: Declaration): boolean {
  const isInClass = /^(class|interface|module)$/.test(member.parent?.kind ?? "");
  return member.owner && !isInClass ? !isSelfContained(member) : extendsAnother(member);
}

function maySupply({ declaration, isMember, namesakes, occurrences }: GoneDeclaration): boolean {
  // Without types, a class may call what only its subclasses have.
  const isInSubclass = ({ source, owner }: Declaration): boolean =>
    source.language.uses === uses && owner !== undefined && derivesFrom(source, declaration.owner!);
  return isMember && (namesakes.some(isInSubclass) || occurrences.some(setsMember));
}

/** Those that it has as its module's default export, or as a member of that. */
function otherAddresses(
  { source, shortName, owner }: Declaration,
  isMember: boolean,
  files: Source[],
): string[] {
  if (!files.some((file) => exportsAsDefault(file, isMember ? owner! : shortName))) return [];
  const module = moduleOf(source);
  if (!isMember) return [module, `${module}/default`];
  const isTaken = files.some((file) => declarationsNamed(file, shortName).length > 0);
  return [`${module}/default/${shortName}`, ...(isTaken ? [] : [`${module}/${shortName}`])];
}

const isImportOrExport = (node: Node): boolean =>
  node.role === "export_specifier.name" ||
  (node
    .around(({ type }) => type === "variable_declarator")
    ?.get("value")
    ?.text.startsWith("require(") ??
    false);

function typedBy(node: Node): Node | undefined {
  const { type, parent, field } = node;
  if (/^((parenthesized|non_null|call|new)_expression|type_annotation|generic_type)$/.test(type))
    return node.parts[0];
  if (type === "as_expression") return node.parts[1];
  if (type === "union_type") {
    const [only, more] = node.parts.filter(({ text }) => text !== "null" && text !== "undefined");
    return more ? undefined : only;
  }
  if ((field !== "name" && field !== "pattern") || parent!.type === "generic_type") return undefined;
  const isFixed = parent!.parent?.child("const") ?? parent!.child("readonly");
  return parent!.get("type") ?? parent!.get("return_type") ?? (isFixed && parent!.get("value"));
}

export const uses: UseRules = {
  isBuiltIn,
  // `export as namespace name`
  isLabel: (node) => node.role === "export_statement." && node.neighbour(-1)?.type === "namespace",
  mayBind,
  bindsWithin: setOf("enum_body"),
  cannotMean({ source, node }) {
    const declaration = declarationByName(source).get(node);
    return declaration && isUnexported(declaration) ? (use) => receiverOf(source, use) !== undefined : never;
  },
  isLibraryMember,
  isGuarded: never,
  breaksCall: breaksLooseCall,
  hidesParameters: never,
  countArguments: partsOf("arguments"),
  typedBy,
  hasSupertypes,
  mayInherit: inheritsIf(hasSupertypes),
  maySupply,
  mayExport: (source, name) =>
    nodesNamed(source, name).some(
      ({ role, parent }) =>
        role === "export_specifier.alias" || role === "pair.key" || parent!.field === "left",
    ),
  mayReplace: never,
  declaringWords: "interface|type|class|enum|function|const|let|var",
  isAlias: ({ node, body, shortName }) =>
    node.type === "assignment_expression" && body?.type === "identifier" && body.text === shortName,
  isImportOrExport,
  assignsMembers: true,
  otherAddresses,
  wildcardExport: "export *",
  readProject,
  exports,
  fileImports: {
    extensions: IMPORTABLE,
    addressOf: moduleAt,
    meantBy: ({ module }) => [module],
    // Another extension, or a folder with an index, will do as well.
    satisfiedBy(paths) {
      const modules = modulesAmong(paths);
      return (_imported, address) => modules.has(address);
    },
  },
  importClashes: ({ path }) => (path.parent!.role === "program." ? "always" : undefined),
  duplicateKey: (declaration) =>
    mayRepeat(declaration) || /^(static|get|set) /m.test(headOf(declaration)) ? undefined : "",
  declarationLine: DECLARATION_LINE,
};

/** TypeScript's compiler counts arguments. */
export const typedUses: UseRules = { ...uses, breaksCall: noLongerFits };
