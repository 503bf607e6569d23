import { afterAll, beforeAll } from "@jest/globals";
import { join } from "node:path";
import { BIN, run, threedot } from "./cli.js";
import { LocalGitHub } from "./github/index.js";
import { commentOnAll, edited, lines, Repo } from "./repo.js";
import { scratch } from "./scratch.js";

export const BEFORE = lines(60);
/** Against `BEFORE`, its hunks are lines 7 to 13 and 37 to 43. */
export const AFTER = edited(BEFORE, { 10: "ten();", 40: "forty();" });
/** A scene in which both of those hunks get a comment. */
export const BOTH_COMMENTED = { base: { "src/a.ts": BEFORE, ...commentOnAll() } };

/** An open pull request on a local GitHub, and its author's clone. */
export class Scene {
  repo;
  hosted;
  pull;
  env;

  constructor(
    public github,
    { base = { "src/a.ts": BEFORE }, head = { "src/a.ts": AFTER }, ...fields } = {},
  ) {
    this.repo = Repo.create(base);
    this.repo.commit("Change", head);
    this.hosted = github.addRepo(this.repo.dir);
    this.pull = this.hosted.openPull(fields);
    this.repo.git("remote", "add", "origin", `${this.hosted.url}.git`);
    this.env = { ...github.envFor("contributor"), TMPDIR: scratch("tmp"), XDG_CACHE_HOME: scratch("cache") };
  }

  run(args, { env = {}, cwd = this.repo.dir, input = "" } = {}) {
    return threedot(cwd, args, { env: { ...this.env, ...env }, input });
  }

  /** With a terminal for all three streams. */
  runOnTerminal(words, env = {}) {
    const command = ["-qec", `"${process.execPath}" "${BIN}" ${words}`, "/dev/null"];
    return run("script", command, { cwd: this.repo.dir, env: { ...this.env, TERM: "xterm", ...env } });
  }

  async threads(flags = [], options?) {
    const { stdout, stderr } = await this.run(["comments", "--format", "json", ...flags], options);
    if (stderr) throw new Error(stderr);
    return JSON.parse(stdout).threads;
  }

  thread(line, body = "Why?", fields = {}, author = "reviewer") {
    return this.pull.addLineComment(author, { path: "src/a.ts", side: "RIGHT", line, body, ...fields });
  }
}

/** Runs a local GitHub for one test file, and gives a function that makes a scene on it. */
export function useScenes() {
  let github;
  beforeAll(async () => void (github = await LocalGitHub.start()));
  afterAll(() => github.stop());
  return (options?) => {
    Object.assign(github, { intercept: undefined, requests: [] });
    return new Scene(github, options);
  };
}

/** The path of a new shell script. */
export function program(name, script) {
  const folder = new Repo(scratch("bin"));
  folder.write({ [name]: { executable: `#!/bin/sh\n${script}\n` } });
  return join(folder.dir, name);
}
