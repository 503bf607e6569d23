import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { step } from "./support/action.js";
import { freePort, until } from "./support/app.js";
import { ROOT, run } from "./support/cli.js";
import { Scene } from "./support/conversation.js";
import { LocalGitHub } from "./support/github/index.js";
import { git, Repo } from "./support/repo.js";
import { scratch } from "./support/scratch.js";

const INSTALL_MS = 15 * 60_000;
// As in a user's shell: npm's own variables would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^INIT_CWD$/.test(name),
  ),
);
const npm = (cwd, ...args) =>
  execFileSync("npm", [...args, "--no-audit", "--no-fund"], { cwd, env, encoding: "utf8", stdio: "pipe" });

/** A repository of the project's files as they are now, with nothing installed or built. */
function freshCopy() {
  const copy = new Repo();
  const names = git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const name of names.filter((one) => one && existsSync(join(ROOT, one))))
    cpSync(join(ROOT, name), join(copy.dir, name));
  copy.git("init", "--quiet");
  copy.commit("Copy");
  return copy.dir;
}

function packed() {
  const copy = freshCopy();
  const [{ filename, files }] = JSON.parse(npm(copy, "pack", "--json"));
  const needed =
    /^(dist\/.*\.(js|d\.ts)|(plugin|autoload|doc)\/.*|package\.json|README\.md|LICENSE|app\.yml|settings\.schema\.json)$/;
  expect(files.map(({ path }) => path).filter((path) => !needed.test(path))).toEqual([]);
  return join(copy, filename);
}

const PROGRAM = `
  import { analyze, diffTexts, type Report } from "threedot";
  const report: Report = await analyze({ repo: "REPO", range: "main...topic" });
  // @ts-expect-error The types must be real ones.
  const wrong: string = report.totals.toRead;
  console.log(wrong, (await diffTexts("a\\n", "b\\n")).additions);`;

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+file://${freshCopy()}`],
])(
  "installed from %s, the CLI, the typed library and serve work",
  async (_, source) => {
    const repo = Repo.create();
    repo.commit("Add", { "a.js": "1\n2\n" });
    const user = new Repo();
    user.write({ "package.json": '{ "type": "module" }', "program.ts": PROGRAM.replace("REPO", repo.dir) });
    npm(user.dir, "install", source());
    const bin = join(user.dir, "node_modules/.bin/threedot");
    expect((await run(bin, ["diff", "--numstat", "main...topic"], { cwd: repo.dir })).stdout).toBe(
      "2\t0\ta.js\n",
    );

    const compile = [
      join(ROOT, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "program.ts",
    ];
    expect(await run(process.execPath, compile, { cwd: user.dir })).toMatchObject({ status: 0, stdout: "" });
    expect((await run(process.execPath, ["program.js"], { cwd: user.dir })).stdout).toBe("2 1\n");

    const [github, port] = await Promise.all([LocalGitHub.start(), freePort()]);
    const server = spawn(bin, ["serve"], {
      cwd: scratch(),
      stdio: "ignore",
      env: { PATH: env.PATH, THREEDOT_STRICT: "1", HOST: "127.0.0.1", PORT: port, ...github.appEnv },
    });
    github.webhookUrls.add(`http://127.0.0.1:${port}/api/github/webhooks`);
    const pull = github.addRepo(repo.dir).openPull();
    await until(async () => (await pull.deliver("opened")) === 200 && pull.summaries.length === 1).finally(
      () => server.kill(),
    );
    await once(server, "exit");
    await github.stop();
  },
  INSTALL_MS,
);

test(
  "installed globally from a git URL, it has all its dependencies and outlives npm's clone",
  async () => {
    const prefix = scratch("prefix");
    npm(scratch(), "install", "--global", "--prefix", prefix, `git+file://${freshCopy()}`);
    expect(lstatSync(join(prefix, "lib/node_modules/threedot")).isDirectory()).toBe(true);
    // It fails if a package is missing.
    expect(npm(prefix, "ls", "--global", "--all", "--prefix", prefix)).not.toContain("typescript-eslint@");

    const github = await LocalGitHub.start();
    const { repo, pull, env } = new Scene(github);
    const result = await run(join(prefix, "bin/threedot"), ["pr", "--post"], { cwd: repo.dir, env });
    await github.stop();
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(pull.comments).toHaveLength(1);
  },
  INSTALL_MS,
);

test(
  "a fresh copy of the Action installs only what it needs, at the locked versions, and posts",
  async () => {
    const [root, github] = [freshCopy(), await LocalGitHub.start()];
    const base = { "src/a.ts": "1\n", ".github/threedot.yml": "inline: all\ngenerated: ['*.snap']\n" };
    const scene = new Scene(github, { base, head: { "src/a.ts": "2\n", "a.snap": "x\n".repeat(10) } });
    const permissions = { contents: "read", pull_requests: "write" };
    const result = await step(scene, permissions, undefined, { root, machine: env }).finally(() =>
      github.stop(),
    );
    expect(result).toMatchObject({
      status: 0,
      log: [],
      summary: expect.stringMatching(/a\.snap.*generated/),
    });
    // It would be partial if the parser had not started.
    expect(result.summary).not.toContain("Partial");
    expect(scene.pull.lineComments).toHaveLength(1);

    const packagesIn = (file) => JSON.parse(readFileSync(join(root, file), "utf8")).packages;
    const [installed, locked] = [".action/node_modules/.package-lock.json", "package-lock.json"].map(
      packagesIn,
    );
    expect(Object.keys(installed).length).toBeLessThan(55);
    expect(
      Object.keys(installed).filter((path) => installed[path].integrity !== locked[path]?.integrity),
    ).toEqual([]);
  },
  INSTALL_MS,
);
