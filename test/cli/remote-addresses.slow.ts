import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { sshHostName } from "../../src/cli/connect/ssh-hosts.js";
import { threedot } from "../support/cli.js";
import { useScenes } from "../support/conversation.js";
import { Repo } from "../support/repo.js";
import { scratch } from "../support/scratch.js";

const newScene = useScenes();

function homeWith(files) {
  const HOME = scratch("home");
  new Repo(join(HOME, ".ssh")).write(files);
  return { HOME };
}

async function found(scene, env = {}) {
  const { stdout, stderr } = await scene.run(["comments", "--format", "json"], { env });
  return stdout ? JSON.parse(stdout).pull.number : stderr;
}

test("host names are those that ssh itself works out", () => {
  const env = homeWith({});
  const folder = join(env.HOME, ".ssh");
  new Repo(folder).write({
    config: [
      `Include ${folder}/*.d/*.conf ${folder}/missing`,
      "Host *.wild !not.wild # comment\n  hostname=%h.example",
      `Host inner\n  Include ${folder}/inner\n  HostName late.example`,
      "Match originalhost one,two user git\r\n  HostName Matched.example\r",
      'Host Mixed\n  HostName "mixed.example"',
    ].join("\n"),
    "a.d/2.conf": "Host first second\n HostName two.example\n",
    "a.d/1.conf": "Host first\n HostName one.example\n",
    inner: "HostName inner.example\nHost stray\n HostName stray.example\n",
  });
  for (const host of ["first", "second", "a.wild", "not.wild", "inner", "stray", "two", "Mixed", "mixed"]) {
    const told = execFileSync("ssh", ["-G", "-T", "-F", join(folder, "config"), `git@${host}`]).toString();
    const ours = sshHostName({ host, user: "git" }, { env, cwd: folder, command: "" }) ?? host;
    expect([host, ours]).toEqual([host, /^hostname (.*)$/m.exec(told)[1]]);
  }
});

test("an alias leads to the pull request, through Include, and no Match exec runs", async () => {
  const scene = newScene();
  const witness = join(scratch(), "ran");
  const env = homeWith({
    config: `Include config\nMatch exec "touch ${witness}"\n HostName wrong.example\nHost *\n Include ~/.ssh/more\n`,
    more: "Include hosts/*\n",
    "hosts/work": "Host work.*\n HostName 127.0.0.1\n Port 2222\n",
  });
  for (const start of ["w.x:", "ssh://git@work.example:22/", "git@work.example:"]) {
    scene.repo.git("config", "url.git@work.example:.insteadOf", "w.x:");
    scene.repo.git("remote", "set-url", "origin", `${start}${scene.hosted.fullName}.git`);
    expect(await found(scene, env)).toBe(1);
  }
  expect(existsSync(witness)).toBe(false);
  expect(await found(scene)).toMatch(/gets no token/);
  scene.repo.git("config", "core.sshCommand", `ssh -F "${env.HOME}/.ssh/hosts/work"`);
  expect(await found(scene)).toBe(1);
});

test("an alias of another host is not taken for GitHub, and gets no token", async () => {
  const scene = newScene();
  scene.repo.git("remote", "set-url", "origin", `work:${scene.hosted.fullName}`);
  const env = homeWith({ config: "Host work\n HostName elsewhere.invalid\n" });
  expect(await found(scene, env)).toMatch(/elsewhere.invalid is not the configured GitHub/);
  expect(scene.github.requests).toEqual([]);
});

test.each([
  ["work.example", "ssh.github.com", "github.com"],
  ["work", "code.example", "code.example"],
  ["code.example", "192.0.2.1", "code.example"],
])("browse: %s, whose HostName is %s, links to %s", async (alias, name, site) => {
  const repo = Repo.create();
  repo.git("remote", "add", "origin", `git@${alias}:team/tool.git`);
  const env = homeWith({ config: `Host ${alias}\n HostName ${name}\n` });
  const { stdout } = await threedot(repo.dir, ["browse", "--print", "HEAD"], { env });
  expect(stdout).toContain(`https://${site}/team/tool/commit/`);
});

test("a remote that has a repository's former name or owner leads to it", async () => {
  const scene = newScene();
  scene.hosted.rename("renamed");
  expect(await found(scene)).toBe(1);
  scene.hosted.owner = "successor";
  expect(await found(scene)).toBe(1);
});
