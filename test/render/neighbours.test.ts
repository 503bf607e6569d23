import { expect, test } from "@jest/globals";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { code, say } from "../../src/phrase.js";
import { bytesOf } from "../../src/render/markdown.js";
import {
  keptNeighbours,
  NEIGHBOURS_BYTES,
  neighboursSection,
  withNeighbours,
} from "../../src/render/neighbours.js";
import { renderSummary } from "../../src/render/summary.js";
import { Repo } from "../support/repo.js";

const neighbour = (pull, kind = "conflict", path = "a.js") => ({
  name: `branch-${pull}`,
  oid: "",
  pull,
  kind,
  text: say`${{ pull }} edits ${code(path)}`,
});
const beside = (...neighbours) => ({ neighbours, partial: [] });

test("lists broken calls first, and counts what is past three", () => {
  const all = [1, 2, 3, 4].map((pull) => neighbour(pull));
  expect(neighboursSection(beside(...all, neighbour(5, "semantic-conflict")))).toContain(
    "**Beside it:** `#5` edits `a.js`; `#1` edits `a.js`; `#2` edits `a.js`; 2 others conflict with this.",
  );
  expect(neighboursSection(beside())).toBe("");
  expect(neighboursSection({ neighbours: [], partial: ["Only some."] })).toContain(
    "**Beside it:** Only some.",
  );
});

test.each([
  ["https://github.com/acme/shop", "[`#12`](https://redirect.github.com/acme/shop/pull/12) edits"],
  ["https://git.example.com/acme/shop", "** `#12` edits"],
  ["https://acme.ghe.com/acme/shop", "** `#12` edits"],
])("adds no entry to the other's timeline on %s", (url, mention) => {
  expect(neighboursSection(beside(neighbour(12)), url)).toContain(mention);
});

test("long names cannot outgrow the section", () => {
  const section = neighboursSection(
    beside(...[1, 2, 3].map((pull) => neighbour(pull, "conflict", "語".repeat(900)))),
  );
  expect(bytesOf(section)).toBeLessThanOrEqual(NEIGHBOURS_BYTES);
  expect(section).toContain("3 others conflict with this.");
});

test("the section is put in, replaced and taken out, whatever the code and the paths hold", async () => {
  const fake = "\n\n<!-- neighbours -->\n\nfake\n\n<!-- /neighbours -->";
  const repo = Repo.create();
  repo.commit("Add", { "a.txt": fake });
  const analysis = await analyzeLocal({ repo: repo.dir, range: ["main...topic"] });
  const [one, other] = [beside(neighbour(1, "conflict", `$& ${fake}`)), beside(neighbour(2))];
  const [bare, first, second] = [undefined, one, other].map((beside) =>
    renderSummary({ ...analysis, beside }),
  );

  expect(withNeighbours(bare, neighboursSection(one))).toBe(first);
  expect(withNeighbours(first, neighboursSection(other))).toBe(second);
  expect(withNeighbours(first, "")).toBe(bare);
  expect([keptNeighbours(bare), keptNeighbours(first)]).toEqual([undefined, neighboursSection(one)]);
  expect(second.indexOf("Beside it")).toBeLessThan(second.indexOf("| File"));
});
