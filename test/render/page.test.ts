import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@jest/globals";
import { renderPage } from "../../src/render/page/page.js";
import { threedot } from "../support/cli.js";
import { edited, lines } from "../support/repo.js";
import { scratch } from "../support/scratch.js";
import { analysisOf, changed, thread } from "./page-sample.js";

async function addedLine(path, before, from, to) {
  const page = await renderPage(
    await analysisOf(changed({ [path]: before }, { [path]: before.replace(from, to) })),
  );
  return /<ins>(?:<span class="lead">\s+<\/span>)?(.*?)<\/ins>/.exec(page)[1];
}

const PLAIN = /^(?!.*class="(string|comment)")/;
test.each([
  ["a template string", "a.js", "let a = `\nif one\n`;\n", /^<span class="string">if /],
  [
    "a comment that opens above the hunk",
    "a.c",
    `/*\n${lines(9)}if one\n*/\nint a;\n`,
    /^<span class="comment">if /,
  ],
  [
    "a starred comment with no end in sight",
    "a.java",
    `/**\n${" * a\n".repeat(9)} * one\n${" * b\n".repeat(9)} */\n`,
    /^<span class="comment">/,
  ],
  [
    "a docstring that opens above the hunk",
    "a.py",
    `"""\n${lines(9)}if one\n"""\n\na = 1\n`,
    /^<span class="string">if /,
  ],
  ["code after such a docstring", "a.py", `def f():\n  """\n${lines(9)}  """\n  return one\n`, PLAIN],
  [
    "code after a string that opens above the hunk",
    "a.rs",
    `const A: &str = "\n${lines(9)}";\nfn one() {}\n`,
    PLAIN,
  ],
  ["code before a tagged template", "a.js", `${lines(9)}f(one);\nlet a = css\`\nb\n`, PLAIN],
  ["code before a docstring", "a.py", `${lines(9)}def f(one):\n  """\n  Text\n  """\n`, PLAIN],
  ["code before a pattern that ends like a comment", "a.js", `${lines(9)}f(one);\nlet a = /b*/\n`, PLAIN],
  [
    "a component's script, far from its tag",
    "A.vue",
    `<script lang="ts">\n${"run();\n".repeat(9)}const a = ref<B>("one");\n</script>\n`,
    /^<span class="keyword">const<.*class="string"/,
  ],
  [
    "the template after front matter",
    "A.astro",
    "---\nrun();\n---\n<p>it's one</p>\n",
    /^&lt;<span class="keyword">p<(?!.*"string")/,
  ],
])("colours %s", async (_, path, text, expected) => {
  expect(await addedLine(path, text, "one", "two")).toMatch(expected);
});

test("marks a changed word inside a colour, after characters that HTML escapes", async () => {
  expect(await addedLine("a.js", `f(a && b, "<é😀> it's one way");\n`, "one", "two")).toBe(
    `<span class="name">f</span>(a &amp;&amp; b, <span class="string">&quot;&lt;é😀&gt; it's </span>` +
      `<mark><span class="string">two</span></mark><span class="string"> way&quot;</span>);`,
  );
});

test.each([
  [{ files: 9, lines: 20, bytes: 2 ** 20 }, "large", "small"],
  [{ files: 9, lines: 99, bytes: 100 }, "large", "small"],
  [{ files: 1, lines: 99, bytes: 2 ** 20 }, "small", "large"],
])("says what does not fit in %j, and keeps its threads", async (limits, lost, kept) => {
  const analysis = await analysisOf(
    changed(undefined, { large: "large\n".repeat(30), small: "small\n".repeat(3) }),
  );
  const page = await renderPage(analysis, [thread(lost, 2)], { limits });
  expect(page).toContain("This page lacks the lines of 1 file.");
  expect(page).toContain(`<ins>${kept}`);
  expect(page).not.toContain(`<ins>${lost}`);
  expect(page).toContain("Why?");
  expect(await renderPage(analysis)).not.toContain("Partial");
});

test("--web opens a private file that holds what --format html prints", async () => {
  const repo = changed({ a: lines(9) }, { a: edited(lines(9), { 3: "edit" }) });
  const [TMPDIR, opened] = [scratch("with space"), join(scratch(), "opened")];
  const web = (env) => threedot(repo.dir, ["review", "main", "--web"], { env: { TMPDIR, ...env } });
  const { status, stderr } = await web({ BROWSER: `printf %s >${opened}` });
  const file = /The page is at (.*)/.exec(stderr)[1];
  expect([status, readFileSync(opened, "utf8")]).toEqual([0, pathToFileURL(file).href]);
  expect([file, dirname(file)].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  const printed = await threedot(repo.dir, ["review", "main", "--format", "html"]);
  expect(printed.stdout).toBe(`${readFileSync(file, "utf8")}\n`);
  expect(printed.stdout).toContain("<ins>edit</ins>");

  expect(await web({ BROWSER: "false" })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/The page is at .*review\.html\n.*no browser could open it/),
  });
});
