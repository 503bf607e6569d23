import { expect, test } from "@jest/globals";
import { lines, Repo } from "../support/repo.js";
import { useWorld } from "../support/world.js";

const world = useWorld();
const DAY = 24 * 60 * 60;
const file = (line) => ({ "a.js": `function run(x) {\n  open(x);\n  ${line}\n  close(x);\n}\n` });

function afterFix({
  subject = "Fix a crash on empty input (#7)",
  beside = {},
  days = 10,
  message = "Simplify",
  line = "fill(x ?? blank);",
} = {}) {
  const repo = Repo.create(file("fill(x);"));
  repo.commit(subject, { ...file("if (x.length > 0) fill(x);"), ...beside });
  repo.git("branch", "--force", "main");
  repo.clock += days * DAY;
  repo.commit(message, file(line));
  return repo;
}

test("taking out a recent fix is said once, however often the hunk is edited", async () => {
  const repo = afterFix();
  const pull = await world.open(repo);
  const [comment] = structuredClone(pull.lineComments);
  expect(comment.body).toMatch(/Replaces lines of a recent fix, .*Fix a crash on empty input/);
  for (const line of ["fill(x ?? none);", "fill(x ?? nothing);"]) {
    repo.commit("Again", file(line));
    await world.push(pull);
    expect([pull.lineComments, pull.reviews.length]).toMatchObject([
      [{ id: comment.id, body: comment.body }],
      1,
    ]);
  }
  repo.commit("Leave it", file("if (x.length > 0) fill(x);"));
  await world.push(pull);
  expect(pull.lineComments).toEqual([]);
});

test("once a person has deleted it, an edit to the hunk does not bring it back", async () => {
  const repo = afterFix();
  const pull = await world.open(repo);
  expect(pull.lineComments.splice(0)).toHaveLength(1);
  repo.commit("Again", file("fill(x ?? none);"));
  expect(await world.push(pull)).not.toContain("pulls/create-review");
});

test.each([
  ["the fix is old", { days: 400 }],
  ["its subject tells nothing", { subject: "fix it" }],
  ["it mended the build", { subject: "Fix the build on older compilers" }],
  ["it is large", { beside: { "b.js": lines(40, "more") } }],
  ["its logic stays", { line: "if (x.length > 0 && ready) fill(x, 1);" }],
  ["the branch names it", { message: "Do #7 in another way" }],
  ["the settings want findings only", { beside: { ".github/threedot.yml": "inline: findings\n" } }],
])("it is only an annotation when %s", async (_, how) => {
  const pull = await world.open(afterFix(how));
  expect([pull.reviews, pull.annotations]).toMatchObject([
    [],
    [{ message: expect.stringMatching(/^Replaces/) }],
  ]);
});
