import { beforeEach, expect, test } from "@jest/globals";
import { threedot } from "../support/cli.js";
import { program } from "../support/conversation.js";
import { edited, lines, Repo } from "../support/repo.js";

const SITE = "https://github.com/example/project";
let repo, head;

beforeEach(() => {
  repo = Repo.create({ "src/a.ts": lines(20), "docs/a (é)#$x.md": "one\ntwo\n" });
  head = repo.commit("Second");
  repo.git("tag", "-a", "v1", "-m", "Release", "main");
  repo.git("remote", "add", "origin", "git@github.com:example/project.git");
  repo.git("update-ref", "refs/remotes/origin/topic", head);
});

async function link(...words) {
  const { stdout, stderr } = await threedot(repo.dir, ["-C", "src", "browse", "--print", ...words]);
  return (stderr + stdout).trim().replace(SITE, "");
}

test("links to a file, lines, a folder or a commit, with no token", async () => {
  const first = repo.oid("main");
  expect(await link("a.ts")).toBe(`/blob/${head}/src/a.ts`);
  expect(await link("a.ts:3-5")).toBe(`/blob/${head}/src/a.ts#L3-L5`);
  expect(await link("../docs/a (é)#$x.md:2")).toBe(
    `/blob/${head}/docs/a%20%28%C3%A9%29%23%24x.md?plain=1#L2`,
  );
  expect(await link()).toBe(`/tree/${head}/src`);
  expect(await link("..")).toBe(`/tree/${head}`);
  expect(await link("v1:src/a.ts:7")).toBe(`/blob/${first}/src/a.ts#L7`);
  expect(await link("v1:./a.ts")).toBe(`/blob/${first}/src/a.ts`);
  expect(await link("v1:docs/")).toBe(`/tree/${first}/docs`);
  expect(await link("HEAD~")).toBe(`/commit/${first}`);
});

test("maps lines back to the newest pushed commit, and warns when only an unpushed one has them", async () => {
  const local = repo.commit("Local", { "src/a.ts": null, "src/b.ts": `top\n${lines(20)}` });
  repo.write({ "src/b.ts": edited(`new\ntop\n${lines(20)}`, { 20: "unsaved" }) });
  expect(await link("b.ts:5-6")).toBe(`/blob/${head}/src/a.ts#L3-L4`);
  expect(await link("b.ts:2")).toMatch(new RegExp(`not seem to be pushed.*\n/blob/${local}/src/b.ts#L1$`));
  expect(await link("b.ts:20")).toMatch(/in no commit yet/);
});

test("uses the remote that has the commit, on its own host, without its password", async () => {
  repo.git("remote", "set-url", "origin", "https://user:secret@github.example.com/team/tool.git");
  expect(await link("HEAD")).toBe(`https://github.example.com/team/tool/commit/${head}`);
  repo.git("remote", "add", "fork", "https://github.example.com/contributor/tool.git");
  repo.git("update-ref", "refs/remotes/fork/topic", repo.commit("Third"));
  expect(await link("HEAD")).toContain("/contributor/tool/commit/");
  expect(await link("HEAD", "--repo", "other/name")).toContain("github.example.com/other/name/commit/");
});

test.each([
  ["missing.ts", /neither a path nor a revision/],
  ["a.ts:21", /ends before that line/],
  ["v1:missing.ts", /has no missing.ts/],
  ["v1:src:3", /is a folder/],
  ["v9:src", /Unknown revision 'v9'/],
])("refuses %s", async (target, message) => {
  expect(await link(target)).toMatch(message);
});

test("hands the link to $BROWSER as one argument, and shows it if that fails", async () => {
  const open = (BROWSER) => threedot(repo.dir, ["browse", "src/a.ts:2"], { env: { BROWSER } });
  const url = `${SITE}/blob/${head}/src/a.ts#L2`;
  expect((await open(program("browser", 'echo "$# $1"'))).stdout).toBe(`1 ${url}\n`);
  expect(await open("false")).toMatchObject({ status: 2, stderr: expect.stringContaining(url) });
});
