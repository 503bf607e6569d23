import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratch } from "./scratch.js";

/** Git with its default settings, whatever the machine's are. It is the oracle of the tests. */
export const PLAIN_GIT = {
  PATH: process.env.PATH,
  HOME: "/nonexistent",
  LC_ALL: "C",
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Author",
  GIT_AUTHOR_EMAIL: "author@example.com",
  GIT_COMMITTER_NAME: "Author",
  GIT_COMMITTER_EMAIL: "author@example.com",
  GIT_EDITOR: "true",
  THREEDOT_STRICT: "1",
};

export function gitBytes(dir, args, options = {}) {
  return execFileSync("git", args, {
    cwd: dir,
    env: PLAIN_GIT,
    maxBuffer: 2 ** 30,
    stdio: "pipe",
    ...options,
  });
}

export function git(dir, ...args) {
  return gitBytes(dir, args).toString().trim();
}

/** `count` distinct lines of plausible code. */
export function lines(count, name = "line") {
  return Array.from(
    { length: count },
    (_, index) => `const ${name}${index + 1} = compute("${name}", ${index + 1});\n`,
  ).join("");
}

/** `text` with some of its lines, counted from 1, replaced. `null` removes a line. */
export function edited(text, changes) {
  const all = text.split(/(?<=\n)/);
  return all
    .map((line, index) =>
      index + 1 in changes ? (changes[index + 1] === null ? "" : `${changes[index + 1]}\n`) : line,
    )
    .join("");
}

/** Settings by which every edit gets a comment, for tests of what becomes of comments. */
export const commentOnAll = (more = "") => ({ ".github/threedot.yml": `inline: all\n${more}` });

/** A real repository with a work tree. Its clock advances a minute with each command. */
export class Repo {
  clock = Date.parse("2025-03-01T12:00:00Z") / 1000;

  constructor(public dir = scratch("repo")) {}

  /** A repository with one commit on `main`, and `topic` checked out at it. */
  static create(files: object = { "README.md": "Start\n" }, ...initFlags) {
    const repo = new Repo();
    repo.git("init", "--quiet", "--template=", "--initial-branch=main", ...initFlags);
    repo.commit("Start", files);
    repo.git("checkout", "--quiet", "-b", "topic");
    return repo;
  }

  clone(...flags) {
    const clone = new Repo();
    clone.clock = this.clock;
    clone.git("clone", "--quiet", ...flags, `file://${this.dir}`, ".");
    return clone;
  }

  get env() {
    const date = `${(this.clock += 60)} +0000`;
    return { ...PLAIN_GIT, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
  }

  git(...args) {
    return gitBytes(this.dir, args, { env: this.env }).toString().trim();
  }

  /** For a command that is expected to stop, as a merge with conflicts does. */
  tryGit(...args) {
    return spawnSync("git", args, { cwd: this.dir, env: this.env, encoding: "utf8" });
  }

  /** Runs a repair, as a user who pastes it into a shell would. */
  shell(commands) {
    return spawnSync("bash", ["-e", "-o", "pipefail", "-c", commands.join("\n")], {
      cwd: this.dir,
      env: this.env,
      encoding: "utf8",
    });
  }

  /** A value is content, `null` to delete, `{ link }`, or `{ executable }` with the content. */
  write(files) {
    for (const [name, value] of Object.entries(files)) {
      const path = join(this.dir, name);
      rmSync(path, { force: true, recursive: true });
      if (value === null) continue;
      mkdirSync(dirname(path), { recursive: true });
      if (typeof value === "object" && "link" in value) symlinkSync(value.link, path);
      else writeFileSync(path, value.executable ?? value);
      if (value.executable !== undefined) chmodSync(path, 0o755);
    }
  }

  commit(subject, files = {}, ...flags) {
    this.write(files);
    this.git("add", "--all", "--force");
    // Maintenance is one more process for each commit, and here never has anything to do.
    this.git("-c", "maintenance.auto=false", "commit", "--quiet", "--allow-empty", "-m", subject, ...flags);
    return this.oid("HEAD");
  }

  /** Does `work` on another branch, making it at `start` if that is given, and comes back. */
  on(branch, work, start?) {
    const here = this.git("branch", "--show-current");
    this.git("checkout", "--quiet", ...(start ? ["-b", branch, start] : [branch]), "--");
    const result = work();
    this.git("checkout", "--quiet", here, "--");
    return result;
  }

  commitOn(branch, subject, files = {}, ...flags) {
    return this.on(branch, () => this.commit(subject, files, ...flags));
  }

  /** Lands a revision on `main` as GitHub's "Squash and merge" does. */
  squash(revision, subject = "Squashed") {
    return this.on("main", () => {
      this.git("merge", "--squash", revision);
      return this.commit(subject);
    });
  }

  oid(revision) {
    return this.git("rev-parse", "--verify", revision);
  }

  read(path, revision = "HEAD") {
    return gitBytes(this.dir, ["show", `${revision}:${path}`]).toString();
  }
}
