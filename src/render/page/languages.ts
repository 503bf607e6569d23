import type { HLJSApi, LanguageFn } from "highlight.js";
import core from "highlight.js/lib/core";

/** For each of highlight.js's languages, its extensions and whole file names. */
const NAMES = {
  bash: "sh bash zsh",
  c: "c h",
  clojure: "clj cljs edn",
  cmake: "cmake cmakelists.txt",
  cpp: "cc cpp cxx hh hpp hxx",
  csharp: "cs",
  css: "css",
  dart: "dart",
  dockerfile: "dockerfile containerfile",
  elixir: "ex exs",
  erlang: "erl hrl",
  go: "go",
  graphql: "graphql gql",
  groovy: "groovy gradle jenkinsfile",
  haskell: "hs",
  ini: "ini toml cfg",
  java: "java",
  javascript: "js jsx mjs cjs",
  json: "json jsonc",
  kotlin: "kt kts",
  less: "less",
  lua: "lua",
  makefile: "mk makefile",
  markdown: "md markdown",
  nix: "nix",
  objectivec: "m mm",
  ocaml: "ml mli",
  perl: "pl pm",
  php: "php",
  powershell: "ps1",
  protobuf: "proto",
  python: "py pyi",
  r: "r",
  ruby: "rb rake gemspec gemfile rakefile",
  rust: "rs",
  scala: "scala sbt",
  scss: "scss",
  sql: "sql",
  swift: "swift",
  typescript: "ts tsx mts cts",
  vim: "vim",
  xml: "xml html htm svg vue svelte astro",
  yaml: "yml yaml",
};

/** Languages that are written inside another, as JSX is. */
const EMBEDDED: Record<string, string[]> = {
  javascript: ["xml"],
  typescript: ["xml"],
  xml: ["css", "javascript", "typescript"],
  dockerfile: ["bash"],
};

const BY_NAME = new Map(
  Object.entries(NAMES).flatMap(([language, names]) => names.split(" ").map((name) => [name, language])),
);

export function colourLanguageOf(path: string): string | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1).toLowerCase();
  return BY_NAME.get(name) ?? BY_NAME.get(name.slice(name.lastIndexOf(".") + 1));
}

/** A highlighter that knows the languages of these files, and loads no others. */
export async function highlighterFor(paths: string[]): Promise<HLJSApi> {
  const highlighter = core.newInstance();
  const languages = paths.flatMap((path) => colourLanguageOf(path) ?? []);
  for (const name of new Set(languages.flatMap((language) => [language, ...(EMBEDDED[language] ?? [])]))) {
    const loaded = (await import(`highlight.js/lib/languages/${name}`)) as { default: LanguageFn };
    highlighter.registerLanguage(name, loaded.default);
  }
  return highlighter;
}
