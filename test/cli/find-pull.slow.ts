import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { program, useScenes } from "../support/conversation.js";
import { LocalGitHub } from "../support/github/index.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();

/** The number of the pull request that was found, or else the message. */
async function found(scene, flags = [], options?) {
  const { status, stdout, stderr } = await scene.run(["comments", "--format", "json", ...flags], options);
  expect(status).toBe(stdout ? 0 : 2);
  return stdout ? JSON.parse(stdout).pull.number : stderr;
}

describe("the pull request is found", () => {
  test.each(["git@127.0.0.1:NAME.git", "ssh://git@127.0.0.1:2222/NAME", "work:NAME.git"])(
    "from the remote %s",
    async (url) => {
      const scene = newScene();
      scene.repo.git("remote", "set-url", "origin", url.replace("NAME", scene.hosted.fullName));
      expect(await found(scene)).toBe(1);
    },
  );

  test("whichever side of insteadOf names GitHub", async () => {
    const scene = newScene();
    scene.repo.git("config", `url.${scene.hosted.gitDir}.insteadOf`, `${scene.hosted.url}.git`);
    expect(await found(scene)).toBe(1);
    scene.repo.git("config", `url.${scene.github.url}/example/.insteadOf`, "hub:");
    scene.repo.git("remote", "set-url", "origin", `hub:${scene.hosted.name}`);
    expect(await found(scene)).toBe(1);
  });

  test("for a fork's branch, though another fork has one of the same name", async () => {
    const scene = newScene({ fork: "stranger" });
    scene.hosted.openPull({ fork: "contributor" });
    scene.repo.git("remote", "rename", "origin", "upstream");
    scene.repo.git("remote", "add", "origin", `${scene.github.url}/contributor/${scene.hosted.name}.git`);
    expect(await found(scene)).toBe(2);
  });

  test("in the parent of a fork that is the only remote", async () => {
    const scene = newScene({ fork: "contributor" });
    const fork = scene.github.addRepo(scene.repo.dir, { owner: "contributor", name: scene.hosted.name });
    fork.parent = scene.hosted;
    scene.repo.git("remote", "set-url", "origin", fork.url);
    expect([await found(scene), await found(scene, ["--pr", "1"])]).toEqual([1, 1]);
  });

  test("for a branch that has another name on a remote given by address", async () => {
    const scene = newScene({ fork: "stranger" });
    scene.repo.git("branch", "-m", "mine");
    scene.repo.git("config", "branch.mine.remote", `${scene.github.url}/stranger/${scene.hosted.name}.git`);
    scene.repo.git("config", "branch.mine.merge", "refs/heads/topic");
    expect(await found(scene)).toBe(1);
  });

  test("for a checkout of a pull ref, with an upstream, without one, or detached", async () => {
    const scene = newScene({ fork: "stranger" });
    scene.repo.git("fetch", scene.hosted.gitDir, "pull/1/head:fetched");
    scene.repo.git("checkout", "fetched");
    expect(await found(scene)).toBe(1);
    scene.repo.git("checkout", "--detach");
    expect(await found(scene)).toBe(1);
    scene.repo.git("checkout", "-b", "tracking");
    scene.repo.git("config", "branch.tracking.remote", "origin");
    scene.repo.git("config", "branch.tracking.merge", "refs/pull/1/head");
    expect(await found(scene)).toBe(1);
  });

  test("outside a clone, from flags or a link", async () => {
    const scene = newScene();
    const outside = { cwd: scratch() };
    expect(await found(scene, ["--repo", scene.hosted.fullName, "--pr", "1"], outside)).toBe(1);
    expect(await found(scene, ["--pr", `${scene.pull.url}/files`], outside)).toBe(1);
    expect(await found(scene, ["--pr", "1"], outside)).toMatch(/not in a git repository.*--repo/);
  });
});

test("none or several get a message that names --pr", async () => {
  const scene = newScene();
  scene.hosted.push("release", "main");
  scene.hosted.openPull({ base: "release" });
  expect(await found(scene)).toMatch(/several open pull requests .*#2.*#1.*--pr N/);
  expect(await found(scene, ["--pr", "2"])).toBe(2);

  scene.hosted.openPull({ base: "release", head: "main" });
  scene.repo.git("checkout", "-b", "fresh");
  scene.repo.git("config", "branch.fresh.remote", "origin");
  scene.repo.git("config", "branch.fresh.merge", "refs/heads/main");
  expect(await found(scene)).toMatch(/fresh has no open pull request.*--pr N/);
});

test("a fork's branch is not taken for the base repository's of the same name", async () => {
  const scene = newScene();
  scene.repo.git("remote", "add", "fork", `${scene.github.url}/contributor/${scene.hosted.name}.git`);
  scene.repo.git("config", "branch.topic.remote", "fork");
  scene.repo.git("config", "branch.topic.merge", "refs/heads/topic");
  expect(await found(scene)).toMatch(/no open pull request/);
});

test.each([
  [["--pr", "9"], /has no pull request 9/],
  [["--pr", "first"], /Give its number or its URL/],
  [["--repo", "../user"], /--repo OWNER\/NAME/],
])("%j is refused", async (flags, message) => {
  expect(await found(newScene(), flags)).toMatch(message);
});

describe("the token", () => {
  /** A `gh` that notes what it was asked, and like the real one prefers a token from the environment. */
  function ghWith(stored) {
    const gh = program(
      "gh",
      `echo "$@" > "$0.asked"; echo "\${GH_ENTERPRISE_TOKEN:-\${GH_TOKEN:-${stored}}}"`,
    );
    const asked = () => existsSync(`${gh}.asked`) && readFileSync(`${gh}.asked`, "utf8").trim();
    return { PATH: `${dirname(gh)}:${process.env.PATH}`, asked };
  }

  test("comes from GITHUB_TOKEN, else from gh for that host, else the message says how to get one", async () => {
    const scene = newScene();
    const { PATH, asked } = ghWith(scene.env.GH_TOKEN);
    expect(await found(scene, [], { env: { PATH, GH_TOKEN: "", GITHUB_TOKEN: scene.env.GH_TOKEN } })).toBe(1);
    expect(asked()).toBe(false);
    expect(await found(scene, [], { env: { PATH, GH_TOKEN: "" } })).toBe(1);
    expect(asked()).toBe(`auth token --hostname ${new URL(scene.github.url).host}`);
    expect(await found(scene, [], { env: { PATH: ghWith("").PATH, GH_TOKEN: "" } })).toMatch(
      /GH_TOKEN.*gh auth login/,
    );
  });

  test("is not quoted when it is malformed", async () => {
    const message = await found(newScene(), [], { env: { GH_TOKEN: "secret\nvalue" } });
    expect(message).toMatch(/Set GH_TOKEN anew/);
    expect(message).not.toContain("secret");
  });

  test("does not follow a remote or a link to another host", async () => {
    const scene = newScene();
    const other = await LocalGitHub.start();
    let connections = 0;
    other.server.on("connection", () => connections++);
    scene.repo.git("remote", "set-url", "origin", `${other.url}/${scene.hosted.fullName}`);
    const link = ["--pr", `${other.url}/${scene.hosted.fullName}/pull/1`];
    const unset = { GITHUB_SERVER_URL: "", GITHUB_API_URL: "", GITHUB_GRAPHQL_URL: "" };
    const messages = [];
    for (const env of [{}, { ...unset, GH_ENTERPRISE_TOKEN: "enterprise", PATH: ghWith("").PATH }])
      for (const flags of [[], link]) messages.push(await found(scene, flags, { env }));
    await other.stop();
    expect(messages).toEqual(Array(4).fill(expect.stringMatching(/gets no token.*GITHUB_SERVER_URL/)));
    expect([connections, scene.github.requests]).toEqual([0, []]);
  });

  test("that gh has stored for a remote's host is never sent there in the clear", async () => {
    const scene = newScene();
    const { PATH, asked } = ghWith(scene.env.GH_TOKEN);
    const env = { PATH, GITHUB_SERVER_URL: "", GITHUB_API_URL: "", GITHUB_GRAPHQL_URL: "" };
    expect(await found(scene, [], { env })).toMatch(/GitHub did not answer/);
    expect(asked()).toContain(new URL(scene.github.url).host);
    expect(scene.github.requests).toEqual([]);
  });
});
