import { type Language, platformOf } from "../language.js";
import { c } from "./c/index.js";
import { cHeader } from "./c/header.js";
import { cpp } from "./cpp.js";
import { csharp } from "./csharp/index.js";
import { css } from "./css.js";
import { go } from "./go/index.js";
import { java } from "./java/index.js";
import { astro, svelte, vue } from "./javascript/components.js";
import { javascript, tsx, typescript } from "./javascript/index.js";
import { json } from "./json.js";
import { type Kin, kinsAmong, TEMPLATES } from "./kin.js";
import { kotlin } from "./kotlin/index.js";
import { php } from "./php.js";
import { python } from "./python/index.js";
import { ruby } from "./ruby.js";
import { rust } from "./rust/index.js";
import { titleOfExtension } from "./titles.js";

export { codeOfTemplate, type Kin } from "./kin.js";
export { extensionOfScript, titleOfExtension } from "./titles.js";

export const LANGUAGES: Language[] = [
  astro,
  c,
  cHeader,
  cpp,
  csharp,
  css,
  go,
  java,
  javascript,
  json,
  kotlin,
  php,
  python,
  ruby,
  rust,
  svelte,
  tsx,
  typescript,
  vue,
];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language])),
);

export const extensionOf = (path: string): string => /\.(\w+)$/.exec(path)?.[1] ?? "";

/** `extension` is for a script, which has a `#!` line in place of one. */
export const languageOf = (path: string, extension = extensionOf(path)): Language | undefined =>
  BY_EXTENSION.get(extension);

/** The families whose declarations it can use, its own among them. */
export const familiesBeside = (language: Language): string[] =>
  LANGUAGES.flatMap((other) => (platformOf(other) === platformOf(language) ? other.family : []));

/** Source code, with a grammar or without. */
export const isCode = (path: string): boolean => titleOfExtension(extensionOf(path)) !== undefined;

/** The language whose files can import this one by its path. */
export function importerOf(path: string): Language | undefined {
  const extension = extensionOf(path);
  return LANGUAGES.find(({ uses }) => uses?.fileImports?.extensions.includes(extension));
}

export const KINS: Kin[] = kinsAmong(LANGUAGES);

/** A template may be of several. */
export const kinsOf = (path: string): Kin[] => KINS.filter(({ users }) => users.has(extensionOf(path)));

export const isTemplate = (path: string): boolean => TEMPLATES.has(extensionOf(path));

/** Code that can declare a name for its kin. */
export const kinOfCode = (path: string): Kin | undefined => languageOf(path) && kinsOf(path)[0];
