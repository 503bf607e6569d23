import { setOf } from "../../language.js";
import { bindingsAtTop, type Use } from "../../names/bindings.js";
import { headOf } from "../../names/references.js";
import type { UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import { perSource } from "../../source.js";
import {
  classHeadHas,
  DECLARATION_LINE,
  hasWildcard,
  inheritsIf,
  mayRepeat,
  never,
  noLongerFits,
  partsOf,
  setsMember,
} from "../shared/uses.js";
import { exports, MAKES_GLOBALS, moduleOf, readProject } from "./project.js";

const BUILT_INS =
  setOf(`abs all any ascii bin bool bytearray bytes callable chr classmethod compile complex dict dir divmod
  enumerate eval exec exit filter float format frozenset getattr hasattr hash help hex id input int isinstance iter
  len list map max min next object oct open ord pow print property range repr reversed round set slice sorted
  staticmethod str sum super tuple type vars zip basestring file long reduce unicode xrange`);
const BUILT_IN_ERROR =
  /^(Connection|Timeout|File|Permission|Key|Value|Type|OS|IO)\w*(Error|Warning|Exception)$/;
/** These leave a function's parameters as they are. */
const PLAIN_DECORATOR = /^@(staticmethod|classmethod|(abc\.)?abstractmethod|(typing\.)?overload)\s*$/;
/** These declare one name several times on purpose. */
const REDECLARES = /@\w+\.(setter|deleter|register)|@(\w+\.)?overload/;

/** `case Point(x=0)`, and `a: List[int].name` */
const isLabel = (node: Node): boolean =>
  node.role === "keyword_pattern."
    ? !node.sibling(-1)
    : node.role === "member_type." && node.sibling(-1) !== undefined;

const mayBind = ({ node }: Use): boolean =>
  (node.around(({ type }) => type === "case_pattern") !== undefined &&
    (node.parent!.type === "dotted_name"
      ? node.parent!.children.length === 1 && node.parent!.role !== "class_pattern."
      : !isLabel(node))) ||
  node.parent!.role === "type_alias_statement.left" ||
  node.parent!.parent?.field === "type_parameters";

const isGuarded = (node: Node): boolean =>
  node
    .around(({ type }) => type === "try_statement")
    ?.children.some(
      ({ type, text }) =>
        type === "except_clause" && /^except\b[^:]*(Import|ModuleNotFound|Name|Attribute)Error/.test(text),
    ) ?? false;

/** The one place in its class where `self.name` is set. */
function assignmentOf(field: Node): Node | undefined {
  const holder = field.around(({ type }) => type === "class_definition");
  const setting = new RegExp(`\\bself\\.${field.text}\\s*(:[^=\\n]+)?=(?!=)`, "g");
  const [only, more] = holder?.text.matchAll(setting) ?? [];
  const statement = only && !more ? field.tree.nodeAt(holder!.start + only.index).parent?.parent : undefined;
  return statement?.type === "assignment" ? statement : undefined;
}

function typedBy(node: Node): Node | undefined {
  const { type, parent, role } = node;
  if (/^(parenthesized_expression|call|type|generic_type)$/.test(type)) return node.parts[0];
  if (type === "binary_operator") return node.get("right")?.type === "none" ? node.get("left") : undefined;
  if (type === "assignment") return node.get("type") ?? node.get("right");
  if (role === "attribute.attribute")
    return parent!.get("object")!.text === "self" ? assignmentOf(node) : undefined;
  if (role === "function_definition.name") return parent!.get("return_type");
  // A variable with no annotation may be given something else later.
  return /^(assignment\.left|typed_parameter\.|typed_default_parameter\.name)$/.test(role)
    ? parent!.get("type")
    : undefined;
}

const hasSupertypes = classHeadHas(/^class\s+\w+\((?!(object)?\))/);
const makesMembers = perSource(({ text }) => /__getattr__|setattr\(/.test(text));
const makesGlobals = perSource(({ text }) => MAKES_GLOBALS.test(text));

export const uses: UseRules = {
  isBuiltIn: (name) => BUILT_INS.has(name) || BUILT_IN_ERROR.test(name),
  isLabel,
  mayBind,
  cannotMean: () => never,
  isLibraryMember: never,
  isGuarded,
  breaksCall: noLongerFits,
  hidesParameters: ({ extent }) =>
    extent.some(({ children }) =>
      children.some(({ type, text }) => type === "decorator" && !PLAIN_DECORATOR.test(text)),
    ),
  countArguments: partsOf("argument_list"),
  typedBy,
  hasSupertypes,
  mayInherit: inheritsIf(hasSupertypes),
  maySupply: ({ isMember, declaration, occurrences }) =>
    isMember && (makesMembers(declaration.source) || occurrences.some(setsMember)),
  // A library's address looks like the project's own, so any module that was not read may be one.
  mayExport: (source, name, isKnown) =>
    makesGlobals(source) ||
    bindingsAtTop(source, name).some(({ imported }) => imported && !isKnown(imported.module)),
  mayReplace: hasWildcard,
  declaringWords: "class|def|type",
  exportsImports: true,
  wildcardExport: "import *",
  callsNeedImports: true,
  readProject,
  exports,
  fileImports: {
    extensions: ["py", "pyi"],
    addressOf: moduleOf,
    meantBy: ({ module, target }) => [module, target],
    // A folder with any module in it is a package.
    satisfiedBy(paths) {
      const modules = new Set<string>();
      for (const path of paths.filter((one) => /\.pyi?$/.test(one)))
        for (let module = moduleOf(path); module; module = module.slice(0, module.lastIndexOf("/")))
          modules.add(module);
      return (_imported, address) => modules.has(address);
    },
  },
  importClashes: ({ path }) => (path.around(({ type }) => type === "block") ? undefined : "if-different"),
  duplicateKey: (declaration) =>
    mayRepeat(declaration) || REDECLARES.test(headOf(declaration)) ? undefined : "",
  declarationLine: DECLARATION_LINE,
};
