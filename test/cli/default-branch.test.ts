import { expect, test } from "@jest/globals";
import { analyze } from "../../src/index.js";
import { threedot } from "../support/cli.js";
import { Repo } from "../support/repo.js";

/** A server on `master`, and a clone of it. */
function cloned(...flags) {
  const server = Repo.create({ "a.txt": "start\n" });
  server.git("branch", "-M", "master");
  server.git("branch", "-D", "main");
  server.git("branch", "other");
  return { server, clone: server.clone(...flags) };
}

/** The server renames its branch and goes on; the clone fetches, and starts a topic from the new branch. */
function renamed({ name = "main", fetch = [], remote = "origin" } = {}) {
  const { server, clone } = cloned("--origin", remote);
  server.git("branch", "-m", name);
  for (const step of [1, 2, 3]) server.commit(`Step ${step}`, { [`${step}.txt`]: `${step}\n` });
  clone.git("fetch", remote, ...fetch);
  clone.git("checkout", "--no-track", "-b", "work", `${remote}/${name}`);
  clone.commit("Mine", { "a.txt": "mine\n" });
  server.commit("Clash", { "a.txt": "theirs\n" });
  clone.git("fetch", remote, ...fetch);
  return { server, clone };
}

async function reviewed({ dir }, ...range) {
  const { stdout, stderr } = await threedot(dir, ["review", "--format", "json", ...range]);
  const { base, warnings = [], baseDoubt } = JSON.parse(stdout || "{}");
  if (stdout) expect(stderr).toBe(baseDoubt ? `threedot: warning: ${baseDoubt}\n` : "");
  return { base: base?.name, fixes: warnings.flatMap(({ fix = [] }) => fix), said: stderr };
}

test("a branch that the last fetch did not find gives way to its new name, with no network", async () => {
  const { server, clone } = renamed();
  const away = `${server.dir}-away`;
  server.shell([`mv ${server.dir} ${away}`]);
  const { base, fixes, said } = await reviewed(clone);
  expect([base, fixes]).toEqual(["origin/main", ["git merge --no-edit origin/main"]]);
  expect(said).toContain("origin/master was gone");
  expect(await analyze({ repo: clone.dir })).toMatchObject({ ahead: 1, baseDoubt: expect.any(String) });
  const interdiff = await threedot(clone.dir, ["interdiff", "HEAD", "HEAD", "--format", "json"]);
  expect([JSON.parse(interdiff.stdout).base.name, interdiff.stderr]).toEqual([
    "origin/main",
    expect.stringMatching(/origin\/master was gone.*--base/),
  ]);

  expect(clone.shell([`mv ${away} ${server.dir}`, /run (git .*--auto)/.exec(said)[1]]).status).toBe(0);
  expect(await reviewed(clone)).toEqual({ base, fixes, said: "" });
});

test("a dead branch that is named is used, but no repair leads onto it", async () => {
  const { clone } = renamed();
  for (const base of ["origin/master", "master", "origin"])
    expect(await reviewed(clone, `${base}...HEAD`)).toEqual({
      base,
      fixes: [],
      said: expect.stringMatching(/may be a dead branch.*Repairs are left out/),
    });
  expect((await reviewed(clone, "origin/main...HEAD")).said).toBe("");
  clone.git("remote", "set-head", "origin", "main");
  expect((await reviewed(clone, "origin/master...HEAD")).fixes).toEqual([]);
  clone.git("fetch", "--prune");
  expect((await reviewed(clone, "master...HEAD")).fixes).toEqual([]);
});

test("without proof, the likelier branch is taken aloud and repairs wait", async () => {
  const { clone } = renamed({ fetch: ["main"] });
  const unsure = (reason) => ({ base: "origin/main", fixes: [], said: expect.stringMatching(reason) });
  expect(await reviewed(clone)).toEqual(unsure(/names origin\/master, but .* changed to origin\/main/));
  clone.git("remote", "set-head", "origin", "--delete");
  expect(await reviewed(clone)).toEqual(unsure(/whether it is origin\/main or origin\/master/));
});

test("the local branch of another remote's dead default is not taken", async () => {
  expect((await reviewed(renamed({ remote: "hub" }).clone)).base).toBe("hub/main");
});

test("an unusual new name is not guessed, before or after pruning", async () => {
  const { clone } = renamed({ name: "stable" });
  expect(await reviewed(clone)).toMatchObject({ base: undefined, said: expect.stringMatching(/set-head/) });
  clone.git("fetch", "--prune");
  expect(await reviewed(clone)).toMatchObject({ base: undefined, said: expect.stringMatching(/HEAD names/) });
});

test("a live default branch keeps its place beside a new main, and set-head ends the doubt", async () => {
  const { server, clone } = cloned();
  server.on("main", () => server.commit("Ahead"), "master");
  clone.git("fetch");
  expect(await reviewed(clone)).toMatchObject({ base: "origin/master", said: expect.stringMatching(/main/) });
  clone.git("remote", "set-head", "origin", "--auto");
  expect(await reviewed(clone)).toMatchObject({ base: "origin/master", said: "" });
});

test("healthy clones get no warning", async () => {
  const { server, clone } = cloned();
  server.git("branch", "main");
  server.commit("On master");
  server.on("develop", () => server.commit("On develop"), "master");
  for (const fetch of [[], ["origin", "other"]]) {
    clone.git("fetch", ...fetch);
    expect(await reviewed(clone)).toMatchObject({ base: "origin/master", said: "" });
  }
  // Another remote's fetch says nothing of this one's branches.
  clone.git("remote", "add", "fork", Repo.create().dir);
  clone.git("fetch", "fork");
  expect(await reviewed(clone)).toMatchObject({ base: "origin/master", said: "" });
});

test("a default branch that was pushed after the last fetch is not taken for gone", async () => {
  const { clone } = cloned();
  clone.git("fetch");
  clone.clock = Math.floor(Date.now() / 1000);
  clone.git("push", "origin", "master:main");
  clone.git("remote", "set-head", "origin", "main");
  expect(await reviewed(clone)).toMatchObject({ base: "origin/main", said: "" });
});
