import { describe, expect, test } from "@jest/globals";
import { Repo } from "../support/repo.js";
import { afterRules, codes, hunksOf, MARKING_RULES, review } from "../support/report.js";
import { change } from "../support/sketch.js";

/** The report on files that are written with `«old|new»`. */
async function reportOn(files) {
  const side = (which) =>
    Object.fromEntries(
      Object.entries<string>(files).map(([path, text]) => [
        path,
        `${text.replace(/«([^|]*)\|([^»]*)»/g, which)}\n`,
      ]),
    );
  return afterRules(await change(side("$1"), side("$2")), ...MARKING_RULES, "broken-reference");
}

const script = (code, attributes = "") => `<script${attributes}>\n${code}\n</script>\n`;
const vue = (code, template = "<p />") =>
  `<template>\n${template}\n</template>\n${script(code, ' setup lang="ts"')}`;
const BODY = "(cart) {\n  const sum = cart.net + cart.tax;\n  return Math.round(sum);\n}\n";

describe("formatting", () => {
  const CALL = "run(«1,2|1, 2»);";
  test.each([
    ["after a tag with > in a value", "A.vue", script(CALL, ' lang="ts" generic="T extends A<B>"')],
    ["in TSX", "A.vue", script(`const a = <b>{c as D}</b>;\n${CALL}`, " lang='tsx'")],
    ["after a script in a comment", "A.svelte", `<!-- <script> -->\n${script(CALL)}<p />`],
    ["with CRLF", "A.astro", `---\r\n${CALL}\r\n---\r\n<p />`],
  ])("is folded %s", async (_, path, text) => {
    const { toRead, unanalysed } = await reportOn({ [path]: text });
    expect([toRead, unanalysed]).toEqual([[], []]);
  });

  test.each([
    ["in a blank line of the template", "A.vue", vue("", "<pre>\n«|\n»a</pre>")],
    ["on the line of a tag", "A.vue", `<script>${CALL}</script>`],
    ["in a script inside the template", "A.vue", vue("", `<pre>\n${script(CALL)}</pre>`)],
    ["in a script of another language", "A.vue", script(CALL, ' lang="coffee"')],
    ["in an Astro file with no front matter", "A.astro", `<pre>\n---\n${CALL}\n---\n</pre>`],
  ])("is to be read, and said not to be analysed, %s", async (_, path, text) => {
    const { totals, unanalysed } = await reportOn({ [path]: text });
    expect(totals.toRead).toBe(totals.additions + totals.deletions);
    expect(unanalysed).toEqual([{ path, reason: "no grammar for its template and styles" }]);
  });
});

describe("a rename", () => {
  const declared = `function «cartTotal|cartSum»${BODY}show(«cartTotal|cartSum»(cart));`;
  const imported = 'import { «cartTotal|cartSum» } from "./a";\nshow(«cartTotal|cartSum»(cart));';
  const module = { "a.js": `export function «cartTotal|cartSum»${BODY}` };
  const isFolded = async (files) => (await reportOn(files)).mechanical.repeated > 0;

  test("is folded in the script, and not in the template", async () => {
    const { toRead } = await reportOn({ "A.vue": vue(declared, "{{ «cartTotal|cartSum»(a) }}") });
    expect(toRead.filter((line) => line[0] === "+")).toEqual([
      "+{{ cartSum(a) }}",
      "+function cartSum(cart) {",
    ]);
  });

  test("is folded in a component that imports the name", async () =>
    expect(await isFolded({ ...module, "A.svelte": script(imported) })).toBe(true));

  test.each([
    ["the template has the old name", { "A.vue": vue(declared, "{{ cartTotal(a) }}") }],
    ["a tag has it in kebab-case", { "A.vue": vue(declared, "<cart-total />") }],
    ["a tag had the new name", { "A.vue": vue(declared, "<CartSum />") }],
    ["a style has it", { "A.vue": `${vue(declared)}<style>a { top: v-bind(cartTotal) }</style>` }],
    ["the template reads it as a store", { ...module, "A.svelte": `${script(imported)}{$cartTotal}` }],
    ["the script reads it as a store", { ...module, "A.svelte": script(`${imported}\nshow($cartTotal);`) }],
    ["it is a prop", { "A.svelte": script("export let «size|width» = 1;\nshow(«size|width»);") }],
    [
      "it is a prop by a list of exports",
      { "A.svelte": script("let «size|width» = 1;\nexport { «size|width» };\nshow(«size|width»);") },
    ],
    [
      "it is a prop by a rune",
      { "A.svelte": script("let { «size|width» } = $props();\nshow(«size|width»);") },
    ],
    [
      "it is a hook",
      {
        "A.vue": script(`export default {\n«mounted|start»${BODY},\nb() {\nthis.«mounted|start»();\n} };`),
      },
    ],
    [
      "Astro goes by the name",
      { "A.astro": "---\ninterface «Props|Given» { a: string }\nconst b: «Props|Given» = Astro.props;\n---" },
    ],
  ])("is not proved if %s", async (_, files) => expect(await isFolded(files)).toBe(false));
});

describe("a function that moves", () => {
  const moved = `function total${BODY}`;
  const other = "function other() {\n  one();\n  two();\n  three();\n  four();\n  five();\n}\n";
  test("within its script is folded", async () =>
    expect((await reportOn({ "A.svelte": script(`«${moved}|»${other}«|${moved}»`) })).toRead).toEqual([]));

  test.each([
    [
      "to the module script",
      { "A.svelte": script(`«|${moved}»${other}`, " module") + script(`«${moved}|»`) },
    ],
    [
      "to another option",
      {
        "A.vue": script(
          `export default {\nmethods: {\n«total${BODY},\n|»${other.slice(9)}},\ncomputed: {\n«|total${BODY},\n»} };`,
        ),
      },
    ],
    ["to another component", { "A.vue": vue(`«${moved}|»`, "{{ total(a) }}"), "B.vue": vue(`«|${moved}»`) }],
  ])("%s has its first line read", async (_, files) =>
    expect((await reportOn(files)).toRead).toContainEqual(expect.stringMatching(/^\+.*total\(cart/)),
  );
});

test("a line that only a tag has passed is not formatting", async () => {
  const between = "</script>\n<script>\n";
  const text = `<script module>\n«let count = 0;\n|»${between}«|let count = 0;\n»</script>`;
  expect((await reportOn({ "A.svelte": text })).toRead).toContain("+let count = 0;");
});

describe("a broken reference", () => {
  test.each([
    [
      "to a module's function",
      {
        "a.ts": `export function «total|sum»${BODY}`,
        "A.vue": vue('import { total } from "./a";\ntotal(a);'),
      },
    ],
    ["to the component's own function", { "A.astro": `---\nfunction «total|sum»${BODY}total(a);\n---` }],
    ["to an import", { "A.svelte": script('import { «total|sum» } from "./a";\ntotal(a);') }],
  ])("%s is found", async (_, files) => expect(codes(await reportOn(files))).toEqual(["broken-reference"]));

  test.each(["vue", "svelte", "astro"])("to a deleted .%s file is found", async (extension) => {
    const files = {
      [`A.${extension}`]: "<p />\n",
      "B.vue": vue(`import A from "./A.${extension}";`, "<A />"),
    };
    expect(codes(await change(files, { [`A.${extension}`]: null }))).toEqual(["broken-reference"]);
  });

  test("is not seen in what moves along and is imported without its extension, or with a query", async () => {
    const files = {
      "A.vue": vue('import B from "./B";\nimport C from "./c?worker";'),
      "B.vue": "<b />",
      "c.ts": "run();",
    };
    const at = (folder, keep = true) =>
      Object.entries(files).map(([path, text]) => [folder + path, keep ? text : null]);
    const report = await change(
      Object.fromEntries(at("a/")),
      Object.fromEntries([...at("a/", false), ...at("b/")]),
    );
    expect(codes(report)).toEqual([]);
  });

  test("is not seen where a component takes the place of a module", async () => {
    const before = { "A.js": "export default {};\n", "b.js": 'import A from "./A";\n' };
    expect(codes(await change(before, { "A.js": null, "A.vue": "<template />\n" }))).toEqual([]);
  });

  test.each([
    ["a macro", { "A.vue": vue('import { «defineProps, |»a } from "b";\ndefineProps();') }],
    ["what Nuxt imports", { "A.vue": vue('import { «ref, |»type Ref } from "vue";\nref(1);') }],
    ["what a project imports unasked", { "A.vue": vue('import { «a, |»b } from "./c";\na(useRoute());') }],
    [
      "a function that becomes a composable",
      {
        "A.vue": vue(`«function useTotal${BODY}|»useTotal(a);`),
        "b.ts": `«|export function useTotal${BODY}»`,
      },
    ],
    [
      "a reactive declaration",
      { "A.svelte": script("«let a;\nlet [b] = c;\n|»$: a = 1;\n$: [b] = c;\nshow(a, b);") },
    ],
    [
      "a method that a mixin takes over",
      {
        "A.vue": script(
          `export default { «|mixins: [b], »methods: {\n«total${BODY},|»a() { this.total(); } } };`,
        ),
      },
    ],
    [
      "a default export that becomes implicit",
      {
        "A.vue": `<script«| setup»>\n«const A = make();\nexport default A;|make();»\n</script>`,
        "b.js": 'import A from "./A.vue";\nmount(A);',
      },
    ],
  ])("is not seen in %s", async (_, files) => expect(codes(await reportOn(files))).toEqual([]));
});

test.each([
  ["total", "function total", ""],
  ["methods.total", "export default Vue.extend({ methods: {\ntotal", "} });"],
  ["setup", "export default defineComponent({\nsetup: function ", "});"],
])("a hunk in %s has that as its scope", async (scope, before, after) => {
  const report = await reportOn({ "A.vue": vue(before + BODY.replace("round", "«round|floor»") + after) });
  expect(hunksOf(report).flatMap(({ scopes }) => scopes)).toEqual([scope]);
});

test("a call that a component gains of a function that the base renames is a semantic conflict", async () => {
  const repo = Repo.create({ "a.ts": `export function total${BODY}` });
  repo.commit("Use", { "A.vue": vue('import { total } from "./a";\ntotal(a);') });
  repo.git("switch", "main");
  repo.commit("Rename", { "a.ts": `export function sum${BODY}` });
  expect(codes(await review(repo))).toContain("semantic-conflict");
});

describe("a name that one side takes out of a component, while the other adds to its template", () => {
  const GAP = "<hr />\n".repeat(4);
  async function warningsOn(path, code, added, removes = "topic") {
    const [use, attributes] = path === "A.vue" ? ["{{ busy }}", " setup"] : ["{busy}", ""];
    const text = (which, more = "") =>
      script(code.replace(/«([^|]*)\|([^»]*)»/g, which), code.includes("export default") ? "" : attributes) +
      `<template>\n${which === "$1" ? use : ""}\n${GAP}${more}\n</template>\n`;
    // The name is common, so only its own file can tell.
    const repo = Repo.create({ [path]: text("$1"), "b.js": "export const busy = 1;\n" });
    for (const branch of ["topic", "main"]) {
      repo.git("switch", branch);
      repo.commit("Change", { [path]: branch === removes ? text("$2") : text("$1", added) });
    }
    const { warnings } = afterRules(await review(repo), "semantic-conflict");
    return warnings.filter(({ code }) => code === "semantic-conflict").map(({ message }) => message);
  }
  const REMOVED = "«const busy = ref(1);|»";

  test.each(["topic", "main"])("is a semantic conflict if %s renames it", async (branch) => {
    const messages = await warningsOn("A.vue", "const «busy|waiting» = ref(1);", '<p v-if="busy" />', branch);
    expect(messages).toEqual([expect.stringMatching(/`busy` at `A.vue:10`.* renames it to `waiting`/)]);
  });

  test.each([
    ["what a loop reads", "A.vue", REMOVED, '<p v-for="one in busy" />'],
    ["an option", "A.vue", "export default { computed: {\n«busy() {},|»\n} };", "{{ busy }}"],
    ["data", "A.vue", "export default { data() { return {\n«busy: 1,|»\n}; } };", "{{ busy }}"],
    ["an import", "A.svelte", '«import { busy } from "./b";|»', "{#if busy}a{/if}"],
  ])("is a semantic conflict for %s", async (_, path, code, added) =>
    expect(await warningsOn(path, code, added)).toHaveLength(1),
  );

  test.each([
    [
      "text, a string or a member",
      "A.vue",
      REMOVED,
      `<p class="busy" :a="{ busy: b.busy, c: 'busy' }">busy</p>`,
    ],
    ["a slot's variable", "A.vue", REMOVED, '<B #row="{ busy }">{{ busy }}</B>'],
    ["a loop's variable", "A.svelte", REMOVED, "{#each all as { busy }}{busy}{/each}"],
    ["a parameter", "A.vue", REMOVED, '<B @a="(busy, b) => run(busy)" />'],
    ["what Nuxt imports", "A.vue", '«import { busy } from "~/composables/b";|»', "{{ busy }}"],
  ])("is none if that is %s", async (_, path, code, added) =>
    expect(await warningsOn(path, code, added)).toEqual([]),
  );
});
