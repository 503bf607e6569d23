import { expect, test } from "@jest/globals";
import { changed, longFunction } from "../render/page-sample.js";
import { threedot } from "../support/cli.js";
import { edited, lines } from "../support/repo.js";

const text = ["first", "second", "third"].map(longFunction).join("\n");
const repo = changed(
  { "a.js": text, "b.txt": lines(30), "gone.txt": "gone\n" },
  {
    "a.js": edited(text, { 10: "  one();", 14: null, 30: "  two();\n  three();", 150: "  four();" }),
    "b.txt": edited(lines(30), { 1: "top", 30: "end" }),
    "gone.txt": null,
  },
);
const review = (where, ...flags) => threedot(where.dir, ["review", "main", ...flags]);
const SIGNS = { added: "+", removed: "-", context: " " };

/** Each hunk as "@@", and each line with its numbers. */
function gitRows(path, flags) {
  const patch = repo.git("diff", ...flags, "main...topic", "--", path).split("\n");
  let old, current;
  return patch.slice(patch.findIndex((line) => line.startsWith("@@"))).map((line) => {
    const heading = /^@@ -(\d+)\S* \+(\d+)/.exec(line);
    if (!heading) return [line[0] === "+" ? undefined : old++, line[0] === "-" ? undefined : current++, line];
    [old, current] = heading.slice(1).map(Number);
    return "@@";
  });
}

test.each(["-U0", "-U1", "-U 10", "--unified=1000", "-W", "-W -U0", "--function-context -U40"])(
  "%s gives git's hunks and lines",
  async (words) => {
    const flags = words.split(" ");
    const { rows } = JSON.parse((await review(repo, ...flags, "--format", "json")).stdout);
    for (const path of ["a.js", "b.txt", "gone.txt"]) {
      const own = rows
        .filter((row) => row.path === path && (row.kind === "hunk" || row.kind in SIGNS))
        .map((row) => (row.kind === "hunk" ? "@@" : [row.old, row.new, row.text]));
      expect(own).toEqual(gitRows(path, words.replace("-U ", "-U").split(" ")));
    }
  },
);

test("what needs no reading stays folded, and uncommitted work gets context too", async () => {
  const work = changed({ "a.js": text }, {});
  work.write({ "a.js": edited(text, { 10: "  one();", 40: "  const first39 = compute( 'first', 39 );" }) });
  const { stdout } = await review(work, "--worktree", "-W");
  expect(stdout).toMatch(/function first\(\)[^]*\+ {2}one\(\);[^]*⋯ 2 lines only reformatted[^]*first60/);
  expect(stdout).not.toMatch(/first39|second/);
});

test.each([
  ["-U x", "Give a number of lines"],
  ["-U -1", "Give a number of lines"],
  ["-W --format markdown", "-W has no markdown form"],
  ["-U5 --format html", "The page has its own buttons"],
])("%s is refused", async (words, message) => {
  expect(await review(repo, ...words.split(" "))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
