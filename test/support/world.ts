import { afterAll, beforeAll, beforeEach } from "@jest/globals";
import { App } from "./app.js";
import { LocalGitHub } from "./github/index.js";
import { startWithPage } from "./visitor.js";

/** One local GitHub and one App for a test file. Each test hosts a repository of its own. `THREEDOT_PAGE: "on"` sets up the page. */
export function useWorld(env = {}) {
  const world = {
    github: undefined,
    app: undefined,

    /** Hosts `repo` and opens a pull request from `topic`, without telling the App. */
    host(repo, fields = {}, hosting = {}) {
      return world.github.addRepo(repo.dir, hosting).openPull(fields);
    },

    /** Waits for a delivery's work, and gives the writes that it made, by operation. */
    async settle(deliver) {
      const [before, delivered] = [world.github.writes.length, world.github.deliveries.length];
      await deliver();
      // A lost webhook leaves the queue empty too, and would pass for a run that had nothing to write.
      const lost = world.github.deliveries.slice(delivered).find(({ status }) => status !== 200);
      if (lost) throw new Error(`The App did not take the ${lost.event} webhook: status ${lost.status}`);
      await world.app.idle();
      return world.github.writes.slice(before).map(({ id }) => id);
    },

    sync: (pull, action = "synchronize", fields = {}) => world.settle(() => pull.deliver(action, fields)),

    async open(repo, fields = {}, hosting = {}) {
      const pull = world.host(repo, fields, hosting);
      await world.sync(pull, "opened");
      return pull;
    },

    push(pull) {
      pull.push();
      return world.sync(pull);
    },

    /** Answers the next `times` requests for an operation with a fault. `fault` may be a function. */
    failNext(id, fault, times = 1) {
      world.github.intercept = (request) =>
        request.id === id && times-- > 0 ? (typeof fault === "function" ? fault(request) : fault) : undefined;
    },
  };
  beforeAll(async () => {
    world.github = await LocalGitHub.start();
    world.app = await (env.THREEDOT_PAGE === "on" ? startWithPage : App.start)(world.github, env);
  });
  beforeEach(() => {
    world.github.intercept = undefined;
  });
  afterAll(async () => {
    await world.app.stop();
    await world.github.stop();
  });
  return world;
}

export const summaryOf = (pull) => pull.summaries[0].body;
export const anchorsOf = (pull) => pull.lineComments.map(({ path, side, line }) => `${path} ${side} ${line}`);
