import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { AFTER, program, useScenes } from "../support/conversation.js";
import { edited, lines } from "../support/repo.js";

const anyScene = useScenes();
/** The user, who is "contributor", reviews someone else's pull request. */
const newScene = (options?) => anyScene({ author: "someone", ...options });
const keptText = ({ stderr }) => readFileSync(/kept in (.*)\n$/.exec(stderr)[1], "utf8");
const failure = (message) => ({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
const isWrite = ({ id, method, body }) =>
  id === "graphql" ? /mutation/.test(body.query) : id !== "git" && method !== "GET";

function begin({ pull }, fields = {}) {
  const review = pull.addReview("contributor", { state: "PENDING", ...fields });
  pull.addLineComment("contributor", { path: "src/a.ts", side: "RIGHT", line: 10, body: "Drafted" }, review);
  return review;
}

describe("pending comments", () => {
  test("on lines, removed lines, a file and in a thread are hidden from others until they become one review", async () => {
    const scene = newScene();
    const { pull } = scene;
    const theirs = scene.thread(40);
    const first = await scene.run(["comment", "src/a.ts:9-10", "--pending", "-m", "Range"]);
    expect(first).toMatchObject({
      stdout: expect.stringMatching(/^Pending \d+: http\S+\n$/),
      stderr: expect.stringMatching(/on src\/a.ts:9-10 in the pull request. Only you see it/),
    });
    await scene.run(["comment", "src/a.ts:10", "--side", "old", "--pending", "-m", "Old"]);
    await scene.run(["comment", "src/a.ts", "--pending", "-m", "File"]);
    await scene.run(["reply", String(theirs.id), "-m", "Reply"]);

    expect(await scene.threads()).toMatchObject([
      { pending: true, line: null, outdated: false },
      { pending: true, startLine: 9, line: 10, side: "new" },
      { pending: true, line: 10, side: "old" },
      { pending: false, comments: [{ pending: false }, { pending: true, body: "Reply" }] },
    ]);
    expect((await scene.run(["comments"])).stdout.match(/pending/g)).toHaveLength(4);
    const env = scene.github.envFor("someone");
    expect(await scene.threads([], { env })).toMatchObject([{ comments: [{ body: "Why?" }] }]);

    const { stdout } = await scene.run(["submit", "--request-changes", "-m", "See inline."]);
    expect(stdout).toMatch(/^Requested changes, with 4 comments: http/);
    const mine = pull.reviews.filter(({ author }) => author === "contributor");
    expect(mine).toMatchObject([{ state: "CHANGES_REQUESTED", body: "See inline." }]);
    expect(await scene.threads([], { env })).toHaveLength(4);
  });

  test("from the browser are listed past one page, and can be edited and deleted", async () => {
    const scene = newScene();
    const review = begin(scene);
    const [draft] = scene.pull.lineComments;
    for (let count = 0; count < 110; count++) scene.pull.addReply("contributor", draft, "More", review);
    await scene.run(["edit", String(draft.id), "-m", "Better"]);
    await scene.run(["delete", String(scene.pull.lineComments.at(-1).id)]);
    const [{ comments }] = await scene.threads();
    expect([comments.length, comments[0].body, review.state]).toEqual([110, "Better", "PENDING"]);
  });

  test("follow their lines to a newer head, or are refused if those changed", async () => {
    const scene = newScene();
    const read = ["--side", "new", "--commit", scene.pull.headOid, "--pending", "-m", "Text"];
    scene.repo.commit("More", { "src/a.ts": lines(2, "a") + edited(AFTER, { 40: "other();" }) });
    scene.pull.push();
    const refused = await scene.run(["comment", "src/a.ts:39-41", ...read]);
    expect([refused.stderr, keptText(refused)]).toEqual([expect.stringContaining("newer head"), "Text"]);
    expect((await scene.run(["comment", "src/a.ts:10", ...read])).stderr).toContain("src/a.ts:12");
    expect(scene.pull.lineComments).toMatchObject([{ line: 12, commit: scene.pull.headOid }]);
  });

  test("outside the diff are refused before GitHub is asked, after a push or with no patch too", async () => {
    const scene = newScene();
    const pend = (place, ...flags) => scene.run(["comment", place, ...flags, "--pending", "-m", "Text"]);
    const outside = failure(/src\/a.ts:25 is outside the pull request's diff/);
    const [read, writes] = [scene.pull.headOid, scene.github.writes.length];
    scene.repo.commit("More", { "b.txt": "b\n" });
    scene.pull.push();
    expect(await pend("src/a.ts:25", "--side", "new", "--commit", read)).toMatchObject(outside);
    scene.pull.withoutPatches = true;
    expect(await pend("src/a.ts:25")).toMatchObject(outside);
    expect(scene.github.writes).toHaveLength(writes);
    expect(await pend("src/a.ts:10")).toMatchObject({ status: 0 });
  });

  test("that GitHub silently refuses are reported, and leave no empty review", async () => {
    const scene = newScene({ refusedPaths: ["src/a.ts"] });
    const result = await scene.run(["comment", "src/a.ts:10", "--pending", "-m", "Text"]);
    expect(result).toMatchObject(failure(/no place/));
    expect([keptText(result), scene.pull.reviews]).toEqual(["Text", []]);
  });
});

describe("submit", () => {
  test("approves with no text and no editor, and asks for text where a review would be empty", async () => {
    const scene = newScene();
    expect(await scene.run(["submit", "--comment"])).toMatchObject(failure(/text is empty/));
    const env = { EDITOR: program("editor", 'echo Typed > "$1"') };
    await scene.run(["submit", "--request-changes"], { env });
    await scene.run(["submit", "--approve"], { env });
    expect(scene.pull.reviews).toMatchObject([
      { state: "CHANGES_REQUESTED", body: "Typed" },
      { state: "APPROVED", body: "", commit: scene.pull.headOid },
    ]);
  });

  test("keeps the text drafted in the browser, and warns of a newer head", async () => {
    const scene = newScene();
    const review = begin(scene, { body: "From the browser." });
    const read = scene.pull.headOid;
    scene.repo.commit("More", { "b.ts": "b\n" });
    scene.pull.push();
    expect(await scene.run(["submit", "--approve", "--commit", read])).toMatchObject(
      failure(/nothing was approved/),
    );
    const { stderr } = await scene.run(["submit", "--comment"], { input: "And more.\n" });
    expect(review).toMatchObject({ state: "COMMENTED", body: "From the browser.\n\nAnd more." });
    expect(stderr).toContain(`your review is of ${read.slice(0, 7)}`);
  });

  test.each([
    [[], /Say how the review ends/],
    [["--approve", "--comment"], /cannot be used with/],
    [["--discard", "-m", "Text"], /cannot be used with/],
    [["--approve"], /own pull request.*--comment/],
    [["--discard"], /no pending review/],
  ])("refuses %j on the user's own pull request", async (words, message) => {
    const scene = anyScene();
    expect(await scene.run(["submit", ...words])).toMatchObject(failure(message));
    expect(scene.github.writes).toEqual([]);
  });

  test("--discard deletes only the user's own pending review", async () => {
    const scene = newScene();
    begin(scene);
    const other = scene.pull.addReview("reviewer", { state: "PENDING" });
    const { stdout } = await scene.run(["submit", "--discard"]);
    expect(stdout).toBe("Discarded your pending review and its 1 comment.\n");
    expect([scene.pull.reviews, scene.pull.lineComments]).toEqual([[other], []]);
  });
});

describe("when an answer is lost", () => {
  test("each write is found, and is sent once", async () => {
    const scene = newScene();
    const { id } = scene.thread(10);
    scene.github.intercept = (request) => (isWrite(request) ? { drop: true, stored: true } : undefined);
    for (const words of [
      ["reply", String(id), "--pending", "-m", "Dropped"],
      ["submit", "--discard"],
      ["comment", "src/a.ts:40", "--pending", "-m", "Once"],
      ["submit", "--request-changes"],
      ["submit", "--approve"],
    ])
      expect(await scene.run(words)).toMatchObject({ status: 0 });
    expect(scene.github.requests.filter(isWrite)).toHaveLength(7);
    expect(scene.pull.reviews.slice(1)).toMatchObject([
      { state: "CHANGES_REQUESTED" },
      { state: "APPROVED" },
    ]);
    expect(scene.pull.lineComments.slice(1)).toMatchObject([{ body: "Once" }]);
  });

  test("and GitHub stays away, the text is kept, and sending it again makes no second review", async () => {
    const scene = newScene();
    const review = begin(scene);
    scene.github.intercept = (request) =>
      isWrite(request) || review.state !== "PENDING" ? { status: 502, stored: true } : undefined;
    const result = await scene.run(["submit", "--comment", "-m", "Long text"]);
    expect(result).toMatchObject(failure(/may still appear/));
    scene.github.intercept = undefined;
    const again = await scene.run(["submit", "--comment"], { input: keptText(result) });
    expect([again.stdout, scene.pull.reviews]).toEqual([
      expect.stringMatching(/^Already submitted/),
      [review],
    ]);
  });

  test("before the review was stored, it stays pending", async () => {
    const scene = newScene();
    const review = begin(scene);
    scene.github.intercept = (request) => (isWrite(request) ? { status: 502 } : undefined);
    expect(keptText(await scene.run(["submit", "--approve", "-m", "Good"]))).toBe("Good");
    expect(await scene.run(["submit", "--discard"])).toMatchObject(failure(/may still be pending/));
    expect([review.state, scene.pull.commentsIn(review).length]).toEqual(["PENDING", 1]);
  });
});

describe("--suggest", () => {
  /** What GitHub's "Commit suggestion" makes of a file. */
  function applied(text, { start_line, line, body }) {
    const [, , replacement] = /^(`{3,})suggestion\n([^]*?)^\1$/m.exec(body);
    const all = text.split(/(?<=\n)/);
    return [...all.slice(0, (start_line ?? line) - 1), replacement, ...all.slice(line)].join("");
  }

  test.each([
    ["a part of a longer edit", "10", { 9: "nine();", 10: "ten(\n\t'é```');" }],
    ["an insertion", "11", { 10: "ten();\nmore();" }],
    ["a removal", "10", { 10: null }],
    ["two edits", "8-12", { 9: null, 12: "twelve();" }],
  ])("of %s gives the edited file when it is applied", async (_name, span, changes) => {
    const scene = newScene();
    scene.repo.write({ "src/a.ts": edited(AFTER, { ...changes, 40: "unrelated();" }) });
    expect(await scene.run(["-C", "src", "comment", `a.ts:${span}`, "--suggest"])).toMatchObject({
      status: 0,
    });
    expect(applied(AFTER, scene.pull.lineComments[0])).toBe(edited(AFTER, changes));
  });

  test("from a checkout that is behind proposes only the edit, after the text", async () => {
    const scene = newScene();
    scene.repo.commit("Newer", { "src/a.ts": `top\n${edited(AFTER, { 40: "newer();" })}` });
    scene.pull.push();
    scene.repo.git("reset", "--hard", "HEAD^");
    scene.repo.write({ "src/a.ts": edited(AFTER, { 10: "TEN();", 25: "far();", 40: "mine();" }) });
    await scene.run(["comment", "src/a.ts:10", "--suggest", "--pending", "-m", "Louder."]);
    for (const [line, message] of [
      [40, /head does not have/],
      [25, /outside the pull request's diff/],
      [12, /no uncommitted edit/],
    ])
      expect(await scene.run(["comment", `src/a.ts:${line}`, "--suggest", "--pending"])).toMatchObject(
        failure(message),
      );
    expect(scene.pull.lineComments).toMatchObject([
      { line: 11, body: "Louder.\n\n```suggestion\nTEN();\n```" },
    ]);
  });
});
