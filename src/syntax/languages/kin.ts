import { type Language, setOf } from "../language.js";

/** Files that can use each other's names, by their extensions. */
export interface Kin {
  /** With a grammar, or a template. */
  users: Set<string>;
  /** Those, and files without a grammar that may declare a name too. */
  all: Set<string>;
}

/** Code is generated from these. */
const SCHEMAS = "proto thrift graphql gql graphqls prisma";

const TABLE: [families: string, templates: string, others: string][] = [
  ["c cpp", "", "m mm s S asm inc def in y cu cuh cmake"],
  ["csharp", "cshtml razor xaml axaml", "vb fs resx tt"],
  ["go", "tmpl gotmpl gohtml html", "s y templ"],
  ["java kotlin", "jsp", "scala groovy aidl"],
  ["javascript", "vue svelte astro html ejs hbs handlebars", "coffee"],
  ["php", "twig", "inc"],
  ["python", "html j2 jinja jinja2", "pyx pxd"],
  ["ruby", "erb", "haml slim jbuilder"],
  ["rust", "", ""],
];

export const TEMPLATES = setOf(TABLE.map(([, templates]) => templates).join(" "));

export const kinsAmong = (languages: Language[]): Kin[] =>
  TABLE.map(([families, templates, others]) => {
    const code = languages.flatMap(({ family, extensions }) =>
      setOf(families).has(family) ? extensions : [],
    );
    const users = `${code.join(" ")} ${templates}`;
    return { users: setOf(users), all: setOf(`${users} ${others} ${SCHEMAS}`) };
  });

const SCRIPT = /(?<=<script\b[^>]{0,200}>)[^]*?(?=<\/script>)/;
const TAGS = /\{\{[^]{0,2000}?\}\}|\{%[^]{0,2000}?%\}|<%[^]{0,2000}?%>|\$\{[^}]{0,2000}\}|(?<=<)[A-Z][\w.]*/;
const BOUND_ATTRIBUTE = /(?<=\s(?:v-|[:@#*[(])[\w:.[\]()-]{1,80}=")[^"]*/;
const BRACES = /\{[^{}]*\}|^---\n[^]*?\n---/;
const RAZOR =
  /@(?:code|functions)?\s*\{[^]*?\n\}|(?<!\w)@(?:\w+ ?(?=\())?(?:[\w.?]|\(.*\))+|(?<=asp-for=")[^"]*/;
const BINDING = /\{(?:x:Bind|x:Static|Binding) [^}]*\}/;
const either = (...all: RegExp[]): RegExp => new RegExp(all.map(({ source }) => source).join("|"), "g");
const USUAL_CODE = either(SCRIPT, TAGS, BOUND_ATTRIBUTE);
const CODE: Record<string, RegExp> = {
  svelte: either(SCRIPT, TAGS, BRACES),
  astro: either(SCRIPT, TAGS, BRACES),
  razor: either(RAZOR),
  cshtml: either(RAZOR),
  xaml: either(BINDING),
  axaml: either(BINDING),
};
const TEMPLATE_COMMENT =
  /<!--[^]*?(?:-->|$)|\{#\s[^]*?(?:#\}|$)|<%(?:#|--)[^]*?(?:%>|$)|@\*[^]*?(?:\*@|$)|\{\{-? ?(?:!|\/\*)[^]*?(?:\}\}|$)|<style\b[^]*?(?:<\/style>|$)/g;
const STRING_OR_COMMENT = /"[^"\n]*"|'[^'\n]*'|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

const blank = (text: string): string => text.replace(/[^\n]/g, " ");

/** A template with spaces in place of its text, strings and comments. */
export function codeOfTemplate(extension: string, text: string): string {
  const shown = text.replace(TEMPLATE_COMMENT, blank);
  let code = "";
  for (const { 0: part, index } of shown.matchAll(CODE[extension] ?? USUAL_CODE))
    code += blank(shown.slice(code.length, index)) + part.replace(STRING_OR_COMMENT, blank);
  return code;
}
