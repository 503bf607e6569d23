import type { Declaration } from "../outline.js";
import { headOf } from "./references.js";

/** How a language and its frameworks reach code without naming it. No search can find such a use. */
export interface Conventions {
  /** Names of functions and values that are looked up, or the part that is: `main`, the `test` of `test_open`. */
  names: RegExp;
  /** The same, for methods: `toJSON`. */
  methods?: RegExp;
  /** The head of a class that has a parent or an interface. */
  inherits?: RegExp;
  /** The head of a class whose name a framework reads: a model's is its table's. */
  namedClasses?: RegExp;
  /** Finds each decorator but those known to take no notice of a name or a file. */
  decorators?: RegExp;
  /** Files whose exported names a framework reads: `settings.py`. */
  files?: RegExp;
  /** Code that looks up a name that it works out: `getattr(self, verb)`. */
  reflection?: RegExp;
  /** Code that reads local variables by their names: `locals()`. */
  readsLocals?: RegExp;
  /** Code that goes by the folder of its file: `__dirname`. */
  readsFolder?: RegExp;
  /** Names that the language or its library may supply unasked, for functions and for methods. */
  taken?: { names?: RegExp; methods?: RegExp };
  /** Code that reads the name of the function or class that it is in: `__func__`. */
  readsOwnName?: RegExp;
  /** Names that no variable or function may have everywhere: `errno`. */
  reserved?: RegExp;
  /** A line with a macro that may turn a name into text. */
  quotesNames?: RegExp;
  /** The kinds of declaration that are values with a name. */
  namedValues?: RegExp;
}

const conventionsOf = ({ source }: Declaration): Conventions | undefined =>
  source.language.names?.conventions;

/** The part of its name that something goes by. */
export function meaningOfName(declaration: Declaration): string | undefined {
  const conventions = conventionsOf(declaration);
  return (declaration.owner ? conventions?.methods : conventions?.names)?.exec(declaration.shortName)?.[0];
}

export function mayBeTaken(declaration: Declaration): boolean {
  const { names, methods } = conventionsOf(declaration)?.taken ?? {};
  return (declaration.owner ? methods : names)?.test(declaration.shortName) ?? false;
}

export const readsOwnName = (declaration: Declaration): boolean =>
  conventionsOf(declaration)?.readsOwnName?.test(declaration.node.text) ?? false;

export const hasOwnName = (declaration: Declaration): boolean =>
  conventionsOf(declaration)?.namedValues?.test(declaration.kind) ?? false;

/** A decorator may register it under its name, or its module's. */
export const isDecorated = (declaration: Declaration): boolean =>
  conventionsOf(declaration)?.decorators?.test(headOf(declaration)) ?? false;

/** A method that may override, overload or implement one that is declared elsewhere. */
export const mayInherit = (declaration: Declaration): boolean =>
  declaration.parent !== undefined &&
  !/\bprivate\b|^#\w/.test(headOf(declaration)) &&
  (conventionsOf(declaration)?.inherits?.test(headOf(declaration.parent)) ?? false);

/** Its file is read by a framework, or looks up names that it works out. */
export function mayBeLookedUp(declaration: Declaration): boolean {
  const { files, reflection } = conventionsOf(declaration) ?? {};
  const { source, parent } = declaration;
  const isRead =
    !parent && files?.test(source.path) && source.language.isExported?.(headOf(declaration), declaration);
  return Boolean(isRead || reflection?.test(parent?.node.text ?? source.text));
}

export const isNamedClass = (declaration: Declaration): boolean =>
  declaration.kind === "class" &&
  (conventionsOf(declaration)?.namedClasses?.test(headOf(declaration)) ?? false);
