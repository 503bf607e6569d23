import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { AFTER, program, useScenes } from "../support/conversation.js";
import { edited, lines } from "../support/repo.js";

const newScene = useScenes();
const keptText = ({ stderr }) => readFileSync(/kept in (.*)\n$/.exec(stderr)[1], "utf8");
const failure = (message) => ({ status: 2, stdout: "", stderr: expect.stringMatching(message) });

describe("comment", () => {
  test("maps work tree lines back to the pushed head, through a rename", async () => {
    const scene = newScene();
    scene.repo.commit("Local", { "src/a.ts": null, "lib/b.ts": lines(2, "a") + AFTER });
    scene.repo.write({ "lib/b.ts": lines(5, "a") + AFTER });
    const { stdout, stderr } = await scene.run(["-C", "lib", "comment", "b.ts:43-45", "-m", "Range"]);
    await scene.run(["comment", `${scene.repo.dir}/lib/b.ts:15-15`, "-m", "Line"]);
    const [range, line] = scene.pull.lineComments;
    expect(range).toMatchObject({ path: "src/a.ts", start_line: 38, line: 40, commit: scene.pull.headOid });
    expect([line.line, line.start_line]).toEqual([10, undefined]);
    expect(stdout).toBe(`Posted ${range.id}: ${scene.pull.url}#discussion_r${range.id}\n`);
    expect(stderr).toBe("threedot: It is on src/a.ts:38-40 in the pull request.\n");
    expect(readdirSync(scene.env.TMPDIR)).toEqual([]);
  });

  test("goes on a whole file, on removed lines, or in the conversation", async () => {
    const scene = newScene();
    await scene.run(["comment", "src/a.ts", "-m", "File"]);
    await scene.run(["comment", "src/a.ts:10", "--side", "old", "-m", "Old"]);
    await scene.run(["comment"], { input: "    code\n\nPlain é\n" });
    expect(scene.pull.lineComments).toMatchObject([{ subject_type: "file" }, { side: "LEFT", line: 10 }]);
    expect(scene.pull.comments).toMatchObject([{ author: "contributor", body: "    code\n\nPlain é" }]);
  });

  test("counts as the head does when the work tree lacks the file, and can name an earlier head", async () => {
    const scene = newScene({ head: { "new.ts": lines(3) } });
    const first = scene.pull.headOid;
    scene.repo.commit("More", { "new.ts": lines(9) });
    scene.pull.push();
    scene.repo.git("checkout", "main");
    await scene.run(["comment", "new.ts:8", "--pr", "1", "-m", "Now"]);
    await scene.run(["comment", "new.ts:2", "--pr", "1", "--side", "new", "--commit", first, "-m", "Then"]);
    expect(scene.pull.lineComments).toMatchObject([{ line: 8 }, { line: 2, commit: first }]);
  });

  test("outside the diff offers the nearest hunk or the file, in the work tree's numbers", async () => {
    const scene = newScene();
    scene.repo.write({ "src/a.ts": lines(2, "a") + AFTER });
    const refused = await scene.run(["comment", "src/a.ts:32", "-m", "Here"]);
    expect(refused).toMatchObject(failure(/outside .* --nearest .* src\/a.ts:39, or give src\/a.ts alone/));
    expect([keptText(refused), scene.github.writes]).toEqual(["Here", []]);
    await scene.run(["comment", "src/a.ts:32", "--nearest", "-m", "Here"]);
    await scene.run(["comment", "src/a.ts:14-44", "--nearest", "-m", "Across"]);
    expect(scene.pull.lineComments).toMatchObject([{ line: 37 }, { start_line: 37, line: 42 }]);
  });

  test.each([
    [["src/a.ts:11"], /not in the pull request yet/],
    [["other.ts:1"], /not a file in the pull request's diff/],
    [["src/a.ts:9-8"], /lower number first/],
    [["../a.ts:1"], /outside the repository/],
    [["src/a.ts:9", "--commit", "HEAD"], /full id/],
    [["--nearest"], /Give PATH:LINE/],
  ])("refuses %j", async (words, message) => {
    const scene = newScene();
    scene.repo.write({ "src/a.ts": edited(AFTER, { 11: "unpushed();" }) });
    expect(await scene.run(["comment", ...words, "-m", "Text"])).toMatchObject(failure(message));
    expect(scene.github.writes).toEqual([]);
  });

  test("reaches a file past the 3,000 that GitHub lists, given as a quickfix entry", async () => {
    const many = Object.fromEntries(Array.from({ length: 3000 }, (_, at) => [`a/${at}`, "x\n"]));
    const scene = newScene({ head: { ...many, "src/a.ts": AFTER } });
    const patches = scene.pull.patches();
    scene.pull.patches = () => patches;
    await scene.run(["comment", "src/a.ts:10:1", "-m", "Text"]);
    expect(scene.pull.lineComments).toMatchObject([{ path: "src/a.ts", line: 10 }]);
  });

  test("puts GitHub's own refusal of a line in plain words", async () => {
    const scene = newScene({ refusedPaths: ["src/a.ts"] });
    const result = await scene.run(["comment", "src/a.ts:10", "-m", "Text"]);
    expect(result).toMatchObject(failure(/no place .* whole file/));
    expect(result.stderr).not.toContain("422");
  });
});

describe("the text", () => {
  test("comes from the editor, which starts with the old text for an edit", async () => {
    const scene = newScene();
    const env = { EDITOR: `${program("editor", 'echo "$1" >> "$2"')} More` };
    await scene.runOnTerminal("comment src/a.ts:10", env);
    await scene.run(["edit", String(scene.pull.lineComments[0].id)], { env });
    expect(scene.pull.lineComments).toMatchObject([{ body: "More\nMore" }]);
  });

  test("is kept when the editor fails, and is not asked for when it has no place to go", async () => {
    const scene = newScene();
    const env = { EDITOR: program("editor", 'echo Half > "$1"; exit 1') };
    expect(keptText(await scene.run(["comment"], { env }))).toBe("Half\n");
    expect(await scene.run(["comment", "src/a.ts:25"], { env })).toMatchObject(failure(/whole file.\n$/));
    expect(scene.github.writes).toEqual([]);
  });

  test("may be neither empty nor too long", async () => {
    const scene = newScene();
    expect(await scene.run(["comment", "-m", " "])).toMatchObject(failure(/empty/));
    expect(await scene.run(["comment"], { env: { EDITOR: "true" } })).toMatchObject(failure(/empty/));
    expect(keptText(await scene.run(["comment"], { input: "x".repeat(70_000) }))).toHaveLength(70_000);
    expect(scene.github.writes).toEqual([]);
  });
});

describe("a create is sent once", () => {
  const creations = [() => ["comment"], () => ["comment", "src/a.ts:40"], (id) => ["reply", String(id)]];

  test.each([{ status: 502 }, { drop: true }])(
    "and is found when GitHub stored it but then gave %j",
    async (fault) => {
      const scene = newScene();
      const { id } = scene.thread(10);
      scene.github.intercept = ({ id }) => (id.includes("create") ? { ...fault, stored: true } : undefined);
      for (const words of creations)
        expect((await scene.run([...words(id), "-m", "Once"])).stdout).toMatch(/^Posted/);
      expect(scene.github.writes).toHaveLength(3);
    },
  );

  test("and an older comment with the same words is not taken for it", async () => {
    const scene = newScene();
    scene.pull.addComment("contributor", "Done");
    scene.github.intercept = ({ id }) => (id.includes("create") ? { status: 502 } : undefined);
    const result = await scene.run(["comment", "-m", "Done"]);
    expect(result).toMatchObject(failure(/may still appear/));
    expect([keptText(result), scene.github.writes.length]).toEqual(["Done", 1]);
  });
});

describe("an id", () => {
  test("of any comment in a thread serves to reply, resolve and unresolve", async () => {
    const scene = newScene();
    const first = scene.thread(10);
    const second = String(scene.pull.addReply("reviewer", first, "Well?").id);
    await scene.run(["reply", second, "-m", "Done"]);
    expect(scene.pull.lineComments.at(-1)).toMatchObject({ in_reply_to_id: first.id, body: "Done" });
    expect((await scene.run(["resolve", second])).stdout).toBe(`Thread ${first.id} is resolved.\n`);
    expect(first.resolved).toBe(true);
    await scene.run(["unresolve", second]);
    expect(first.resolved).toBe(false);
  });

  test("of a thread's comment or a plain one serves to edit and delete", async () => {
    const scene = newScene();
    const own = [scene.thread(10, "Old", {}, "contributor"), scene.pull.addComment("contributor", "Old")];
    for (const { id } of own) await scene.run(["edit", String(id), "-m", "New"]);
    expect(own.map(({ body }) => body)).toEqual(["New", "New"]);
    for (const { id } of own) await scene.run(["delete", String(id)]);
    expect([scene.pull.lineComments, scene.pull.comments]).toEqual([[], []]);
  });

  test("still names its thread after the first comment is deleted", async () => {
    const scene = newScene();
    const first = scene.thread(10, "Mine", {}, "contributor");
    const replies = ["One", "Two"].map((body) => scene.pull.addReply("reviewer", first, body));
    await scene.run(["delete", String(first.id)]);
    await scene.run(["reply", String(replies[1].id), "-m", "Three"]);
    await scene.run(["resolve", String(replies[1].id)]);
    expect(await scene.threads()).toMatchObject([{ resolved: true, comments: { length: 3 } }]);
  });

  test("that is wrong, or someone else's, gets a plain message", async () => {
    const scene = newScene();
    const elsewhere = scene.hosted
      .openPull({ head: "other", revision: "topic" })
      .addComment("contributor", "Keep");
    const plain = scene.pull.addComment("reviewer", "Plain");
    expect(await scene.run(["delete", "1e3"])).toMatchObject(failure(/not a comment's number/));
    expect(await scene.run(["delete", String(elsewhere.id)])).toMatchObject(failure(/has no comment/));
    expect(await scene.run(["resolve", String(plain.id)])).toMatchObject(failure(/plain comment/));
    expect(await scene.run(["delete", String(plain.id)])).toMatchObject(failure(/Only its author/));
  });
});

test("a pending review that blocks a lone comment is named, and the text is kept", async () => {
  const scene = newScene();
  scene.pull.addReview("contributor", { state: "PENDING" });
  const result = await scene.run(["comment", "src/a.ts:10"], { input: "Long answer\n" });
  expect(result).toMatchObject(failure(/You have a pending review.*Submit or discard.*--pending/));
  expect([keptText(result), scene.github.writes]).toEqual(["Long answer\n", []]);
});

test("resolving with a token that cannot write contents names the permission", async () => {
  const scene = newScene();
  const env = scene.github.envFor("contributor", { pull_requests: "write", contents: "read" });
  expect(await scene.run(["resolve", String(scene.thread(10).id)], { env })).toMatchObject(
    failure(/Contents: write/),
  );
});
