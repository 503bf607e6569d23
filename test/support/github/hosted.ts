import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { liveText, toHtml } from "../html.js";
import { git, gitBytes } from "../repo.js";
import { scratch } from "../scratch.js";
import { pullJson, userJson } from "./shapes.js";

/** A repository on the local GitHub. `source` is the clone from which tests push to it. */
export class HostedRepo {
  gitDir = scratch("hosted");
  pulls = [];
  checks = [];
  writers = new Set(["maintainer"]);
  /** Who else may see it when signed in through the App. */
  readers = new Set(["contributor"]);
  archived = false;
  isPublic = false;
  formerNames = [];
  /** By operation, how many more requests get the 422 that GitHub gives for a passing fault of its own. */
  internalErrors = {};
  /** The commits that the merge queue has made. */
  queueCommits = [];
  /** The commits whose suite a re-run has set back to queued, until one of its runs is written. */
  queuedSuites = new Set();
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

  /** Makes one of GitHub's own stacks, from the bottom up. Sends no webhook. */
  stack(...layers) {
    const stack = { id: this.github.nextId(), number: this.pulls.length + 1, trunk: layers[0].base, layers };
    for (const layer of layers) layer.stack = stack;
  }

  rename(name) {
    this.formerNames.push(this.fullName);
    this.name = name;
  }

  transfer(owner) {
    this.formerNames.push(this.fullName);
    this.owner = owner;
  }

  /** What a rule that requires the check sees on a commit: the newest run's conclusion, or "waiting". */
  verdictOn(oid) {
    const run = this.checks.findLast(({ head_sha }) => head_sha === oid);
    return run?.status === "completed" && !this.queuedSuites.has(oid) ? run.conclusion : "waiting";
  }

  /** A suite names neither the branch nor the pull request of a fork. */
  deliverSuite(action, oid, fields = {}) {
    if (action === "rerequested") this.queuedSuites.add(oid);
    const branches = this.git(
      "for-each-ref",
      "--format=%(refname:strip=2)",
      "--points-at",
      oid,
      "refs/heads",
    );
    const pull_requests = this.pulls
      .filter((pull) => pull.state === "open" && !pull.fork && pull.headOid === oid)
      .map(({ number }) => ({ number, base: { repo: { id: this.id } } }));
    const check_suite = {
      head_sha: oid,
      head_branch: branches.split("\n")[0] || null,
      pull_requests,
      ...fields,
    };
    return this.deliver("check_suite", { action, check_suite });
  }

  rerun(check) {
    this.queuedSuites.add(check.head_sha);
    return this.deliver("check_run", { action: "rerequested", check_run: check });
  }

  deliver(event, payload, options?) {
    const repository = {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: userJson(this.owner),
      default_branch: this.defaultBranch,
    };
    return this.github.deliver(
      event,
      { ...payload, repository, installation: { id: this.installation } },
      options,
    );
  }

  deliverPush(branch) {
    const ref = `refs/heads/${branch}`;
    const tip = this.git("for-each-ref", "--format=%(objectname)", ref);
    return this.deliver("push", { ref, after: tip || "0".repeat(40), deleted: !tip });
  }
}

export class HostedPull {
  author = "contributor";
  title = "Change the topic";
  state = "open";
  draft = false;
  locked = false;
  labels = [];
  fork = undefined;
  forkDeleted = false;
  stack = undefined;
  comments = [];
  lineComments = [];
  reviews = [];
  /** Every head that it has had. */
  heads = [];
  updatedAt = Date.now();
  /** The numbers of the pull requests whose comments have put an entry in its timeline. None can be taken back. */
  crossReferences = new Set();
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

  get annotations() {
    return this.checks.flatMap(({ annotations = [] }) => annotations);
  }

  get checks() {
    return this.repo.checks.filter((check) => check.head_sha === this.headOid);
  }

  push(revision = this.head) {
    this.updatedAt = Date.now();
    this.heads.push(this.repo.setRef(`refs/pull/${this.number}/head`, revision));
    if (!this.fork) this.repo.push(this.head, revision);
  }

  /**
   * Makes the merge queue's commit on its branch, and gives the `merge_group` of a workflow's event. Sends
   * no webhook. An App without the permission for merge queues gets only the push and the suite.
   */
  enqueue() {
    const { repo } = this;
    const base_sha = repo.git("rev-parse", `refs/heads/${this.base}`);
    const tree = repo.git("merge-tree", "--write-tree", base_sha, this.headOid);
    const head_sha = repo.git(
      "commit-tree",
      tree,
      "-p",
      base_sha,
      "-p",
      this.headOid,
      "-m",
      `Merge #${this.number}`,
    );
    const head_ref = `refs/heads/gh-readonly-queue/${this.base}/pr-${this.number}-${base_sha}`;
    repo.git("update-ref", head_ref, head_sha);
    repo.queueCommits.push(head_sha);
    return { head_sha, head_ref, base_sha, base_ref: `refs/heads/${this.base}` };
  }

  deliver(action = "synchronize", fields = {}, options?) {
    return this.repo.deliver(
      "pull_request",
      { action, number: this.number, pull_request: pullJson(this), ...fields },
      options,
    );
  }

  /** `#12` and `GH-12` outside code, and a pull request's address, but not one through `redirect.github.com`. */
  noteReferences(body = "") {
    const text = body.replace(/<!--[^]*?-->/g, "");
    const addresses = toHtml(text)
      .replace(/<code[^>]*>[^]*?<\/code>/g, "")
      .split(`${this.repo.url}/`);
    const numbers = [
      ...[...liveText(text).matchAll(/(?<![\w&])(?:#|GH-)(\d+)\b/gi)].map(([, number]) => number),
      ...addresses.slice(1).flatMap((rest) => /^(?:pull|issues)\/(\d+)/.exec(rest)?.[1] ?? []),
    ];
    for (const number of numbers.map(Number))
      if (number !== this.number) this.repo.pulls[number - 1]?.crossReferences.add(this.number);
  }

  addComment(author, body) {
    this.noteReferences(body);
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

  addReview(author, fields: { body?: string; [name: string]: unknown } = {}) {
    this.noteReferences(fields.body);
    const review = {
      id: this.repo.github.nextId(),
      author,
      body: "",
      state: "COMMENTED",
      commit: this.headOid,
      submittedAt: new Date().toISOString(),
      ...fields,
    };
    this.reviews.push(review);
    return review;
  }

  pendingReviewOf(login) {
    return this.reviews.find(({ author, state }) => author === login && state === "PENDING");
  }

  commentsIn(review) {
    return this.lineComments.filter(({ reviewId }) => reviewId === review.id);
  }

  isPending({ reviewId }) {
    return this.reviews.some(({ id, state }) => id === reviewId && state === "PENDING");
  }

  dropReview(review) {
    this.reviews = this.reviews.filter((other) => other !== review);
    this.lineComments = this.lineComments.filter(({ reviewId }) => reviewId !== review.id);
  }

  /** `fields` are the API's: path, line, side, start_line, subject_type, in_reply_to_id. */
  addLineComment(author, fields, review = this.addReview(author)) {
    this.noteReferences(fields.body);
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

  addReply(author, parent, body, review?) {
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
    return Object.assign(this.addLineComment(author, fields, review), { commit });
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
