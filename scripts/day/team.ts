import { Project } from "./project.js";

const COMMANDS = [
  "help",
  "since HEAD~",
  "show HEAD:README.md#L1-L9",
  "blame README.md#L1-L9",
  "diff HEAD~..HEAD",
];
/** Of every so many pull requests, three are a stack, two edit one line, and one renames what another calls. */
const ROUND = 25;

/** The people who work on one repository. Each deed sends the webhooks that GitHub would. */
export class Team {
  project;
  repo;
  hosted;
  /** When each pull request was opened. */
  openedAt = new Map();
  /** Each is `{ pull, comment }`. */
  commands = [];
  merges = 0;
  /** The function that the next pull request is to meet the last one in. */
  place;

  constructor(
    github,
    public random,
  ) {
    this.project = new Project(random);
    this.repo = this.project.repo;
    this.hosted = github.addRepo(this.repo.dir);
  }

  get open() {
    return this.hosted.pulls.filter(({ state }) => state === "open");
  }

  async openPull() {
    const { project, repo, hosted } = this;
    const [turn, last] = [hosted.pulls.length % ROUND, hosted.pulls.at(-1)];
    const base = (turn === 1 || turn === 2) && last.state === "open" ? last.head : "main";
    const head = `topic-${hosted.pulls.length + 1}`;
    if (turn === 3 || turn === 5) this.place = project.anyPlace();
    const planned = {
      3: () => project.edit(this.place, 0),
      4: () => project.edit(this.place, 0),
      5: () => project.rename(this.place),
      6: () => project.call(this.place),
    };
    repo.git("checkout", "--quiet", "-b", head, base);
    repo.commit(`Work on ${head}`, planned[turn]?.() ?? project.anyChange());
    const pull = hosted.openPull({ head, base, author: `author-${this.random.below(40)}` });
    this.openedAt.set(pull, Date.now());
    await hosted.deliverPush(head);
    await pull.deliver("opened");
  }

  /** One more commit. One time in four, the author first merges the base. */
  async pushToPull() {
    const { repo, random } = this;
    const pull = random.pick(this.open);
    repo.git("checkout", "--quiet", pull.head);
    if (random.below(4) === 0) repo.git("merge", "--quiet", "--no-edit", "-X", "theirs", pull.base);
    repo.commit("Answer the review", this.project.edit());
    pull.push();
    await this.hosted.deliverPush(pull.head);
    await pull.deliver("synchronize");
  }

  async command() {
    const pull = this.random.pick(this.open);
    const comment = pull.addComment("maintainer", `/threedot ${this.random.pick(COMMANDS)}`);
    this.commands.push({ pull, comment });
    await pull.deliverComment(comment);
  }

  /** As from a branch that was opened and merged at once, or a release. */
  pushToBase() {
    this.repo.git("checkout", "--quiet", "main");
    this.repo.commit("Change the base", this.project.anyChange());
    return this.publishBase();
  }

  /** Squashes a pull request that has no conflict. One that carries a layer is merged, and the layer moves down. */
  async merge() {
    const { repo, random } = this;
    const lowest = this.open.filter(({ base }) => base === "main");
    const from = random.below(lowest.length);
    const pull = [...lowest.slice(from), ...lowest.slice(0, from)].find(
      ({ head }) => repo.tryGit("merge-tree", "--write-tree", "main", head).status === 0,
    );
    if (!pull) return this.pushToBase();
    const layers = this.open.filter(({ base }) => base === pull.head);
    repo.git("checkout", "--quiet", "main");
    repo.git(
      "merge",
      "--quiet",
      ...(layers.length > 0 ? ["--no-ff", "--no-commit"] : ["--squash"]),
      pull.head,
    );
    repo.commit(`Land ${pull.head} (#${pull.number})`);
    this.merges++;
    Object.assign(pull, { state: "closed", updatedAt: Date.now() });
    await this.publishBase();
    await pull.deliver("closed");
    for (const layer of layers) {
      Object.assign(layer, { base: "main", baseSnapshot: repo.oid("main"), updatedAt: Date.now() });
      await layer.deliver("edited", { changes: { base: { ref: { from: pull.head } } } });
    }
  }

  publishBase() {
    this.hosted.push("main");
    return this.hosted.deliverPush("main");
  }
}
