import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { git, gitBytes } from "../repo.js";
import { scratch } from "../scratch.js";
import { userJson } from "./shapes.js";

/** A repository on the local GitHub. `source` is the clone from which tests push to it. */
export class HostedRepo {
  gitDir = scratch("hosted");
  pulls = [];
  checks = [];
  writers = new Set(["maintainer"]);
  archived = false;
  formerNames = [];
  id;

  constructor(
    public github,
    public source,
    public owner,
    public name,
    public installation,
    public defaultBranch,
  ) {
    this.id = github.nextId();
    this.git("init", "--quiet", "--bare", "--template=");
    // Borrowing the objects makes a push cheap, even of a very large repository.
    const objects = resolve(source, git(source, "rev-parse", "--git-common-dir"), "objects");
    writeFileSync(join(this.gitDir, "objects/info/alternates"), `${objects}\n`);
  }

  get fullName() {
    return `${this.owner}/${this.name}`;
  }

  get url() {
    return `${this.github.url}/${this.fullName}`;
  }

  git(...args) {
    return git(this.gitDir, ...args);
  }

  setRef(ref, revision) {
    const oid = git(this.source, "rev-parse", "--verify", `${revision}^{commit}`);
    this.git("update-ref", ref, oid);
    return oid;
  }

  /** Updates a branch, by force if need be. Sends no webhook. */
  push(branch, revision = branch) {
    return this.setRef(`refs/heads/${branch}`, revision);
  }

  /** `fork` is the owner of the head's repository, if that is another. Sends no webhook. */
  openPull({ base = this.defaultBranch, head = "topic", revision = head, ...fields } = {}) {
    const pull = new HostedPull(this, this.pulls.length + 1, base, head);
    this.pulls.push(Object.assign(pull, fields));
    pull.push(revision);
    return pull;
  }

  rename(name) {
    this.formerNames.push(this.fullName);
    this.name = name;
  }

  deliver(event, payload, options?) {
    const repository = {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: userJson(this.owner),
    };
    return this.github.deliver(
      event,
      { ...payload, repository, installation: { id: this.installation } },
      options,
    );
  }

  deliverPush(branch) {
    return this.deliver("push", { ref: `refs/heads/${branch}`, deleted: false });
  }
}

export class HostedPull {
  author = "contributor";
  state = "open";
  draft = false;
  locked = false;
  labels = [];
  fork = undefined;
  forkDeleted = false;
  comments = [];
  lineComments = [];
  reviews = [];
  /** Every head that it has had. */
  heads = [];
  /** Set to a commit to have GitHub's diff lag behind the head. */
  staleDiffOf = undefined;
  /** GitHub then refuses to list the files. */
  diffTooLarge = false;
  baseSnapshot;

  constructor(
    public repo,
    public number,
    public base,
    public head,
  ) {
    this.baseSnapshot = repo.git("rev-parse", `refs/heads/${base}`);
  }

  get headOid() {
    return this.heads.at(-1);
  }

  get url() {
    return `${this.repo.url}/pull/${this.number}`;
  }

  get summaries() {
    return this.comments.filter(
      ({ body, author }) => author.endsWith("[bot]") && body.startsWith("<!-- threedot:summary"),
    );
  }

  get checks() {
    return this.repo.checks.filter((check) => check.head_sha === this.headOid);
  }

  push(revision = this.head) {
    this.heads.push(this.repo.setRef(`refs/pull/${this.number}/head`, revision));
    if (!this.fork) this.repo.push(this.head, revision);
  }

  deliver(action = "synchronize", fields = {}, options?) {
    return this.repo.deliver(
      "pull_request",
      { action, number: this.number, pull_request: { number: this.number }, ...fields },
      options,
    );
  }

  addComment(author, body) {
    const comment = { id: this.repo.github.nextId(), author, body, createdAt: new Date().toISOString() };
    this.comments.push(comment);
    return comment;
  }

  deliverComment({ id, author, body }) {
    const issue = { number: this.number, pull_request: { url: this.url } };
    return this.repo.deliver("issue_comment", {
      action: "created",
      issue,
      comment: { id, body, user: userJson(author) },
    });
  }

  addReview(author, fields = {}) {
    const review = {
      id: this.repo.github.nextId(),
      author,
      body: "",
      state: "COMMENTED",
      commit: this.headOid,
      ...fields,
    };
    this.reviews.push(review);
    return review;
  }

  /** `fields` are the API's: path, line, side, start_line, subject_type, in_reply_to_id. */
  addLineComment(author, fields, review = this.addReview(author)) {
    const comment = {
      ...fields,
      id: this.repo.github.nextId(),
      author,
      reviewId: review.id,
      commit: review.commit,
      createdAt: new Date().toISOString(),
    };
    this.lineComments.push(comment);
    return comment;
  }

  addReply(author, parent, body) {
    const { path, line, side, start_line, start_side, subject_type, commit } = parent;
    const fields = {
      path,
      line,
      side,
      start_line,
      start_side,
      subject_type,
      body,
      in_reply_to_id: parent.id,
    };
    return Object.assign(this.addLineComment(author, fields), { commit });
  }

  /** GitHub's own diff at one of the heads: the patch of each file, by its new path. */
  patches(commit = this.headOid) {
    const range = `refs/heads/${this.base}...${this.staleDiffOf ?? commit}`;
    const diff = (...flags) =>
      gitBytes(this.repo.gitDir, ["diff", "-M", "--inter-hunk-context=1", ...flags, range]).toString();
    const fields = diff("--name-status", "-z").split("\0");
    const sections = diff()
      .split(/(?<=^|\n)diff --git /)
      .slice(1);
    const patches = new Map();
    while (fields.length > 1) {
      const [status] = fields.shift();
      const path = fields.splice(0, status === "R" ? 2 : 1).at(-1);
      const section = sections.splice(0, status === "T" ? 2 : 1).at(-1);
      patches.set(
        path,
        section.includes("\n@@ ")
          ? section.slice(section.indexOf("\n@@ ") + 1).replace(/\n$/, "")
          : undefined,
      );
    }
    return patches;
  }
}
