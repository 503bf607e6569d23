import { javascriptErrors } from "./syntax-errors.js";
import { bodiesInBraces } from "../shared/bodies.js";
import { type Language, setOf } from "../../language.js";
import { typescriptRequirements } from "../requirements/typescript.js";
import { fieldsOf, declarations } from "./declarations.js";
import { names } from "./names.js";
import { isBareString } from "../shared/common.js";
import { REGISTERS } from "../shared/uses.js";
import { typedUses, uses } from "./uses.js";
import { BLOCKS, spell, transparent } from "./spelling.js";

export const javascript: Language = {
  family: "javascript",
  grammar: "javascript",
  extensions: ["js", "jsx", "mjs", "cjs"],
  atoms: setOf("regex"),
  verbatim: setOf("template_string template_literal_type"),
  trailingCommas: setOf(`arguments array object formal_parameters array_pattern object_pattern named_imports
    export_clause enum_body type_parameters tuple_type`),
  syntaxErrors: javascriptErrors,
  spell,
  transparent,
  unordered: ({ type }) => type === "import_specifier" || type === "export_specifier",
  skipping: {
    find: bodiesInBraces(
      /^(?![^]*\b(class|interface|namespace|enum|type) \w)[^]*(\)|=>|\): [^=]*[\w>\]])\s*$/,
    ),
    roles: setOf(
      "function_declaration.body function_expression.body arrow_function.body method_definition.body",
    ),
    empty: "{}",
    around: ["async function* f()", ""],
    needed:
      /\b(require|import)\(|\(this\b(?!\.)|^\s*[xf]?(it|test|describe|context|suite)[.(]|^\s*[\w$.]+\.[\w$]+ = (async )?function\b/,
  },
  blocks: BLOCKS,
  lists: setOf("array object enum_body switch_body class_body jsx_element arguments"),
  imports: setOf("import_statement"),
  importCall: /\brequire\(/,
  isDocstring: isBareString,
  declarations,
  wrappers: setOf(
    "export_statement lexical_declaration variable_declaration expression_statement ambient_declaration",
  ),
  decorators: setOf("decorator"),
  placement(node, kind) {
    if (node.type === "function_signature" || node.type === "method_signature") return undefined;
    if (node.parent!.type === "object") return node.parent!.child("spread_element") ? undefined : "anywhere";
    if (
      /function_declaration|method_definition/.test(node.type) ||
      /^(type|interface|test|suite)$/.test(kind)
    )
      return "anywhere";
    return /field_definition$/.test(node.type) ? undefined : "before-run";
  },
  registers: REGISTERS,
  isExported: (head, { owner }) =>
    owner ? !/\bprivate\b/.test(head) : /^(export|(module\.)?exports)\b/.test(head),
  fieldsOf,
  skippedTests: {
    head: /^x(it|test|describe|context)\b|^[\w.]+\.(skip|todo|fixme)\s*[.(]|@(\w+\.)*skip\b/,
    body: /^[\s{]*this\.skip\(/,
  },
  names,
  moves: {
    fileSpecific: /__dirname|__filename|import\.meta|\b(module|exports)\b|["'`]\.\.?\//,
    fileWide: /^(?:["']use \w+["']|\/[/*][*\s]*@(?:jsx|ts-nocheck|(?:jest|vitest)-environment).*)/gm,
    buildNames: /\.(?:test|spec|d|server|client)(?=\.\w+$)|\.[cm][jt]s$/g,
    strict: /^(import|export)\b/m,
    modeSpecific:
      /(^\s*[\w$]+|\.[\w$]+|\])\s*([-+*/|&?]*=(?![=>])|\+\+|--)|\b(this|delete|arguments|eval|with|require)\b|\b0\d|<[A-Za-z>]/,
    buildConditions: undefined,
  },
  uses,
};

export const typescript: Language = {
  ...javascript,
  grammar: "typescript",
  extensions: ["ts", "mts", "cts"],
  requirements: typescriptRequirements,
  uses: typedUses,
};
export const tsx: Language = { ...typescript, grammar: "tsx", extensions: ["tsx"] };
