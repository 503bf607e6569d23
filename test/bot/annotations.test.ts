import { expect, test } from "@jest/globals";
import { lines, Repo } from "../support/repo.js";
import { short } from "../support/report.js";
import { useWorld } from "../support/world.js";

const world = useWorld();
const SETTINGS = ".github/threedot.yml";
const library = (factor) => ({ "lib.js": `export function scale(x) {\n  return x * ${factor};\n}\n` });
const messagesOf = (pull) => pull.annotations.map(({ message }) => message);

function plainEdit(more = {}) {
  const repo = Repo.create({
    ...library(1),
    "use.js": 'import { scale } from "./lib.js";\nscale(1);\n',
    ...more,
  });
  repo.commit("Double", library(2));
  return repo;
}

test("background is an annotation and no comment, once, whatever is run again", async () => {
  const repo = plainEdit();
  const message = `\`scale()\` is used at \`use.js:2\`.\nReplaces lines written in ${short(repo.oid("main"))} \`Start\` (2025-03-01).`;
  const once = [{ path: "lib.js", start_line: 2, end_line: 2, annotation_level: "notice", message }];
  const pull = await world.open(repo);
  expect([pull.annotations, pull.reviews]).toEqual([once, []]);
  expect(await world.sync(pull)).toEqual([]);

  expect(await world.settle(() => pull.repo.rerun(pull.checks[0]))).toContain("checks/update");
  repo.commitOn("main", "Go on", { [SETTINGS]: "fail_on: sometimes\n" });
  pull.repo.push("main");
  expect(await world.settle(() => pull.repo.deliverPush("main"))).toContain("checks/update");
  await world.sync(pull.repo.openPull({}), "opened");
  expect([pull.checks.length, pull.annotations]).toEqual([2, once]);

  repo.commit("Treble", library(3));
  await world.push(pull);
  expect(pull.annotations).toEqual(once);
});

test("annotations: false gives none, and a run without any gets them when it is taken out", async () => {
  const repo = plainEdit({ [SETTINGS]: "annotations: false\n" });
  const pull = await world.open(repo);
  expect([pull.checks.length, pull.annotations]).toEqual([1, []]);
  repo.commitOn("main", "Annotate", { [SETTINGS]: null });
  pull.repo.push("main");
  await world.sync(pull);
  expect([pull.checks.length, messagesOf(pull)]).toEqual([1, [expect.stringContaining("is used at")]]);
});

test("what inline: notable puts in a comment is not annotated too", async () => {
  const pull = await world.open(plainEdit({ [SETTINGS]: "inline: notable\n" }));
  expect(pull.lineComments).toMatchObject([{ body: expect.stringContaining("is used at") }]);
  expect(pull.annotations).toEqual([]);
});

test("there are ten at most: background first, then why the most lines are folded", async () => {
  const files = (space) =>
    Object.fromEntries(
      Array.from({ length: 12 }, (_, at) => [
        `f${at}.js`,
        lines(3 + at, `f${at}`).replaceAll(", ", `,${space}`),
      ]),
    );
  const repo = plainEdit(files(" "));
  repo.commit("Format", files("  "));
  const pull = await world.open(repo);
  expect(pull.annotations.map(({ path }) => path)).toEqual([
    "lib.js",
    ...[11, 10, 9, 8, 7, 6, 5, 4, 3].map((at) => `f${at}.js`),
  ]);
  expect(messagesOf(pull)[1]).toBe("Only formatting changed.");
});

test("removed lines at a file's end are annotated on a line that the head has", async () => {
  const repo = Repo.create({ "a.js": "start();\nstop(1);\n" });
  repo.commit("Never stop", { "a.js": "start();\n" });
  expect((await world.open(repo)).annotations).toMatchObject([{ start_line: 1, end_line: 1 }]);
});
