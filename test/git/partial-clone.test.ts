import { expect, test } from "@jest/globals";
import { run } from "../support/cli.js";
import { program, useScenes } from "../support/conversation.js";
import { Repo } from "../support/repo.js";

const newScene = useScenes();
const helper = program("helper", 'echo username=x-access-token; echo "password=$GH_TOKEN"');
const askpass = program(
  "askpass",
  'case "$1" in Username*) echo x-access-token;; *) echo "$GH_TOKEN";; esac',
);
// It runs the remote command on this machine, and only with a variable that git knows nothing of.
const ssh = program("ssh", 'test -n "$GH_TOKEN" || exit 1; for last; do :; done; exec sh -c "$last"');
const hunksOf = (patch) => patch.slice(patch.indexOf("@@")).trim();

test.each([
  ["a credential helper that reads GH_TOKEN", { config: [`credential.helper=${helper}`] }],
  ["GIT_ASKPASS", { env: { GIT_ASKPASS: askpass } }],
  ["core.askPass", { config: [`core.askPass=${askpass}`] }],
  ["GIT_SSH_COMMAND", { env: { GIT_SSH_COMMAND: ssh }, overSsh: true }],
  ["a treeless clone's helper", { config: [`credential.helper=${helper}`], filter: "tree:0" }],
])(
  "a partial clone signs in with %s",
  async (_, { config = [], env = {}, overSsh, filter = "blob:none" }) => {
    const scene = newScene();
    const { hosted } = scene;
    hosted.push("topic");
    hosted.git("config", "uploadpack.allowFilter", "true");
    hosted.git("config", "uploadpack.allowAnySHA1InWant", "true");
    const url = overSsh ? `ssh://127.0.0.1${hosted.gitDir}` : `${hosted.url}.git`;
    const options = { cwd: new Repo().dir, env: { ...scene.env, ...env } };
    const flags = ["--bare", `--filter=${filter}`, ...config.flatMap((entry) => ["--config", entry])];
    expect(await run("git", ["clone", ...flags, url, "."], options)).toMatchObject({ status: 0 });

    // Variables that change git's output must stay out even so.
    Object.assign(options.env, { GIT_DIFF_OPTS: "--unified=0", GIT_EXTERNAL_DIFF: "false" });
    for (const range of [["main...topic"], ["main:src/a.ts", "topic:src/a.ts"]]) {
      const { stdout, stderr } = await scene.run(["diff", ...range], options);
      expect([hunksOf(stdout), stderr]).toEqual([hunksOf(scene.repo.git("diff", ...range)), ""]);
    }
  },
);
