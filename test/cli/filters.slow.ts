import { utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { AFTER, useScenes } from "../support/conversation.js";
import { edited, lines } from "../support/repo.js";

const newScene = useScenes();
const PATH = "src/a.ts";
const OUTPUT = "OUT 1\nOUT 2\nOUT 3\n";

/** Pushes `onDisk` as git stores it, and leaves the file looking untouched to git. */
function stored(onDisk, attributes, clean = "grep -v ^OUT") {
  const scene = newScene();
  const { repo } = scene;
  repo.git("config", "filter.strip.clean", clean);
  repo.write({ ".git/info/attributes": `*.ts ${attributes}\n`, [PATH]: onDisk });
  utimesSync(join(repo.dir, PATH), 1e9, 1e9);
  repo.commit("Store");
  scene.pull.push();
  repo.git("update-ref", "refs/remotes/origin/topic", "HEAD");
  return scene;
}

/** The line that `comment` and `browse` agree on, or the two refusals. */
async function mapped(scene, line) {
  const [comment, browse] = await Promise.all([
    scene.run(["-C", "src", "comment", `a.ts:${line}`, "--dry-run"]),
    scene.run(["-C", "src", "browse", "--print", `a.ts:${line}`]),
  ]);
  if (comment.status !== 0) return [comment.stderr, browse.stderr];
  const found = JSON.parse(comment.stdout).line;
  expect(browse.stdout).toContain(`#L${found}\n`);
  return found;
}
const refused = (reason) => Array(2).fill(expect.stringMatching(reason));

test("lines are counted as on disk when a clean filter strips some", async () => {
  const scene = stored(OUTPUT + AFTER, "filter=strip");
  expect([await mapped(scene, 13), await mapped(scene, 2)]).toEqual([10, refused(/through a filter/)]);
  scene.thread(10);
  const { threads, diff } = JSON.parse((await scene.run(["comments", "--diff", "--format", "json"])).stdout);
  expect(threads).toMatchObject([{ line: 13, fate: "kept" }]);
  expect(diff.find(({ text }) => text === "+forty();").jump.line).toBe(43);

  scene.repo.write({ [PATH]: `edit\n${OUTPUT}${AFTER}` });
  expect(await mapped(scene, 14)).toBe(10);
});

test("one of several equal lines, of which the filter removed some, is refused", async () => {
  const onDisk = edited(AFTER, { 10: "same\nsame\nsame", 40: "twin\ntwin" });
  const scene = stored(onDisk, "filter=strip", "awk '!/^same/ || seen++'");
  expect([await mapped(scene, 11), await mapped(scene, 43)]).toEqual([refused(/no sure match/), 42]);
});

test.each([lines(5), "\0binary\n\n\n"])(
  "a file stored as a pointer has no lines to give",
  async (content) => {
    const scene = stored(content, "filter=strip -text", "echo version 1; echo oid $(cksum); echo size 9");
    expect(await mapped(scene, 2)).toEqual(refused(/Git LFS/));
    expect((await scene.run(["comment", PATH, "-m", "Whole"])).status).toBe(0);
  },
);

test("another encoding and an expanded $Id$ change no line", async () => {
  const text = edited(AFTER, { 11: "// $Id: 0123 $" });
  const utf16 = (content) => Buffer.from(content, "utf16le");
  const scene = stored(utf16(text), "ident working-tree-encoding=UTF-16LE");
  expect(await mapped(scene, 11)).toBe(11);
  scene.repo.write({ [PATH]: utf16(`top\n${text}`) });
  expect(await mapped(scene, 12)).toBe(11);
});

test.each(["--assume-unchanged", "--skip-worktree"])("edits count in spite of %s", async (flag) => {
  const scene = stored(AFTER, "");
  scene.repo.git("update-index", flag, PATH);
  scene.repo.write({ [PATH]: `top\n${AFTER}` });
  expect(await mapped(scene, 11)).toBe(10);
});

test("an edited file that git cannot compare is refused", async () => {
  const scene = stored(AFTER, "");
  scene.thread(10);
  scene.repo.write({ [PATH]: `\0\n${AFTER}` });
  expect(await mapped(scene, 11)).toEqual(refused(/binary or too large/));
  expect(await scene.threads()).toMatchObject([{ fate: "unknown" }]);
});
