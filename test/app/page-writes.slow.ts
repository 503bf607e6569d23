import { beforeAll, expect, test } from "@jest/globals";
import { AFTER, Scene } from "../support/conversation.js";
import { pagePath, Visitor } from "../support/visitor.js";
import { useWorld } from "../support/world.js";

const world = useWorld({ THREEDOT_PAGE: "on" });

let visitor;
beforeAll(async () => void (visitor = await Visitor.signedIn(world.app, "contributor")));

function newScene(fields = {}) {
  const scene = new Scene(world.github, { author: "someone", ...fields });
  const path = pagePath(scene.pull);
  const seen = { head: scene.pull.headOid, base: "main", text: "Why?" };
  const lines = { side: "new", first: 10, last: 10 };
  return Object.assign(scene, {
    path,
    comment: (more = {}) => visitor.post(`${path}/comments`, { ...seen, path: "src/a.ts", lines, ...more }),
    reply: (thread) => visitor.post(`${path}/replies`, { thread, text: "Because." }),
    review: (more = {}) => visitor.post(`${path}/review`, { ...seen, verdict: "APPROVE", ...more }),
    push() {
      scene.repo.commit("Push", { "src/a.ts": `first();\n${AFTER}` });
      scene.pull.push();
    },
  });
}
const outcome = ({ status, json }) => `${status} ${json.code}`;

test("a comment, a reply and a verdict that are sent twice arrive once", async () => {
  const { pull, comment, reply, review } = newScene();
  const [first, second] = await Promise.all([comment(), comment()]);
  expect(second.json).toEqual(first.json);
  expect((await reply(first.json.id)).json).toEqual((await reply(first.json.id)).json);
  const verdict = { finishes: pull.pendingReviewOf("contributor").id };
  expect((await review(verdict)).json).toEqual((await review(verdict)).json);
  expect(pull.reviews).toMatchObject([{ author: "contributor", state: "APPROVED" }]);
  expect(pull.lineComments.map(({ body }) => body)).toEqual(["Why?", "Because."]);
});

test("a request that cannot be met says why, and leaves nothing on GitHub", async () => {
  const { pull, comment, reply, review, push } = newScene();
  for (const [fields, expected] of [
    [{ text: " \n" }, "422 empty"],
    [{ text: "x".repeat(65_537) }, "422 usage"],
    [{ lines: { side: "new", first: 11, last: 10 } }, "400 bad-request"],
    [{ lines: { side: "new", first: 25, last: 25 } }, "422 outside-diff"],
    [{ lines: { side: "new", first: 10, last: 40 } }, "422 outside-diff"],
    [{ path: "absent.ts", lines: undefined }, "422 outside-pull"],
    [{ base: "other" }, "409 head-moved"],
  ])
    expect(outcome(await comment(fields))).toBe(expected);
  expect(outcome(await reply(1))).toBe("404 gone");
  expect(outcome(await review({ verdict: "MERGE" }))).toBe("400 bad-request");
  pull.state = "closed";
  expect(outcome(await review())).toBe("422 closed");
  Object.assign(pull, { state: "open", author: "contributor" });
  expect(outcome(await review())).toBe("422 own-pull");
  pull.author = "someone";
  push();
  expect(outcome(await review())).toBe("409 head-moved");
  expect([pull.reviews, pull.lineComments]).toEqual([[], []]);
});

test("a comment that a push overtakes is taken back, as it may be on another line", async () => {
  const { pull, comment, push } = newScene();
  world.failNext("pulls/list-files", () => void push());
  expect(outcome(await comment())).toBe("409 head-moved");
  expect(pull.lineComments).toEqual([]);
});

test("a pending comment is hidden from others, and only one's own, in this pull request, can be changed", async () => {
  const [scene, elsewhere] = [newScene(), newScene()];
  const own = (await scene.comment({ text: "Not for you yet." })).json;
  const other = await Visitor.signedIn(world.app, "maintainer");
  expect((await visitor.get(`${scene.path}/state`)).text).toContain("Not for you yet.");
  expect((await other.get(`${scene.path}/state`)).json).toMatchObject({
    pending: null,
    html: expect.not.stringContaining("Not for you yet."),
  });
  const published = scene.thread(40, "Said.", {}, "contributor");
  for (const [who, { path }, { id }] of [
    [other, scene, own],
    [visitor, elsewhere, own],
    [visitor, scene, published],
  ])
    for (const method of ["PATCH", "DELETE"])
      expect(outcome(await who.send(method, `${path}/comments/${id}`, { text: "Changed." }))).toBe(
        "404 gone",
      );
  expect(scene.pull.lineComments.map(({ body }) => body)).toEqual(["Not for you yet.", "Said."]);
});
