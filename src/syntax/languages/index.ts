import type { Language } from "../language.js";
import { c } from "./c.js";
import { go } from "./go.js";
import { java } from "./java.js";
import { javascript, tsx, typescript } from "./javascript.js";
import { json } from "./json.js";
import { python } from "./python.js";
import { rust } from "./rust.js";

export const LANGUAGES: Language[] = [c, go, java, javascript, json, python, rust, tsx, typescript];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language])),
);

export function languageOf(path: string): Language | undefined {
  return BY_EXTENSION.get(/\.(\w+)$/.exec(path)?.[1] ?? "");
}
