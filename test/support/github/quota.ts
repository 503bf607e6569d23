import { Refusal } from "./refusal.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const POINTS = { read: 1, write: 5, restPerMinute: 900, graphqlPerMinute: 2000 };

/**
 * GitHub's rate limits, for `github.quota`. Each installation or person has an hourly quota for REST and another for
 * GraphQL, whose hour begins with the first request. Every query costs one point here. The secondary limits are on
 * points for one endpoint, and on new comments and reviews. Git and the App's own token are not counted.
 */
export class Quota {
  /** Each is `{ owner, resource, id, time, points, creates }`. */
  uses = [];
  refusals = 0;
  hours = new Map();

  constructor(
    public limit = 5000,
    public creates = { perMinute: 80, perHour: 500 },
  ) {}

  hourOf(owner, resource) {
    const key = `${owner} ${resource}`;
    if (!(this.hours.get(key)?.reset * 1000 > Date.now()))
      this.hours.set(key, { used: 0, reset: Math.floor((Date.now() + HOUR_MS) / 1000) });
    return this.hours.get(key);
  }

  /** Counts a request and gives the headers of its answer, or refuses it. */
  charge({ id, method, actor, body }) {
    if (id === "git" || !actor?.login) return {};
    const owner = actor.installation ?? actor.login;
    const resource = id === "graphql" ? id : "core";
    const hour = this.hourOf(owner, resource);
    const headers = () => ({
      "x-ratelimit-limit": this.limit,
      "x-ratelimit-remaining": this.limit - hour.used,
      "x-ratelimit-used": hour.used,
      "x-ratelimit-reset": hour.reset,
      "x-ratelimit-resource": resource,
    });
    const refuse = (status, message, extra, more = {}) => {
      this.refusals++;
      return new Refusal(status, message, extra, { ...headers(), ...more });
    };
    if (hour.used >= this.limit) {
      const message = `API rate limit exceeded for ${actor.installation ? "installation ID" : "user"} ${owner}.`;
      throw id === "graphql"
        ? refuse(200, message, { errors: [{ type: "RATE_LIMITED", message }] })
        : refuse(403, message, {});
    }

    const writes = id === "graphql" ? /^\s*mutation/.test(body.query) : method !== "GET";
    const creates = method === "POST" && /^(issues|pulls|reactions)\/create/.test(id);
    const use = {
      owner,
      resource,
      id,
      time: Date.now(),
      points: writes ? POINTS.write : POINTS.read,
      creates,
    };
    if (this.isTooFast(use)) {
      const message =
        "You have exceeded a secondary rate limit. Please wait a few minutes before you try again.";
      throw refuse(403, message, {}, { "retry-after": 60 });
    }
    hour.used++;
    this.uses.push(use);
    return headers();
  }

  isTooFast({ owner, id, time, points, creates }) {
    const within = (ms) =>
      this.uses
        .slice(this.uses.findLastIndex((use) => use.time <= time - ms) + 1)
        .filter((use) => use.owner === owner);
    const created = (ms) => within(ms).filter((use) => use.creates).length;
    const spent = within(MINUTE_MS).reduce((sum, use) => sum + (use.id === id ? use.points : 0), points);
    if (spent > (id === "graphql" ? POINTS.graphqlPerMinute : POINTS.restPerMinute)) return true;
    return (
      creates && (created(MINUTE_MS) >= this.creates.perMinute || created(HOUR_MS) >= this.creates.perHour)
    );
  }
}
