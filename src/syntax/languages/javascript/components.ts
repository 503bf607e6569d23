import { markupOf, scriptAt } from "../../components.js";
import { type Component, type Language, setOf } from "../../language.js";
import { bindingsAtTop, importsNamed, nodesNamed, resolve, type Use } from "../../names/bindings.js";
import { headOf } from "../../names/references.js";
import type { UseRules } from "../../names/use-rules.js";
import type { Declaration } from "../../outline.js";
import { anyOf, perSource, type Source } from "../../source.js";
import { declarationsWithOptions, isOption } from "./component-options.js";
import { frontMatter, type Script, scriptsInTags } from "./component-scripts.js";
import { javascript, tsx, typescript } from "./index.js";

/** By `lang`. Of two in one file, the later here reads both. */
const DIALECTS: [langs: Set<string>, Language][] = [
  [setOf("js jsx javascript module babel"), javascript],
  [setOf("ts typescript"), typescript],
  [setOf("tsx"), tsx],
];

/** Vue's macros, Svelte's runes and stores, and Astro's global. */
const FROM_COMPILER = /^(define[A-Z]\w+|withDefaults|\$.*|Astro)$/;
/** What Nuxt and unplugin-auto-import usually supply. */
const AUTO_IMPORTED =
  /^["'](#|@?(vue|nuxt|pinia|vitepress|quasar)|(.*\/)?(composables|utils|stores?|components)[/"'])/;

/** `cart-item` for `CartItem`, `v-focus` for `vFocus`, and the `$count` that reads the store `count`. */
function spellingsOf(name: string): RegExp {
  const letters = [...name].map((letter, at) => {
    if (letter === "$") return "\\$";
    if (at === 0) return `[${letter.toUpperCase()}${letter.toLowerCase()}]`;
    return /[A-Z]/.test(letter) ? `(?:${letter}|-${letter.toLowerCase()})` : letter;
  });
  return new RegExp(`(?<!\\w)${letters.join("")}(?!\\w)`, "g");
}

/**
 * A member may be a prop, a hook or a watcher, and what Svelte exports is a prop. `{ size }` may take a prop, or
 * hand a local to the template.
 */
const isInterface = ({ source, node }: Use, declaration: Declaration | undefined): boolean =>
  /^(\$|Props$)/.test(node.text) ||
  declaration?.owner !== undefined ||
  node.around(({ type }) => type === "export_statement" || type === "statement_block")?.type ===
    "export_statement" ||
  nodesNamed(source, node.text).some(
    ({ role, type }) => role === "export_specifier.name" || type.startsWith("shorthand"),
  );

/** With the Options API a template sees only the options, and what `data` and `setup` return. */
function givesToMarkup({ source, node }: Use, isUsed: boolean): boolean {
  if (bindingsAtTop(source, node.text).length > 0) return isUsed || !/^export default\b/m.test(source.text);
  const entry = node.field === "key" || node.field === "name" ? node.parent! : node;
  const holder = entry.parent?.parent;
  const isProp = holder?.get("key")?.text === "props" || entry.type === "property_signature";
  return isUsed && (isOption(entry) || isProp || holder?.type === "return_statement");
}

/** The parts of a template that declare names. */
const BINDERS = new RegExp(
  [
    /v-for=["'][^]{0,200}?\s(in|of)\s/,
    /\s(v-slot|slot-scope|scope|#)[^\s=]{0,80}=("[^"]*|'[^']*)/,
    /\slet:[^\s=>]+(=\{.{0,200})?/,
    /\{#(each|await)\s[^]{0,200}?\s(as|then|catch)\s.*|\{#each [^{}]{0,200},.*|\{(:then|:catch|#snippet)\s.*/,
    /\b(const|let|var)\s[^=]{0,200}|\bfunction\b[^)]{0,200}|(\([^()]{0,200}\)|\b\w{1,80})\s*=>/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

const mayBindInMarkup = (source: Source, name: string): boolean =>
  markupOf(source).some(({ text }) => anyOf([name]).test(text.match(BINDERS)?.join(" ") ?? ""));

/** Svelte's `$: total = a + b` declares `total`. */
function isAssignedReactively({ node }: Use): boolean {
  const assignment = node.around(({ type }) => type === "assignment_expression");
  const statement = assignment?.around(({ type }) => type !== "parenthesized_expression");
  return statement?.parent?.get("label")?.text === "$" && assignment!.get("left")!.holds(node);
}

/** It calls something that it neither declares nor imports. */
const hasAutoImports = perSource((source: Source): boolean =>
  source.tree
    .find((type) => type === "identifier")
    .some(
      (node) =>
        node.role === "call_expression.function" &&
        !source.language.uses!.isBuiltIn(node.text) &&
        !resolve(source, node),
    ),
);

function usesInComponent(uses: UseRules, mayAutoImport: boolean): UseRules {
  return {
    ...uses,
    isBuiltIn: (name) => FROM_COMPILER.test(name) || uses.isBuiltIn(name),
    mayBind: (use) => isAssignedReactively(use) || uses.mayBind(use),
    mayExport: (source, name, isKnown) => name === "default" || uses.mayExport(source, name, isKnown),
    mayReplace: (source, lost) =>
      uses.mayReplace(source, lost) ||
      (mayAutoImport &&
        lost.isImport &&
        (hasAutoImports(lost.before) ||
          importsNamed(lost.before, lost.name).some(({ path }) => AUTO_IMPORTED.test(path.text)))),
    maySupply(gone) {
      const isExported = (one: Declaration): boolean => /^export\b/.test(headOf(one));
      return (
        uses.maySupply(gone) ||
        // A mixin or a store may have it now.
        isOption(gone.declaration.node) ||
        gone.occurrences.some(isAssignedReactively) ||
        (mayAutoImport && !gone.isMember && gone.namesakes.some(isExported))
      );
    },
    duplicateKey(declaration) {
      const key = uses.duplicateKey?.(declaration);
      return key === undefined ? key : key + scriptAt(declaration.source, declaration.start);
    },
  };
}

function componentLanguage(
  extension: string,
  find: (text: string) => Script[],
  mayAutoImport = false,
): Language {
  const component: Component = {
    split(text) {
      const known = find(text)
        .map((script) => ({ ...script, dialect: DIALECTS.findIndex(([langs]) => langs.has(script.lang)) }))
        .filter(({ dialect }) => dialect >= 0);
      const dialect = known.reduce((latest, one) => Math.max(latest, one.dialect), 0);
      return { scripts: known, language: dialects[dialect]! };
    },
    spellingsOf,
    isInterface,
    givesToMarkup,
    mayBindInMarkup,
  };
  const dialects = DIALECTS.map(([, language]): Language => ({
    ...language,
    extensions: [extension],
    skipping: undefined,
    declarations: declarationsWithOptions,
    component,
    uses: usesInComponent(language.uses!, mayAutoImport),
  }));
  return dialects[1]!;
}

export const vue = componentLanguage("vue", scriptsInTags, true);
export const svelte = componentLanguage("svelte", scriptsInTags);
export const astro = componentLanguage("astro", frontMatter);
