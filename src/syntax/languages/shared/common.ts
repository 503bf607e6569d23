import type { Declared } from "../../language.js";
import type { Node } from "../../node.js";

/** For a node type that always declares the name in its field `name`. */
export const declares =
  (kind: string) =>
  (node: Node): Declared => ({ name: node.get("name"), kind });

/** The inside of a string, with `\'` and `\"` written without the backslash. */
export const unescapeQuotes = (inside: string): string =>
  inside.replace(/\\([^])/g, (escape, char: string) => (char === "'" || char === '"' ? char : escape));

export const isLast = (node: Node): boolean => node.neighbour(1) === undefined;

/** Where a name is exported unless its head says otherwise. */
export const isNotPrivate = (head: string): boolean => !/\bprivate\b/.test(head);

export const isBareString = ({ type, role }: Node): boolean =>
  type === "string" && role === "expression_statement.";
