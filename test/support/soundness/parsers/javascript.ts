import { transformSync } from "esbuild";
import ts from "typescript";

/** What esbuild compiles the text to, and the tree of TypeScript's parser, which also has the types. */
export function meaningOfScript(text, extension) {
  const loader = extension === "tsx" ? "tsx" : extension.endsWith("ts") ? "ts" : "jsx";
  let compiled;
  try {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
    compiled = transformSync(text, { loader, jsx: "preserve", tsconfigRaw, logLevel: "silent" }).code;
  } catch (error) {
    if (!error.errors) throw error;
    return undefined;
  }
  const trees = [treeOf(text, loader), treeOf(compiled, loader === "ts" ? "js" : "jsx")];
  return trees[0] && trees.join("\n");
}

function treeOf(text, extension) {
  // In a script, `await (a)` would be a call.
  const asModule = (file) => void (file.externalModuleIndicator = true);
  const options = { languageVersion: ts.ScriptTarget.Latest, setExternalModuleIndicator: asModule };
  const file = ts.createSourceFile(`file.${extension}`, text, options, true);
  return file.parseDiagnostics.length > 0 ? undefined : describe(file);
}

/** `(A | B) | C` is `A | B | C`. */
function membersOf(type, kind) {
  if (ts.isParenthesizedTypeNode(type)) return membersOf(type.type, kind);
  return type.kind === kind ? type.types.flatMap((member) => membersOf(member, kind)) : [describe(type)];
}

function describe(node) {
  if (ts.isParenthesizedExpression(node)) return describe(node.expression);
  if (ts.isParenthesizedTypeNode(node)) return describe(node.type);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) {
    const members = membersOf(node, node.kind);
    return members.length === 1 ? members[0] : `(${ts.SyntaxKind[node.kind]} ${members.join(" ")})`;
  }
  if (ts.isSemicolonClassElement(node) || (ts.isEmptyStatement(node) && node.parent.statements)) return "";
  if (node.parent?.name === node && (ts.isStringLiteral(node) || ts.isIdentifier(node)))
    return `name:${node.text}`;
  if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node))
    return describeJsx(node);

  const children = [];
  ts.forEachChild(node, (child) => void children.push(describe(child)));
  if (ts.isNamedImports(node) || ts.isNamedExports(node)) children.sort();
  const facts = [
    ts.isSourceFile(node) ? "" : (node.rawText ?? node.text),
    node.operator ?? node.token ?? node.phaseModifier,
    node.isTypeOnly,
    node.flags & (ts.NodeFlags.BlockScoped | ts.NodeFlags.OptionalChain),
    ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression),
  ];
  return `(${ts.SyntaxKind[node.kind]} ${JSON.stringify(facts)} ${children.filter(Boolean).join(" ")})`;
}

/** `a{" "}` and `a ` show the same text. */
function describeJsx(node) {
  const children = (node.children ?? []).map((child) => {
    if (ts.isJsxText(child))
      return child.text
        .split(/[ \t]*\r?\n[ \t\r\n]*/)
        .filter(Boolean)
        .join(" ");
    const value = ts.isJsxExpression(child) ? child.expression : undefined;
    return value && ts.isStringLiteral(value) && value.text === " " ? " " : describe(child);
  });
  const { tagName, typeArguments = [], attributes } = node.openingElement ?? node;
  const tags = tagName ? [tagName, ...typeArguments, attributes].map(describe) : [];
  return `(jsx ${tags} ${children.join("")})`;
}
