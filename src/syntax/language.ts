import type { Use } from "./names/bindings.js";
import type { UseRules } from "./names/use-rules.js";
import type { Node } from "./node.js";
import type { Declaration } from "./outline.js";
import type { RequirementRules } from "./requirements.js";
import type { Source } from "./source.js";
import type { Conventions } from "./names/conventions.js";

/** Node types, or roles such as "call.function". Written as one string with spaces. */
export const setOf = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

/** The languages that give the same can use each other's declarations. */
export const platformOf = ({ platform, family }: Language): string => platform ?? family;

/** Its names, if they are whole enough to prove something by. */
export const exactNames = ({ names }: Language): Names | undefined => (names?.isPartial ? undefined : names);

/** A part of a node's text that is compared as one token. */
export interface Piece {
  text: string;
  start: number;
  end: number;
}

export interface Declared {
  /** A test's title is given as text. */
  name: Node | string | undefined;
  kind: string;
  /**
   * The type that it belongs to, if it is not written inside that type: `Server` for Go's `func (s *Server)`.
   * Empty leaves its name unqualified.
   */
  owner?: string | undefined;
  /** What is not its signature. The default is the field `body`. */
  body?: Node | undefined;
  /** The default is the field `parameters`. */
  parameters?: Node | undefined;
}

/** What looks like a function's body in the text. Its head starts at `head`. */
export interface Body {
  head: number;
  start: number;
  end: number;
}

/** A guess that the tree does not bear out costs a second parse, and nothing else. */
export interface Skipping {
  /** Each after those inside it. */
  find: (text: string) => Body[];
  /** The roles of their nodes: "function_definition.body". */
  roles: Set<string>;
  /** Two characters that parse as a body: "{}". */
  empty: string;
  /** What to write around a body so that it parses alone: `["void f()", ""]`. */
  around: [before: string, after: string];
  /** A body with a match is never skipped, as it holds what is looked for in whole files: an import, a test. */
  needed?: RegExp;
}

export interface Span {
  start: number;
  end: number;
}

/** A file with scripts in markup, as Vue's. See components.ts. */
export interface Component {
  /** Its scripts, in order, and the language that reads them. */
  split(text: string): { scripts: Span[]; language: Language };
  /** Finds each way in which the file may write a name, such as `cart-item` for `CartItem`. With the flag `g`. */
  spellingsOf(name: string): RegExp;
  /** The framework, or a file that uses the component, may go by this declared name: a prop, a hook. */
  isInterface(name: Use, declaration: Declaration | undefined): boolean;
  /** The markup gets its name from here. `isUsed`: the markup has that name. */
  givesToMarkup(name: Use, isUsed: boolean): boolean;
  /** The markup may have a variable of its own by this name: a loop's, or a slot's. */
  mayBindInMarkup(source: Source, name: string): boolean;
}

/** What threedot knows of a language. Whatever is left out only makes it prove less. */
export interface Language {
  /** Languages of one family can use each other's names, as TypeScript and JavaScript do. */
  family: string;
  /** Families of one platform can use each other's declarations too, as Kotlin and Java do. */
  platform?: string;
  /** A grammar of @repomix/tree-sitter-wasms, as "java", or a file in another package: "package/x.wasm". */
  grammar: string;
  extensions: string[];
  component?: Component;

  /** Compared whole, character by character: strings, for one. */
  atoms: Set<string>;
  /** Even the white space between their children counts: strings with code inside. */
  verbatim?: Set<string>;
  /** Lists whose last comma means nothing: `f(a, b,)`. */
  trailingCommas?: Set<string>;
  /** The one spelling of a node that has several, as `'a'` and `"a"`. Empty for one that means nothing. */
  spell?(node: Node): string | Piece[] | undefined;
  /** The node and its brackets mean nothing: `return (a)`. */
  transparent?(node: Node): boolean;
  /** Its children mean the same as they would outside it, but for its own tokens: a namespace. */
  isFlat?(node: Node): boolean;
  /** The spaces between its tokens count, as a macro may turn its arguments into text. */
  keepsSpacing?(node: Node): boolean;
  /** It may change places with neighbours of which the same is true: Java's imports. */
  unordered?(node: Node): boolean;
  /** The comment's line breaks count, as in a documentation test. */
  exactComment?(node: Node): boolean;
  /** Offsets of mistakes that the grammar lets pass. */
  syntaxErrors?: (root: Node) => number[];

  /** Lets the bodies of functions that no change touches go unparsed until a rule looks into one. */
  skipping?: Skipping | undefined;

  /** Their children are statements, which run in order. */
  blocks: Set<string>;
  /** Their children are items: arrays, enums. */
  lists: Set<string>;
  imports?: Set<string>;
  /** A line that matches imports by a call: `require(`. */
  importCall?: RegExp;
  /** A string that stands alone, and is read as a comment is. */
  isDocstring?(node: Node): boolean;
  /** By node type: what such a node declares, if anything. */
  declarations: Record<string, (node: Node) => Declared | undefined>;
  /** The bodies of functions and classes, if the grammar does not call them `body`. */
  bodies?: Set<string>;
  /** The name in a later part of `int a, *b = 0`, if a part is more than its name. */
  nameIn?: ((part: Node) => Node | undefined) | undefined;
  /** They belong to the one declaration inside them: `export`. */
  wrappers?: Set<string>;
  /** They belong to the declaration after them: `#[test]`. */
  decorators?: Set<string>;
  /**
   * Where a declaration may stand: "anywhere" in its file or class, "before-run" of the code that uses it,
   * or "before-use" in the text. Undefined where its place has a meaning, as an enum member's does.
   */
  placement?(node: Node, kind: string): "anywhere" | "before-run" | "before-use" | undefined;
  /** One class may have several methods of one name. */
  overloads?: boolean;
  /** With `placement`: a declaration whose head matches takes effect where it stands, as `@app.route("/")` does. */
  registers?: RegExp;
  /** With `placement`: lines that change all the declarations after them, as `#pragma pack`. It needs the flag `g`. */
  directives?: RegExp;
  /** Code outside its file, or its package, is meant to use it. `head` is its text up to its body: `pub fn open()`. */
  isExported?(head: string, declaration: Declaration): boolean;
  /** The fields of a type, if they are no declarations. `inherits` is the text that brings it others. */
  fieldsOf?(node: Node): { names: Node[]; inherits: string } | undefined;
  /** Where else the same thing may be declared again: a module that is reopened, a function for another platform. */
  redeclares?(node: Node, kind: string, source: Source): "anywhere" | "in-folder" | undefined;
  /** What shows that a test is skipped: in its head, as `@Disabled`, or at the start of its body, as `t.Skip(`. */
  skippedTests?: { head?: RegExp; body?: RegExp };

  /** Without this, no rename is proved. */
  names?: Names;
  /** It needs `names`. Without this, no move to another file is proved. */
  moves?: MoveRules;
  /** It needs `names`. Without this, no callers are listed, and no broken use or semantic conflict is reported. */
  uses?: UseRules;
  /** What types ask of other code. Without this, a merge that leaves a new requirement unmet is not reported. */
  requirements?: RequirementRules;
}

/** What decides, beyond its names, whether code means the same in another file. Undefined says that nothing does. */
export interface MoveRules {
  /** A line that matches means something else in another file: `__dirname`. */
  fileSpecific: RegExp | undefined;
  /** Lines that speak for a whole file: `"use strict"`. It needs the flag `g`. */
  fileWide: RegExp | undefined;
  /** Parts of a path that a build or a test runner goes by: `_windows` in `open_windows.go`. With the flag `g`. */
  buildNames: RegExp | undefined;
  /** A file that matches is run by stricter rules, without saying so: a JavaScript module. */
  strict?: RegExp;
  /** The lines that may mean something else where `fileWide` or `strict` differ. */
  modeSpecific: RegExp | undefined;
  /** The lines that may need an import that they never name and that `to` lacks: a trait, for its methods. */
  needsLostImport?(from: Source, to: Source): RegExp | undefined;
  /** The token may name something that only its old module sees. `home` is its old file, as it is now. */
  isPrivate?(token: Node, home: Source | undefined): boolean;
  /** Where another file says when this one is built: `#[cfg(unix)] mod open;`. */
  buildConditions:
    | {
        /** The modules that a file is in, each with the text that finds its declaration. */
        modulesOf(path: string): { name: string; declaredBy: string | undefined }[];
        /** The groups are a condition and a module's name. It needs the flag `g`. */
        pattern: RegExp;
      }
    | undefined;
}

/**
 * Where a name holds: in the whole "scope" around it, only "after" its statement, in the scope "outside" the
 * function or class that it names, or in the whole "function". An "escape" is Python's `global`.
 */
export type Reach = "scope" | "after" | "outside" | "function" | "escape";

export interface Import {
  /** The name that it brings in. "*" brings in all of the target's, and "" none. */
  name: string;
  /** What the name stands for, as an address: "src/store/open". */
  target: string;
  /** The address of the module, and the text that names it. */
  module: string;
  path: Node;
  /** The target's own name, where that is written: `a` in `import { a as b }`. */
  original?: Node | undefined;
  /** The name under which it is passed on without being brought in: `export { a as b } from`. */
  exported?: string;
}

export interface Parameter {
  name: string;
  optional?: boolean;
  /** It takes all further arguments: by position, or by keyword. */
  rest?: "positions" | "keywords";
  keywordOnly?: boolean;
  /** Only one that `names/plain-types.ts` knows. */
  type?: string | undefined;
}

/**
 * How a name leads to its declaration. An address is a module's path and then names: "src/store/Store/open".
 * One that starts with ":" is outside the project.
 */
export interface Names {
  /** A name may mean something that these rules do not see. They then find broken uses, and prove nothing. */
  isPartial?: boolean;
  /** The node is a name that is looked up in the scopes around it, unlike `b` in `a.b`. */
  isVariable(node: Node): boolean;
  conventions: Conventions;
  scopes: Set<string>;
  /** The scopes that are functions. Their bodies run later. */
  functions: Set<string>;
  /** Roles or parent types in which a name is declared. */
  binders: Record<string, Reach>;
  /** Roles or parent types that may lie between a declared name and its binder: `[a, b] = pair`. */
  patterns: Set<string>;
  /** The name stands where a binder would, but is only used: `None` in a Rust pattern. */
  neverBinds?(node: Node): boolean;
  /** The nearest scope around the node is not visible from it, as from a Python parameter's default. */
  skipsScope?(node: Node): boolean;
  /** Scopes that the functions inside them do not see: Python's classes. */
  closedScopes?: Set<string>;
  /** For `a.b`, by type: the fields of `a` and of `b`. */
  accesses: Record<string, [receiver: string, member: string]>;
  /** For `f(x)`, by type: the field of `f`. The arguments are in the field `arguments`. */
  calls: Record<string, string>;
  /** The receiver and the arguments of a name that fields do not give, as among the tokens of a Rust macro. */
  surroundingsOf?(node: Node): {
    isMember?: boolean;
    receiver?: Node | undefined;
    arguments?: Node | undefined;
  };
  /** The role of `close` in `close()`, where that calls a method of the class around it. */
  callOnSelf?: string;
  /** Where passing a value gives it away: a parameter that matches is only lent. */
  borrowed?: RegExp;
  /** Parts of an argument list that stand for any number of arguments: `...rest`. */
  spreads: Set<string>;
  /** The two halves of an argument such as `size=1`. */
  keywordArgument?(part: Node): { name: string; value: Node } | undefined;
  parameters(list: Node): Parameter[];
  /** The names of a first parameter that is the receiver, and the operator after which a call passes it: `::`. */
  self?: { parameters: Set<string>; afterType?: string };
  /** The method that a call of its class runs, unless it has the class's name: "__init__". */
  constructorName?: string;
  /** Names that are a variable and a key at once, so that renaming one changes the other: `{ size }`. */
  shorthands: Set<string>;
  /**
   * The characters on both sides of a name that a format call fills into a string, with a space for the name:
   * "{ }" for `"{size}"`. Undefined if the tree shows every such use.
   */
  placeholders: RegExp | undefined;
  /** The node type of a macro's body, if that is only text. The macro's field `parameters` hides names from it. */
  macroBody: string | undefined;
  /** The node is `this` or `self`, and means the class of the method around it. */
  isSelf?(node: Node): boolean;
  /** With `callOnSelf`: the method has no instance, so a field's bare name may mean nothing in it. */
  isStatic?(method: Node): boolean;
  /** The name of a variable's type, given the variable's declared name. */
  typeOf?(variable: Node): Node | undefined;
  /**
   * In place of `isSelf` and `typeOf`: an address, or another expression, that has the members of a receiver.
   * For `new Store().open()`, it is `Store`.
   */
  standInFor?(source: Source, receiver: Node): string | Node | undefined;
  /** The address of what the file declares at its top. */
  moduleOf(path: string, root: Node): string;
  /** What a declaration is called there, if not by its whole name. */
  nameInModule?(declaration: Declaration): string;
  /** With `sharesModule`: the other files of the module do not see what the node declares, as a `static` function. */
  isPrivateToFile?(declaration: Node, path: string): boolean;
  /** The address of a word such as Rust's `crate` and `super`. */
  keyword?(node: Node, module: string): string | undefined;
  importsIn(root: Node, path: string, module: string): Import[];
  /** Other files of the module declare names that this one sees without an import. */
  sharesModule?: boolean;
  /** Needed only with `sharesModule`: names that are the language's own. */
  builtIns?: Set<string>;
}
