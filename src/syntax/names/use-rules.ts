import type { Import } from "../language.js";
import type { Node } from "../node.js";
import type { Declaration } from "../outline.js";
import type { Source } from "../source.js";
import type { Use } from "./bindings.js";
import type { Call } from "./calls.js";
import type { ExportRules, Locate, ProjectTree } from "./project-rules.js";

/** A declaration that is no longer at its address, and what the tree still has of its name. */
export interface GoneDeclaration {
  declaration: Declaration;
  /** What it has become, if it was renamed or moved. */
  successor: Declaration | undefined;
  isMember: boolean;
  occurrences: Use[];
  /** The other declarations of that name. */
  namesakes: Declaration[];
  /** The files that were read, with those that hold `wildcardExport`. */
  sources: Source[];
}

/** An import or a local name that a change has taken out of a file. */
export interface LostName {
  name: string;
  isImport: boolean;
  /** Another name stands in its place. */
  newName: string | undefined;
  /** The file as it was. */
  before: Source;
}

/** How files are imported by their paths, so that moving or deleting one breaks its importers. */
export interface FileImports {
  /** Of the files that can be imported so, in any language: "svg". */
  extensions: string[];
  /** The address by which a file is imported: "src/store" for `src/store/index.ts`. */
  addressOf(path: string): string;
  /** All the files of a folder have one address, which lasts as long as any of them. */
  byFolder?: boolean;
  /** The addresses that an import may mean as a file: `from a import b` may mean `a/b.py`. */
  meantBy(imported: Import): string[];
  /** Makes a test of whether a tree with these paths still satisfies an import of a lost file's address. */
  satisfiedBy(paths: string[]): (imported: Import, address: string) => boolean;
}

/**
 * What it takes to count the uses of a name, and to call one broken. Each required field is a way to be wrong
 * about that, so a language must answer it, if only with `never`. An optional one that is left out finds less.
 */
export interface UseRules {
  /** The language or its usual surroundings have this name, so it needs no declaration: `len`, `window`. */
  isBuiltIn(name: string): boolean;
  /** It only looks like a variable, and names a field, an option or a part of a pattern: `x` in `case Point(x=0)`. */
  isLabel(node: Node): boolean;
  /** It may declare its name, in a way whose exact reach `binders` cannot give: a `let` inside a macro's call. */
  mayBind(use: Use): boolean;
  /** Beside functions, the nodes beyond which such a name does not reach: a macro's call. */
  bindsWithin?: Set<string>;
  /** Makes a test for what has a declared name's spelling but is of another kind: `vec![]` is no use of `let vec`. */
  cannotMean(declared: Use): (node: Node) => boolean;
  /** A member whose receiver's type is not the project's, given its addresses: `java.util.List`'s `add`. */
  isLibraryMember(use: Use, targets: string[]): boolean;
  /** The code expects that the name may be missing: `try: import a`, with `except ImportError`. */
  isGuarded(node: Node): boolean;

  /**
   * The call was right for the old parameters, and is wrong for the current ones. `isOld` tells, at some cost,
   * whether it was written for the old ones.
   */
  breaksCall(call: Call, old: Declaration, current: Declaration, isOld: () => boolean): boolean;
  /** Its parameter list is not the whole truth: a decorator may wrap it, and C's `f()` takes anything. */
  hidesParameters(declaration: Declaration): boolean;
  /** The parameters' names in a list that does not parse, as `(int flags UNUSED)`. */
  namesInBrokenList?(list: Node): string[] | undefined;
  /** How many arguments a list without a spread passes. Nothing for Go's `f(g())`, which passes all of `g`'s. */
  countArguments?(list: Node): number | undefined;
  /** A block after the list is passed to the last parameter: `run(1) { … }`. */
  hasTrailingLambda?(list: Node): boolean;
  /** The type of a part of an argument list, if `plain-types.ts` knows it. */
  typeOfArgument?(argument: Use): string | undefined;
  /**
   * One step towards the name of an expression's type: from a call to what it calls, from a declared name to its
   * written type, its result or its value, from `*Store` to `Store`. Names and `accesses` are followed without it.
   */
  typedBy?(node: Node): Node | undefined;
  /** It is called like a member of a type that does not declare it. */
  isExtension?(declaration: Declaration): boolean;

  /** The member's owner may get members from elsewhere: `class A extends B`. */
  hasSupertypes(member: Declaration): boolean;
  /**
   * Where members are declared apart from their type, only the type can narrow `hasSupertypes`: whether it may get
   * this member of another. `isLibrarys` tells if a written type is known to come from outside the tree.
   */
  mayGetFrom?(type: Declaration, other: Declaration, isLibrarys: (written: Node) => boolean): boolean;
  /** The removed member may have overridden one that is still there: `toString()`. */
  mayInherit(member: Declaration, successor: Declaration | undefined): boolean;
  /** Something that is no declaration may still give the name: `self.size = 0`, a macro, `__getattr__`. */
  maySupply(gone: GoneDeclaration): boolean;
  /** The module may give the name without declaring it: `exports.open = …`. `isKnown`: that module was read. */
  mayExport(source: Source, name: string, isKnown: (module: string) => boolean): boolean;
  /** The file may now get the lost name from somewhere that it does not show: `from a import *`. */
  mayReplace(source: Source, lost: LostName): boolean;
  /** A build may now give the file what it imported, as none of the tree's `paths` declares that. */
  mayBeGenerated?(source: Source, lost: Import, paths: string[]): boolean;
  /** The keywords before a declared name, by which one is found in a file that does not parse: "class|def". */
  declaringWords: string;

  /** It is among a macro's arguments, which may declare it. */
  isInMacro?(node: Node): boolean;
  /** It is only in some builds, which may get the name elsewhere, or may never be made. */
  isConditional?(use: Use): boolean;
  /** Once it is removed, a system header or a compiler's flag can give the name with no trace in the code. */
  mayBeExternal?(declaration: Declaration): boolean;
  /** It only passes on, or adds to, another declaration of its name: `exports.open = open`. */
  isAlias?(declaration: Declaration): boolean;
  /** The name is part of an import or an export that `importsIn` does not list: `export { open }`. */
  isImportOrExport?(node: Node): boolean;
  /** Members can be added to a declaration from outside, and are gone when it is: `Store.prototype.open = …`. */
  assignsMembers?: boolean;
  /** Further addresses of a declaration, given its module's files as they are now: that of a default export. */
  otherAddresses?(declaration: Declaration, isMember: boolean, files: Source[]): string[];
  /** What a module imports, others can import from it, as in Python. */
  exportsImports?: boolean;
  /** The text that finds the modules that pass on all of another's names, and so hold none of them: "export *". */
  wildcardExport?: string;
  /** A call that nothing declares or imports is not of the project's function. Rust's `include!` spoils that. */
  callsNeedImports?: boolean;
  /** No other file of the module can supply the name of a removed import: Go's `fmt`. */
  importsArePerFile?: boolean;
  /** Reads the settings that say where imports lead. */
  readProject?: (tree: ProjectTree) => Locate | Promise<Locate>;
  exports?: ExportRules;
  /** The module outside which a member cannot be named, where no `private` says so. */
  reachOfMember?(member: Declaration): string | undefined;
  fileImports?: FileImports;

  /** Two declarations of one address and one such key cannot stand side by side. None for one that may repeat. */
  duplicateKey?(declaration: Declaration): string | undefined;
  /** Whether a second import of its name is an error, or hides it: always, or only if it is of something else. */
  importClashes?(imported: Import): "always" | "if-different" | undefined;
  /** A condition around a declaration that always holds: `#ifndef STORE_H`. */
  includeGuard?: RegExp;
  /**
   * Takes the declared name from a line of a patch, to pick the base's files that are worth parsing. Unless it
   * `findsAll`, so does any word of an edited line that leads to that file. `movesAll` finds the line that names
   * the file's module.
   */
  declarationLine?: { pattern: RegExp; findsAll?: boolean; movesAll?: RegExp };
}
