import { type Declared, type Language, setOf } from "../language.js";
import type { Node } from "../node.js";
import { isNotPrivate, unescapeQuotes } from "./shared/common.js";

const ATOMS = setOf(`string bare_string bare_symbol delimited_symbol regex subshell heredoc_body rational
  complex setter`);
const BLOCKS = setOf("program body_statement block_body then else ensure begin do parenthesized_statements");
const VISIBILITY = /^(private|protected|public|module_function|private_class_method)$/;
const CLAUSE = /^(end|elsif|when|in_clause|rescue|[)\]}])$/;
/** After these, a line goes on. */
const OPENER = /^([,([{|.?:]|&\.|=>|(?!->)[-+*/%&|^<>=!~]+|and|or|do|if|unless|while|until|rescue|when)$/;

/** `a +b` passes `+b` to `a`, `-2.abs` starts with a number, and `defined?(a) && b` asks only about `a`. */
function operator(node: Node): string | undefined {
  const { type, start, end, tree } = node;
  const [spaceBefore, spaceAfter] = [start - 1, end].map((at) => /\s/.test(tree.text[at] ?? ""));
  const isTelling =
    node.parent!.type === "binary"
      ? /^(\*\*|<<|[-+*/%&])$/.test(type) && spaceBefore && !spaceAfter
      : spaceAfter && /^([-+]\s+\d|(defined\?|not)\s+\()/.test(node.parent!.text);
  return isTelling ? `${type} ` : undefined;
}

function spell(node: Node): string | undefined {
  if (node.type === "string")
    return /^'(?:[^\\'"#]|#(?![{$@]))*'$/.test(node.text) ? `"${node.text.slice(1, -1)}"` : undefined;
  if (!node.named && /^(binary|unary)\.operator$/.test(node.role)) return operator(node);
  if (node.type !== ",") return undefined;
  // The comma of `|first,|` takes an array apart, and none may follow `&block`.
  const isIdle =
    /^(argument_list|array|hash)$/.test(node.parent!.type) &&
    /^[)\]}]$/.test(node.neighbour(1)?.type ?? "") &&
    !/^(block_argument|forward_argument|\W)$/.test(node.neighbour(-1)!.type);
  return isIdle ? "" : undefined;
}

const isAside = (node: Node): boolean => node.isComment || node.type === "heredoc_body";

/** The grammar passes over a line break wherever it expects none. Ruby ends the statement there. */
function mayBreakBetween(before: Node, after: Node, space: string): boolean {
  const parent = after.parent!;
  const skipsLine = /\n\s*?\n/.test(space);
  if (parent.type === "parenthesized_statements" && after.type === ")") return !skipsLine;
  if (after.type === "." || after.type === "&.") return !skipsLine;
  if (BLOCKS.has(parent.type) || BLOCKS.has(after.type) || /^(string|symbol)_array$/.test(parent.type))
    return true;
  if (CLAUSE.test(after.type) && !parent.type.endsWith("_modifier")) return true;
  return (
    !before.named && OPENER.test(before.type) && !/^(keyword_parameter|keyword_pattern)$/.test(parent.type)
  );
}

/** Some tokens are one only while they touch, and others only while they do not. */
function mayStandSo(before: Node, after: Node, space: string): boolean {
  const parent = after.parent!;
  if (space.includes("\n") && !/^[ \t]*\\\r?\n[ \t]*$/.test(space) && !mayBreakBetween(before, after, space))
    return false;
  if (BLOCKS.has(parent.type) && before.named && after.named && !space.includes("\n"))
    return (
      /^(rescue|else|ensure|empty_statement|uninterpreted)$/.test(after.type) ||
      before.type === "empty_statement"
    );
  if (after.type === "argument_list" && !/^[("']/.test(after.tree.text[after.start]!)) return space !== "";
  // The grammar makes up a missing `;` without blaming either statement.
  if (before.type === ";" && before.start === before.end) return false;
  if (parent.type === "pair" && after.type === ":") return space === "";
  if (parent.type === "conditional" && /^[?:]$/.test(after.type)) return space !== "";
  if (parent.type === "conditional" && /^[?:]$/.test(before.type)) return space !== "";
  return true;
}

function syntaxErrors({ tree }: Node): number[] {
  const { text } = tree;
  const startsLine = (at: number): boolean => at === 0 || text[at - 1] === "\n";
  const found: number[] = [];
  for (const node of tree.find(() => true)) {
    const { type, start, end } = node;
    const isLax =
      (type === "comment" &&
        text[start] === "=" &&
        !(
          startsLine(start) && /^=begin(?=\s)(?:(?!\n=end\s)[^])*\n=end(?:\s.*)?$/.test(node.text.trimEnd())
        )) ||
      (type === "heredoc_end" && !/^(\r?\n|$)/.test(text.slice(end, end + 2))) ||
      (type === "uninterpreted" &&
        !/(^|\n)__END__\r?(\n|$)/.test(text.slice(Math.max(start - 8, 0), start + 2)));
    if (isLax) found.push(start);
    if (ATOMS.has(type)) continue;
    let before: Node | undefined;
    let [space, offset] = ["", start];
    for (const after of node.children) {
      space += text.slice(offset, after.start);
      offset = after.end;
      if (isAside(after)) {
        space += "#";
        continue;
      }
      if (before && !mayStandSo(before, after, space)) found.push(after.start);
      [before, space] = [after, ""];
    }
  }
  return found.sort((one, other) => one - other);
}

const scope =
  (kind: string) =>
  (node: Node): Declared => {
    const name = node.get("name");
    return name?.type === "scope_resolution"
      ? {
          name: name.get("name"),
          kind,
          owner: name.get("scope")?.text.replace(/^::/, "").replaceAll("::", "."),
        }
      : { name, kind };
  };

function method(node: Node): Declared {
  const name = node.get("name");
  const object = node.get("object");
  const isMember = object ?? node.around(({ type }) => /^(class|module|singleton_class)$/.test(type));
  return {
    name,
    kind: !object && name?.text.startsWith("test_") ? "test" : isMember ? "method" : "function",
    owner: object && object.type !== "self" ? object.text : undefined,
  };
}

/** RSpec's and Minitest's. */
function example(node: Node): Declared | undefined {
  const block = node.get("block");
  const word =
    block &&
    /^[xf]?(it|specify|example|scenario|test|describe|context|feature|shared_examples)$/.exec(
      node.get("method")?.text ?? "",
    )?.[1];
  const title = node.get("arguments")?.parts[0];
  if (!word || !title || !/^(RSpec)?$/.test(node.get("receiver")?.text ?? "")) return undefined;
  const kind = /^(describe|context|feature|shared_examples)$/.test(word) ? "suite" : "test";
  const isQuoted = title.type === "string" && /^["']/.test(title.text);
  if (!isQuoted && kind === "test") return undefined;
  return {
    name: isQuoted ? unescapeQuotes(title.text.slice(1, -1)) : title.text,
    kind,
    body: block.get("body") ?? block,
  };
}

const isMethod = ({ type }: Node): boolean => type === "method" || type === "singleton_method";

/** A class body runs from top to bottom. Only the methods at its end are out of reach of `private` or `alias`. */
function placement(node: Node): "anywhere" | undefined {
  const body = node.parent!;
  if (!isMethod(node) || !/^(class|module)\.body$/.test(body.role)) return undefined;
  const last = body.parts.findLast((part) => !isMethod(part));
  if (!last) return "anywhere";
  // A call such as `sig { … }` applies to the method after it.
  const mayApply = node.neighbour(-1) === last && last.type !== "assignment" && !VISIBILITY.test(last.text);
  return last.start < node.start && !mayApply ? "anywhere" : undefined;
}

/** By a `private` on a line above it, or right before it. */
function isMadePrivate(node: Node): boolean {
  if (node.type !== "method") return false;
  if (node.parent!.parent?.get("method")?.text === "private") return true;
  const section = node.parent!.children.findLast(
    (part) => part.start < node.start && part.type === "identifier" && VISIBILITY.test(part.text),
  );
  return section?.text === "private";
}

export const ruby: Language = {
  family: "ruby",
  grammar: "ruby",
  extensions: ["rb", "rake", "gemspec", "ru"],
  atoms: ATOMS,
  spell,
  exactComment: ({ text }) => /^(=begin|#\s*[\w-]+:\s*\S+\s*$)/.test(text),
  syntaxErrors,
  blocks: BLOCKS,
  lists: setOf("array hash string_array symbol_array argument_list case"),
  declarations: {
    class: scope("class"),
    module: scope("module"),
    method,
    singleton_method: method,
    call: example,
    assignment: (node) =>
      node.get("left")?.type === "constant"
        ? { name: node.get("left"), kind: "constant", body: node.get("right") }
        : undefined,
  },
  placement,
  isExported: (head, { node }) => isNotPrivate(head) && !isMadePrivate(node),
  redeclares: (_node, kind) => (kind === "module" || kind === "class" ? "anywhere" : undefined),
  skippedTests: { head: /^x(it|test|describe|context)\b/, body: /^\s*skip\b(?!.*\b(if|unless)\b)(?! *=)/ },
};
