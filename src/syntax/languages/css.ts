import { type Language, type Piece, setOf } from "../language.js";
import type { Node } from "../node.js";

// The grammar is trusted only for where rules and declarations end. Inside them it passes over white space
// that counts, and splits words unlike CSS: `1.0px/2` is `1.0` and `px/2`.
const WORD = String.raw`(?:[-\w\u0080-\uffff]|\\[\da-f]{1,6}\s?|\\[^])+`;
const NUMBER = String.raw`[-+]?(?:\d*\.\d+|\d+)(?:e[-+]?\d+)?`;
const TOKEN = new RegExp(
  String.raw`/\*[^]*?\*/|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|url\((?!\s*["'])(?:\\[^]|[^)\\])*\)|` +
    String.raw`${NUMBER}(?:%|${WORD})?|[#@]?${WORD}\(?|[~|^$*]=|[^ \t\r\n\f]`,
  "gi",
);

/** The tokens after which, and those before which, white space means nothing. */
const IDLE_SPACE = {
  selector: [/^(?:[,>+~]|[~|^$*]?=)$|(?<!\\)\($/, /^(?:[,>+~\])]|[~|^$*]?=)$/],
  value: [/^[,!]$|(?<!\\)\($/, /^[,!)]$/],
  query: [/^[,:]$|(?<!\\)\($/, /^[,:)]$/],
  exact: [/$^/, /$^/],
} as const;
type Context = keyof typeof IDLE_SPACE;

const depthChange = (token: string): number =>
  Number(/^\[$|(?<!\\)\($/.test(token)) - Number(token === ")" || token === "]");

/** Each token has a space before it if it follows one that counts. */
function piecesOf({ tree }: Node, from: number, to: number, outer: Context): Piece[] {
  let last = { token: "", end: from };
  let depthInVar = 0;
  return [...tree.text.slice(from, to).matchAll(TOKEN)].map(({ 0: token, index }) => {
    const start = from + index;
    // A fallback may end up in a custom property.
    const context = depthInVar > 0 ? "exact" : outer;
    if (depthInVar > 0 || /^var\($/i.test(token)) depthInVar += depthChange(token);
    const [idleAfter, idleBefore] = IDLE_SPACE[context];
    const isIdle =
      context !== "exact" && (!last.token || idleAfter.test(last.token) || idleBefore.test(token));
    const text = context === "exact" ? token : spelling(token, last.token, context);
    const space = start > last.end && !isIdle ? " " : "";
    last = { token, end: start + token.length };
    return { text: space + text, start, end: last.end };
  });
}

function spelling(token: string, before: string, context: Context): string {
  if (/^'[^\\"]*'$/.test(token)) return `"${token.slice(1, -1)}"`;
  if (context === "selector")
    return before.endsWith("=") && /^[a-z_][-\w]*$/i.test(token) ? `"${token}"` : token;
  // Without a unit, `1.0` is not the integer that `z-index` needs.
  return token
    .replace(/^([-+]?)\.(?=\d)/, (_, sign: string) => `${sign}0.`)
    .replace(/^([-+]?\d+\.\d+?)0+(?=[a-df-z%]|e[a-z]|$)/i, "$1")
    .replace(/^([-+]?\d+)\.0(?=[a-df-z%]|e[a-z])/i, "$1");
}

function declaration(node: Node): Piece[] {
  const [name, colon] = node.children;
  if (colon?.type !== ":") return piecesOf(node, node.start, node.end, "exact");
  const last = node.children.at(-1)!;
  const end = last.type === ";" ? last.start : node.end;
  // A script can read a custom property as it is written, and old filters are not CSS.
  const isExact = name!.text.startsWith("--") || /progid:|expression\(|u\+/i.test(node.text);
  const value = piecesOf(node, colon.end, end, isExact ? "exact" : "value");
  if (
    !isExact &&
    /^(background|fill|stroke|[-\w]*color)$/.test(name!.text) &&
    !node.text.includes("element(")
  )
    for (const piece of value) if (/^ ?#[\da-f]+$/i.test(piece.text)) piece.text = piece.text.toLowerCase();
  // With no semicolon, the space before the closing brace is part of such a value.
  const endsInSpace = /\s/.test(node.tree.text.slice(end - 1, last.type === ";" ? end : end + 1));
  return [
    { text: `${name!.text}:`, start: node.start, end: colon.end },
    ...value,
    { text: isExact && endsInSpace ? " ;" : ";", start: end, end: node.end },
  ];
}

const isBody = ({ type }: Node): boolean => type === "block" || type === "keyframe_block_list";
const hasPrelude = (type: string): boolean => /_statement$|^(rule_set|at_rule|keyframe_block)$/.test(type);
const preludeEnd = (rule: Node): number => rule.children.find(isBody)?.start ?? rule.end;

function contextOf({ type }: Node): Context {
  if (type === "rule_set") return "selector";
  if (type === "media_statement") return "query";
  return type === "import_statement" || type === "keyframe_block" ? "value" : "exact";
}

const preludeOf = (rule: Node): Piece[] => piecesOf(rule, rule.start, preludeEnd(rule), contextOf(rule));

function spell(node: Node): string | Piece[] | undefined {
  if (node.type === "declaration") return declaration(node);
  const rule = node.parent!;
  if (!hasPrelude(rule.type) || isBody(node)) return undefined;
  // The first child stands for all that comes before the block.
  if (node.sibling(-1)) return "";
  return preludeOf(rule);
}

/** Where the grammar may be wrong about what ends a rule or a declaration. `//` starts no comment in CSS. */
function syntaxErrors({ tree }: Node): number[] {
  return tree
    .find((type) => type === "js_comment" || type === "declaration" || hasPrelude(type))
    .flatMap((node) => {
      const head = tree.text.slice(node.start, preludeEnd(node));
      let depth = 0;
      const isOdd = (head.replace(/;$/, "").match(TOKEN) ?? []).some((token) => {
        depth += depthChange(token);
        return depth < 0 || /^["'{};\\]$/.test(token);
      });
      const isProperty = node.type === "rule_set" && head.startsWith("--");
      return node.isComment || isOdd || depth !== 0 || isProperty ? node.start : [];
    });
}

function nameOf(rule: Node): string {
  return preludeOf(rule)
    .filter(({ text }) => !text.trim().startsWith("/*"))
    .map(({ text }) => (text === "," ? ", " : /^[>+~]$/.test(text) ? ` ${text} ` : text))
    .join("")
    .trim();
}

export const css: Language = {
  family: "css",
  grammar: "css",
  extensions: ["css"],
  atoms: new Set(),
  spell,
  syntaxErrors,
  blocks: new Set(),
  // Of two rules or declarations the later wins, so none has a `placement`.
  lists: setOf("stylesheet block keyframe_block_list"),
  imports: setOf("import_statement"),
  declarations: {
    rule_set: (node) =>
      node.children[0]!.hasError || node.child("ERROR")
        ? undefined
        : { name: nameOf(node), kind: "rule", body: node.child("block") },
    keyframes_statement: (node) => ({
      name: nameOf(node),
      kind: "rule",
      body: node.child("keyframe_block_list"),
    }),
  },
  isExported: () => true,
};
