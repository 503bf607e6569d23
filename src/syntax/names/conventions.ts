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
  /** Code that reads local variables by their names: `locals()`. */
  readsLocals?: RegExp;
  /** Code that goes by the folder of its file: `__dirname`. */
  readsFolder?: RegExp;
}

const conventionsOf = ({ source }: Declaration): Conventions | undefined => source.language.names?.conventions;

/** The part of its name that something goes by. */
export function meaningOfName(declaration: Declaration): string | undefined {
  const conventions = conventionsOf(declaration);
  return (declaration.owner ? conventions?.methods : conventions?.names)?.exec(declaration.shortName)?.[0];
}

/** A decorator may register it under its name, or its module's. */
export const isDecorated = (declaration: Declaration): boolean =>
  conventionsOf(declaration)?.decorators?.test(headOf(declaration)) ?? false;

/** A method that may override, overload or implement one that is declared elsewhere. */
export const mayInherit = (declaration: Declaration): boolean =>
  declaration.parent !== undefined &&
  !/\bprivate\b|^#\w/.test(headOf(declaration)) &&
  (conventionsOf(declaration)?.inherits?.test(headOf(declaration.parent)) ?? false);

export const isNamedClass = (declaration: Declaration): boolean =>
  declaration.kind === "class" && (conventionsOf(declaration)?.namedClasses?.test(headOf(declaration)) ?? false);
