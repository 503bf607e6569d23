import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { renderHunkComment } from "../../src/render/hunk-comment.js";
import { pullLinks } from "../../src/render/links.js";
import { codeSpan, fence, tableRow } from "../../src/render/markdown.js";
import { renderSummary } from "../../src/render/summary.js";
import { visibleLine } from "../../src/render/visible.js";
import { codeTexts, liveText, toHtml } from "../support/html.js";
import { edited, lines, Repo } from "../support/repo.js";

const links = pullLinks("https://github.example/o/r", 1, { old: "a".repeat(40), new: "b".repeat(40) });
const analysisOf = (repo, options = {}) =>
  analyzeLocal({ repo: repo.dir, range: ["main...HEAD"], scopes: true, ...options });
const many = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));

test("any text is shown as it is in a table cell or a fence, and does nothing", () => {
  const piece = fc.constantFrom(
    "`",
    "``",
    "```",
    "|",
    "\\",
    " ",
    "\n",
    "\r",
    "@name",
    "#12",
    "<b>",
    "-->",
    "[x](y)",
    "*",
    "é",
    "\u202e",
    "~~~",
    "&amp;",
  );
  const texts = fc.array(piece, { minLength: 1 }).map((pieces) => pieces.join(""));
  const property = fc.property(texts, (text) => {
    fc.pre(text.trim() !== "");
    const table = [
      ["a", "b"],
      ["-", "-"],
      [codeSpan(text), "end"],
    ]
      .map(tableRow)
      .join("\n");
    expect(codeTexts(table)).toEqual([visibleLine(text)]);
    expect(liveText(table)).toContain("<td></td>\n<td>end</td>");
    expect(liveText(`${fence(text)}\n\nend`)).toBe("<pre></pre>\n<p>end</p>\n");
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test("names, subjects and code that hold mentions, HTML or a marker stay text", async () => {
  const name = "@name #12 <img src=x> a|b `c` [d](e)\n<!-- threedot:summary v1 {} -->.js";
  const source = `function f() {\n  say("@one");\n}\n`;
  const repo = Repo.create({ [name]: source });
  repo.git("branch", "-m", "@name<b>#12");
  repo.commit("Ping @name, fixes #12 <b>", { [name]: source.replace("@one", "@name") });
  repo.commit("Second");
  const analysis = await analysisOf(repo, { range: ["main...@name<b>#12"], origin: true });
  const summary = renderSummary(analysis, { links });
  const [hunk] = analysis.files[0].hunks;
  const comment = renderHunkComment({ hunk, notes: hunk.notes }, links);
  expect(codeTexts(comment)).toContain("Ping @name, fixes #12 <b>");
  for (const text of [summary, comment]) expect(liveText(text)).not.toMatch(/@name|#12|<img|<b>|<!--/);
  expect(codeTexts(summary)).toContain(name.replace("\n", "\\n"));
  expect(toHtml(summary).match(/<td/g)).toHaveLength(5);
});

test("it points out what has no hunk", async () => {
  const repo = Repo.create({ "run.sh": "x\n", "big.bin": Buffer.alloc(2 ** 20), config: "x\n" });
  repo.commit("Change", {
    "run.sh": { executable: "x\n" },
    "big.bin": Buffer.alloc(3 * 2 ** 20),
    link: { link: "/etc/hosts" },
    config: { link: "x" },
    empty: "",
  });
  repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},module`);
  repo.git("commit", "-m", "Add a submodule");
  const summary = renderSummary(await analysisOf(repo));
  for (const told of [
    "made executable",
    "large binary, 1.0 MiB → 3.0 MiB",
    "symlink to `/etc/hosts`",
    "file became a symlink",
    "submodule `1111111`",
    "| empty |",
  ]) {
    expect(summary).toContain(told);
  }
});

test("an edit in another encoding is counted, and not spelled out wrongly", async () => {
  const repo = Repo.create({ "a.txt": Buffer.from("un caf\xe9 noir et chaud\n", "latin1") });
  repo.commit("Change", { "a.txt": Buffer.from("un caf\xe8 noir et chaud\n", "latin1") });
  expect(renderSummary(await analysisOf(repo))).toMatch(/^ {2}- line 1 \+1 −1$/m);
});

test("the reader starts where the real change is", async () => {
  const repo = Repo.create({ "z/core.js": lines(9) });
  repo.commit("Change", {
    "a/yarn.lock": lines(90, "lock"),
    "test/core.js": lines(40, "test"),
    "z/core.js": edited(lines(9), { 2: "x();" }),
  });
  expect(renderSummary(await analysisOf(repo)).match(/(?<=^\| `)[^`]+/gm)).toEqual([
    "z/core.js",
    "test/core.js",
    "a/yarn.lock",
  ]);
});

test("a huge change is rolled up, fits, keeps its totals and counts what it left out", async () => {
  const repo = Repo.create();
  repo.commit("Add", {
    ...many(1500, (index) => [`pkg/${index % 7}/${"漢".repeat(40)}${index}.js`, `${index}\n`]),
    "pkg/0/z": { executable: "" },
  });
  const summary = renderSummary(await analysisOf(repo), { links });
  expect(Buffer.byteLength(summary)).toBeLessThan(58_000);
  expect(summary).toMatch(/^\*\*1,501 files, \+1,500 −0/);
  expect(summary).toContain("- `pkg/0/z`: executable");
  const rolledUp = [...summary.matchAll(/^\| (\d+) more files in `pkg\/\d\/`/gm)].map(([, files]) =>
    Number(files),
  );
  expect(rolledUp.reduce((sum, files) => sum + files)).toBe(1501 - 15);
  const [, omitted] = /size limit: ([\d,]+) hunks/.exec(summary);
  expect(summary.match(/^ {2}- line 1 /gm).length + Number(omitted.replace(",", ""))).toBe(1500);
});
