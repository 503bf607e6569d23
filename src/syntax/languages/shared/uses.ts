import { importsNamed, type Use } from "../../names/bindings.js";
import { type Call, fits } from "../../names/calls.js";
import { argumentsOf, receiverOf } from "../../names/references.js";
import type { UseRules } from "../../names/use-rules.js";
import type { Node } from "../../node.js";
import type { Declaration } from "../../outline.js";
import type { Source } from "../../source.js";

// Answers that several languages give alike.

/** The language has no such thing. */
export const never = (): boolean => false;

/** `{name}`, `{name:>3}`, `%(name)s` and `{:width$}` */
export const PLACEHOLDERS = /^(\{ [}:!.[]|\( \)|: \$)$/;

/** The decorator of a route, a listener or a fixture. */
export const REGISTERS =
  /@(?!pytest\.mark|(mock\.)?patch)([\w.]+\(\s*["'`]|[\w.]*\.(route|get|post|register|connect|listen|on|use|before)\w*|.*autouse)/;

/** A name after a keyword or on a line that opens a block, and before its parameters or its value. */
export const DECLARATION_LINE = {
  pattern:
    /^\s*(?:(?:export|def|async|pub|fn|func|public|protected|static|default|abstract)\b(?: \([^)]*\))?[^(=]*?|(?=.*\{$))([\w$]+)(?:<[^(]*>)? ?[(=]/,
};

/** Where the number and the keywords of a call's arguments must suit. */
export const noLongerFits = (call: Call, old: Declaration, current: Declaration): boolean =>
  fits(call, old) && !fits(call, current);

/** For a grammar in which each part of a list of that type is one argument. */
export const partsOf =
  (type: string) =>
  (list: Node): number | undefined =>
    list.type === type ? list.parts.length : undefined;

export const hasWildcard = (source: Source): boolean => importsNamed(source, "*").length > 0;

/** The head of the member's class, as `class A extends B`, matches, or it has no class. */
export const classHeadHas =
  (pattern: RegExp) =>
  ({ source, parent }: Declaration): boolean =>
    !parent || pattern.test(source.text.slice(parent.node.start, parent.body?.start));

/** Members that a language or its common libraries give to nearly any object. */
const EVERY_OBJECT =
  /^(__\w+__|toString|toJSON|valueOf|equals|hashCode|clone|finalize|to_string|default|from|into|name|length)$/;

/** An override is neither private nor renamed. For other members, `mayOverride` decides. */
export const inheritsIf =
  (mayOverride: UseRules["mayInherit"]): UseRules["mayInherit"] =>
  (member, successor) => {
    const { source, shortName, node, nameNode } = member;
    if (EVERY_OBJECT.test(shortName)) return true;
    if (successor && successor.shortName !== shortName) return false;
    return (
      !/\bprivate\s/.test(source.text.slice(node.start, nameNode?.start)) && mayOverride(member, successor)
    );
  };

/** It may make a member where any object can get one: `a.size = 1`, `{ size: 1 }`, a keyword or a parameter. */
export const setsMember = ({ source, node }: Use): boolean =>
  receiverOf(source, node)
    ? node.parent!.field === "left"
    : !argumentsOf(source, node) && /pair|key|signature|parameter/.test(node.role);

/** Where variables are kept apart from macros, modules and types, a lower-case name is none of those. */
export const isNoVariable =
  (declared: Node) =>
  ({ type, field }: Node): boolean =>
    /^[a-z_]/.test(declared.text) && (type === "type_identifier" || field === "macro" || field === "path");

/** Interfaces and modules merge, variables are assigned again, and what has no body only announces a name. */
export const mayRepeat = ({ kind, body }: Declaration): boolean =>
  /^(interface|module|variable)$/.test(kind) || (!body && kind !== "field");
