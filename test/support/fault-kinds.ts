import { setTimeout as sleep } from "node:timers/promises";
import { tokenLag } from "./github/token-routes.js";

const SHARES = { write: 0.15, read: 0.01, pendingReview: 0.05 };
const TOKEN_LAG_MS = 1500;
const PENDING_MS = 3000;

const OF_ANY_REQUEST = [
  ["serverError", { status: 500 }],
  ["serverError", { status: 502, stored: true }],
  ["droppedSocket", { drop: true }],
  ["droppedSocket", { drop: true, stored: true }],
  [
    "rateLimit",
    { status: 429, message: "You have exceeded a secondary rate limit", headers: { "retry-after": "1" } },
  ],
];
const OF_GIT = OF_ANY_REQUEST.filter(([, { stored }]) => !stored);
const OF_WRITES = [
  ...OF_ANY_REQUEST,
  ["internal422", { status: 422, message: "An internal error occurred, please try again." }],
];

/** The ways in which GitHub fails during a fault run, and how often each did. */
export class Faults {
  counts = { serverError: 0, droppedSocket: 0, rateLimit: 0, internal422: 0, newToken: 0, pendingReview: 0 };
  /** The ends of the pending reviews that `passed` has not waited for yet. */
  passing = [];
  lags = new Map();

  constructor(
    public github,
    public random,
  ) {}

  /** For `intercept`. */
  meet(request) {
    const { id, method, actor } = request;
    if (/deliver/.test(id)) return undefined;
    if (actor?.installation && !this.lags.has(actor)) this.lags.set(actor, this.nextLag());
    const refusal = this.lags.get(actor)?.(request);
    if (refusal) return this.count("newToken", refusal);
    if (id === "pulls/create-review" && this.random() < SHARES.pendingReview)
      return this.startReview(request);

    const isWrite = method !== "GET" && id !== "git";
    if (this.random() > (isWrite ? SHARES.write : SHARES.read)) return undefined;
    const choices = id === "git" ? OF_GIT : isWrite ? OF_WRITES : OF_ANY_REQUEST;
    return this.count(...choices[Math.floor(this.random() * choices.length)]);
  }

  passed() {
    return Promise.all(this.passing.splice(0));
  }

  count(kind, fault?) {
    this.counts[kind]++;
    return fault;
  }

  /** Every new token is refused for a moment: by all of GitHub, or by git's servers alone. */
  nextLag() {
    const status = [401, 403, 404][this.lags.size % 3];
    return tokenLag(status, TOKEN_LAG_MS, ({ id }) => status !== 404 || id === "git");
  }

  /** Something else with the App's login begins a review just before the App posts its own, and discards it. */
  startReview({ actor, path }) {
    const [, fullName, number] = /repos\/(.+)\/pulls\/(\d+)\//.exec(path);
    const pull = this.github.repoFor({}, fullName).pulls[number - 1];
    if (pull.pendingReviewOf(actor.login)) return;
    const review = pull.addReview(actor.login, { state: "PENDING" });
    this.count("pendingReview");
    this.passing.push(
      sleep(PENDING_MS).then(() => {
        pull.dropReview(review);
        // GitHub sends no event for that. What is promised is that the next run posts the comments.
        return pull.deliver();
      }),
    );
  }
}
