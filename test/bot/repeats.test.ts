import { expect, test } from "@jest/globals";
import { analyzeLocal } from "../../src/analysis/local/analyze.js";
import { renderHunkComment } from "../../src/render/hunk-comment.js";
import { chooseComments } from "../../src/report/comments.js";
import { edited, lines, Repo } from "../support/repo.js";
import { kindsByHunk, review, short } from "../support/report.js";
import { sidesOf } from "../support/sketch.js";
import { useWorld } from "../support/world.js";

const world = useWorld();
const text = lines(60, "step");

async function commentsOn(repo, inline = "auto") {
  const analysis = await analyzeLocal({ repo: repo.dir, range: ["main...topic"], mayBlame: true });
  return chooseComments(analysis, inline).map((one) => `${one.file.path}: ${renderHunkComment(one)}`);
}

function commentsOnDrawn(drawing, inline = "auto") {
  const [before, after] = sidesOf(drawing);
  const repo = Repo.create(before);
  repo.commit("Change", after);
  return commentsOn(repo, inline);
}

function conflicting(more = {}) {
  const repo = Repo.create({ "a.txt": text, ...more });
  const editedBy = (who) => ({ "a.txt": edited(text, { 5: who, 25: who + who, 45: `${who}!` }) });
  repo.commit("Mine", editedBy("mine"));
  return { repo, theirs: short(repo.commitOn("main", "Take three steps", editedBy("theirs"))) };
}

test("a file's conflicts get one comment, and each hunk keeps its note", async () => {
  const { repo, theirs } = conflicting();
  expect(await commentsOn(repo)).toEqual([
    `a.txt: ⚠️ Conflicts with \`main\`, which changed these lines in \`${theirs}\` \`Take three steps\`. The branch also clashes at \`a.txt:25\` and \`a.txt:45\`.`,
  ]);
  expect(kindsByHunk(await review(repo))).toEqual([["conflict"], ["conflict"], ["conflict"]]);
});

test("of comments on each conflict, the repeats go, those with replies stay true, and none is posted again", async () => {
  const { repo } = conflicting({ ".github/threedot.yml": "inline: all\n" });
  const pull = await world.open(repo);
  const [first, , third] = pull.lineComments;
  pull.addReply("reviewer", third, "Keep mine.");
  repo.commitOn("main", "Settings", { ".github/threedot.yml": null });
  pull.repo.push("main");
  expect(await world.sync(pull)).not.toContain("pulls/create-review");
  expect(pull.lineComments.filter(({ author }) => author.endsWith("[bot]"))).toMatchObject([
    { id: first.id, body: expect.stringContaining("also clashes at") },
    { id: third.id, body: expect.not.stringContaining("No longer applies") },
  ]);
  expect(await world.sync(pull)).toEqual([]);
});

test("files that one commit of the base deleted get one comment, which names it", async () => {
  const other = lines(60, "other");
  const repo = Repo.create({ "a.txt": text, "b.txt": other });
  repo.commit("Mine", { "a.txt": edited(text, { 5: "one", 45: "two" }), "b.txt": edited(other, { 5: "x" }) });
  repo.commitOn("main", "Edit it first", { "a.txt": edited(text, { 20: "theirs" }) });
  const theirs = short(repo.commitOn("main", "Drop the steps", { "a.txt": null, "b.txt": null }));
  expect(await commentsOn(repo)).toEqual([
    `a.txt: ⚠️ This file conflicts with \`main\` (modify/delete). \`main\` deleted it in \`${theirs}\` \`Drop the steps\`. The branch also clashes at \`b.txt\`.`,
  ]);
});

test("the base's edit to a function merges cleanly, and gets no comment", async () => {
  const source = `function run() {\n${text}}\n`;
  const repo = Repo.create({ "a.js": source });
  repo.commit("Mine", { "a.js": edited(source, { 5: "one();", 25: "two();" }) });
  repo.commitOn("main", "Stop early", { "a.js": edited(source, { 45: "stop();" }) });
  expect(await commentsOn(repo)).toEqual([]);
});

test("each new order in source gets its comment, and one in a test gets none", async () => {
  const swapped = (name) => `
     function ${name}(user, id) {
    -  check_${name}(user);
       store.${name}(id);
    +  check_${name}(user);
${lines(8, name).replace(/^(?=.)/gm, "       ")}     }`;
  const comments = await commentsOnDrawn(`
    === a.js${swapped("remove")}${swapped("rename")}
    === a.test.js${swapped("first")}${swapped("second")}`);
  expect(comments).toEqual([
    expect.stringMatching(/^a.js: .*store.remove/),
    expect.stringMatching(/^a.js: .*store.rename/),
  ]);
});

test("statements that pass the same call share a comment", async () => {
  const swapped = (name) => `
     function ${name}(user, id) {
    -  check_${name}(user);
       store.remove(id);
    +  check_${name}(user);
${lines(8, name).replace(/^(?=.)/gm, "       ")}     }`;
  expect(await commentsOnDrawn(`\n    === a.js${swapped("one")}${swapped("two")}`)).toEqual([
    expect.stringMatching(/store.remove.* The same goes for `a.js:15`/),
  ]);
});

test("a block put inside an `if` gets no comment", async () => {
  const drawn = (sign, size, name) => lines(size, name).replace(/^(?=.)/gm, `    ${sign}`);
  const comments = await commentsOnDrawn(`
    === a.js
     function run(ready) {
${drawn("-  ", 8, "step")}    +  if (ready) {
${drawn("+    ", 8, "step")}    +  }
     }`);
  expect(comments).toEqual([]);
});

test("edits that a merge adds get no comment", async () => {
  const repo = Repo.create({ "a.test.js": text, "b.js": text });
  repo.commit("Mine", { "mine.txt": "mine\n" });
  repo.commitOn("main", "Theirs", { "theirs.txt": "theirs\n" });
  repo.git("merge", "--no-commit", "main");
  repo.commit("Merge", {
    "a.test.js": edited(text, { 5: "skip();" }),
    "b.js": edited(text, { 5: "one();", 45: "two();" }),
  });
  expect(await commentsOn(repo)).toEqual([]);
});

test("a finding in a file and its built copy is told on the original, and neither gets context", async () => {
  const file = (path) => `
    === ${path}
     export function remove(user, id) {
    -  checkPermission(user);
       store.remove(id);
    +  checkPermission(user);
       audit(user);
    -  return 1;
    +  return 2;
     }`;
  expect(await commentsOnDrawn(file("deno_dist/a.js") + file("src/a.js"))).toEqual([
    expect.stringMatching(/^src\/a.js: ⚠️ Now runs .* The same goes for `deno_dist\/a.js:\d`\.$/),
  ]);
});

test("with inline: notable, context names the functions that use an edited one, and a helper with one user nearby gets none", async () => {
  const gap = lines(8, "gap").replace(/^(?=.)/gm, "     ");
  const comments = await commentsOnDrawn(
    `
    === lib.js
     function helper(x) {
    -  return x + 1;
    +  log(x);
    +  return x + 2;
     }
${gap}     export function scale(x) {
    -  return x * 1;
    +  return x * 2;
     }
${gap}     export function shift(x) {
       return helper(scale(x));
     }
    === use.js
     import { scale } from "./lib.js";
     export function draw(x, y) {
       return [scale(x), scale(y)];
     }`,
    "notable",
  );
  expect(comments.map((body) => body.split("\n")[0])).toEqual([
    "lib.js: `scale()` is used by `draw()` (`use.js:3`, first of 2 uses) and by `shift()` (`lib.js:25`).",
  ]);
});

test.each([
  ["open(path);", "mode = 0, retries = 1", false],
  ["open(path, 1);", "mode = 0, flags = 0", true],
  ["open(path);", "flags = 1", true],
])(
  "that %s lies outside the diff of open(path, %s) is worth saying: %s",
  async (call, parameters, isSaid) => {
    const comments = await commentsOnDrawn(`
    === lib.js
    -export function open(path, flags = 0) {}
    +export function open(path, ${parameters}) {}
    === use.js
     import { open } from "./lib.js";
     ${call}`);
    expect(comments.join().includes("called outside this diff")).toBe(isSaid);
  },
);

test("methods that move together share a sentence", async () => {
  const methods = (sign) =>
    ["open", "close"]
      .map((name) => `  ${name}() {\n${lines(8, name).replace(/^(?=.)/gm, "    ")}  }\n`)
      .join("")
      .replace(/^(?=.)/gm, `    ${sign}`);
  const comments = await commentsOnDrawn(
    `
    === a.js
     class Old {
${methods("-")}     }
    === b.js
     class Young {
${methods("+")}     }`,
    "notable",
  );
  expect(comments.join().match(/Now stands|was at/g)).toEqual(["Now stands", "was at", "was at"]);
});
