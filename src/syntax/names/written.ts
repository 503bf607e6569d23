import { codeOfTemplate, extensionOf, isTemplate } from "../languages/index.js";
import type { Node } from "../node.js";
import { type Declaration, declarationAt, isCallable, isLocal } from "../outline.js";
import { anyOf, type Source } from "../source.js";
import { bindingAt } from "./bindings.js";

// What the way in which a name is written says of it, in any language and without following it anywhere.

export interface Text {
  path: string;
  text: string;
  source: Source | undefined;
}

/** A word outside comments and sentences. */
export interface Written {
  file: Text;
  line: number;
  /** The rest of its line. */
  before: string;
  after: string;
  /** It has none in a template, or in a file that is not parsed. */
  node: Node | undefined;
  /** A "key" is that of a literal, a keyword argument or an attribute. A "binding" is a local name or the like.
   * A "loose" key is that of an object with no type, which may have any. */
  form: "member" | "key" | "bare" | "declaration" | "binding" | "loose" | "string";
  /** Of a member: the name before the dot, or "" after any other expression. */
  receiver?: string;
}

/** In characters on each side. A minified file is one line. */
const LONGEST_CONTEXT = 200;
const NAME = /identifier|^(name|constant|hash_key_symbol)$/;
const ACCESS = /([\w$]*)(?:<[\w, ]*>)?(?:[?!&]*(?<!\.)\.|\??->|::)$/;
/** Where the grammar sees only tokens, as inside a macro, or there is no grammar. */
const DECLARING_WORD = /\b(fn|struct|enum|trait|type|const|static|function|class|def|define)\s+$/;
const BINDING_WORD = /\b(let|var|val|mut|as|for|set|with|macro)\s+\(?(\w+, *)?$|\|(\w+, *)?$/;
const MEMBER_ROLE =
  /^(property_signature\.name|method_signature\.name|enum_assignment\.name|enum_body\.name|associated_type\.name)$/;
const BINDING_ROLE =
  /parameters?\.(name|pattern|)$|^(variable_declarat\w+|declaration_\w+|\w*_declarator|catch_declaration)\.(name|declarator|)$|^(assignment|foreach_statement)\.left$|^variable_name\./;
const KEY_ROLE =
  /^(pair|pair_pattern)\.key|^(keyword_argument|argument|field_pattern|method_definition)\.name|^(field_initializer|initializer_pair)\.|^(jsx_attribute|shorthand_field_initializer)\./;

export function writtenIn(file: Text, word: string, isWanted?: (line: number) => boolean): Written[] {
  const { path, text, source } = file;
  const code = isTemplate(path) ? codeOfTemplate(extensionOf(path), text) : undefined;
  let [line, counted] = [1, 0];
  if (!isWanted) source?.bodiesWith(word);
  return [...text.matchAll(new RegExp(`(?<!\\w)${word}(?!\\w)`, "g"))].flatMap(({ index }): Written | [] => {
    for (; counted < index; counted++) if (text[counted] === "\n") line++;
    if (isWanted?.(line) === false) return [];
    const end = index + word.length;
    const before = /.*$/.exec(text.slice(Math.max(index - LONGEST_CONTEXT, 0), index))![0];
    const after = /.*/.exec(text.slice(end, end + LONGEST_CONTEXT))![0];
    const found = source?.tree.nodeAt(index);
    const node = code === undefined || found?.text === word ? found : undefined;
    const at = { file, line, before, after, node };
    if (!node && code?.startsWith(word, index) === false) return [];
    if (node && !(node.text === word && NAME.test(node.type)))
      return isProse(source!, node, at) ? [] : { ...at, form: "string" };
    const form = formOf(at);
    const receiver = ACCESS.exec(before)?.[1];
    return receiver !== undefined && form === "bare" ? { ...at, form: "member", receiver } : { ...at, form };
  });
}

function isProse({ language }: Source, node: Node, { before, after }: Omit<Written, "form">): boolean {
  if (node.isComment || /^(jsx_)?text$/.test(node.type)) return true;
  if (node.around((outer) => outer.isComment || (language.isDocstring?.(outer) ?? false))) return true;
  return /string/.test(node.type) && (/\w[,:]? [`'.\w]*$/.test(before) || /^[()`':,]* \w/.test(after));
}

function formOf({ file: { source }, node, before, after }: Omit<Written, "form">): Written["form"] {
  if (!node || node.parent!.type === "token_tree") {
    if (DECLARING_WORD.test(before)) return "declaration";
    if (
      BINDING_WORD.test(before) ||
      (!node && /^(, *\w+)?\)? (in|of|=>?|:=) /.test(after) && !ACCESS.test(before))
    )
      return "binding";
    return /^:(?!:)/.test(after) && !ACCESS.test(before) ? "key" : "bare";
  }
  const { names, imports, declarations } = source!.language;
  const { role } = node;
  if (node.around(({ type }) => (imports?.has(type) ?? false) && !/export/.test(type)))
    return /\bas\s+$|^\s*using $/.test(before) ? "binding" : "bare";
  const around = declarationAt(source!, node.start);
  const isInObject = node.parent!.parent?.type === "object";
  if (around?.nameNode === node) return isLocal(around) ? "binding" : "declaration";
  if (MEMBER_ROLE.test(role) || around?.otherNames.some((name) => name.split(".").at(-1) === node.text))
    return "declaration";
  // A field that is made by setting it, or by a parameter of a record or a constructor.
  if (
    /^\s*(self|this)\.$/.test(before) &&
    /^(: [^=]+)? = /.test(after) &&
    !names?.callOnSelf &&
    !source!.language.overloads
  )
    return "declaration";
  if (/^record_/.test(node.parent!.parent?.parent?.type ?? "") && node.field === "name") return "declaration";
  if (
    /\b(private|public|protected|readonly) ([?\w]+ \$)?$/.test(before) &&
    /parameter|variable_name/.test(role)
  )
    return "declaration";
  if (isInObject || node.parent!.type === "object") {
    // An object that is given no type has whatever keys it likes.
    const holder = node.around(({ type }) => !/^(object|pair|method_definition|array)$/.test(type))!;
    if (holder.type === "variable_declarator" && !holder.get("type") && node.field !== "value")
      return "loose";
  }
  if (KEY_ROLE.test(role) && node.field !== "value") return "key";
  if (/^shorthand_property/.test(node.type)) return "key";
  if (/^\s*(:(?![:=])|=(?![=>]))/.test(after) && /(^|[{(,])\s*$/.test(before))
    if (
      node.around(({ type }) => /^(keyed_element|initializer_expression|value_argument)$/.test(type))
        ?.start === node.start ||
      node.parent!.parent?.type === "initializer_expression"
    )
      return "key";
  if (names ? bindingAt(names, node) : BINDING_ROLE.test(role)) return "binding";
  const isNamed = node.field === "name" && Object.hasOwn(declarations, node.parent!.type);
  return isNamed || /^(function_declarator\.declarator|enumerator\.name)$/.test(role)
    ? "declaration"
    : "bare";
}

/** The type or the module that a declaration, or the code, at this place belongs to. */
export function typeAround({ file: { source }, node }: Written): Declaration | undefined {
  let around = node && declarationAt(source!, node.start);
  while (around && (around.nameNode === node || isCallable(around) || around.kind === "field"))
    around = around.parent;
  return around;
}

export const declarationOf = ({ file: { source }, node }: Written): Declaration | undefined =>
  [node && declarationAt(source!, node.start)].find((one) => one?.nameNode === node);

export function ownerOf(written: Written): string | undefined {
  const around = typeAround(written);
  if (around?.kind === "module") return undefined;
  return (declarationOf(written)?.owner ?? around?.name)?.split(".").findLast((name) => name !== "Companion");
}

/** From its first decorator to its body. */
export const headText = ({ source, extent, body, node }: Declaration): string =>
  source.text.slice(extent.find(({ isComment }) => !isComment)!.start, body?.start ?? node.end);

/** It says that a parent declares it. */
export function isOverride(written: Written): boolean {
  const [own, around] = [declarationOf(written), typeAround(written)];
  if (own && /\b[oO]verride\b/.test(headText(own))) return true;
  return own !== undefined && around?.kind === "impl" && /\sfor\s/.test(headText(around));
}

/** Such a one may be named as a type is, and hold something else. */
const isLocalVariable = ({ form, file, node }: Written): boolean =>
  form === "binding" && node !== undefined && declarationAt(file.source!, node.start) !== undefined;

/** It is surely a member of that type: `Owner.name`, `Owner{name: 1}`, or on a value that is declared as one. */
export function isOn(written: Written, owner: string): boolean {
  const { form, receiver, file, node } = written;
  const type = anyOf([owner]).source;
  if (form === "declaration") {
    const around = typeAround(written);
    return around !== undefined && isOverride(written) && new RegExp(type).test(headText(around));
  }
  if (form === "key") {
    const literal = node?.around(({ children }) => children.some((child) => /^[({<]$/.test(child.type)));
    if (!literal) return false;
    const opening = file.text.slice(Math.max(literal.start - LONGEST_CONTEXT, 0), literal.start);
    return (
      new RegExp(`(${type}(<[^<>]*>)?(\\(\\))?\\s*|: ${type} = )$`).test(opening) ||
      (literal.type.startsWith("jsx") && `${literal.get("name")?.text}Props` === owner)
    );
  }
  if (!receiver) return false;
  if (/^(this|self|Self)$/.test(receiver)) return typeAround(written)?.shortName === owner;
  if (receiver === owner && !writtenIn(file, owner).some(isLocalVariable)) return true;
  const name = `(?<![\\w])${receiver.replace(/\$/g, "\\$")}(?![\\w$])`;
  const count = (pattern: string): number => file.text.match(new RegExp(pattern, "g"))?.length ?? 0;
  const ofAType = (one: string): string =>
    `${name}(\\??: | )(&(mut )?|\\*)?(\\w+\\.)?${one}(?![.[(])|${one}\\?? [*&$]?${name}|${name} :?= (new |&)?(\\w+\\.)?${one}(?= ?[({]|(::|\\.)new\\b)`;
  const typed = count(ofAType(type));
  // Another variable of that name, with another type or with none written, may be the one that is meant.
  const untyped = `(?:\\b(?:let|var|val|const|for) \\(?${name}(?!:| = (new )?${type}))|${name}(, \\w+)? :=(?! &?(\\w+\\.)?${type})|${name}\\)? [=-]>\\s`;
  return typed > 0 && typed === count(ofAType("\\b[A-Z]\\w*\\b")) && count(untyped) === 0;
}
