import { appRoutes } from "./app-routes.js";
import { contentRoutes } from "./content-routes.js";
import { answerGraphql } from "./graphql.js";
import { manifestRoutes } from "./manifest-routes.js";
import { oauthRoutes } from "./oauth.js";
import { Operation } from "./openapi.js";
import { pullRoutes } from "./pull-routes.js";
import { Refusal } from "./refusal.js";
import { reviewRoutes } from "./review-routes.js";
import { threadRoutes } from "./thread-routes.js";
import { tokenRoutes } from "./token-routes.js";

const ROUTES = Object.entries({
  ...appRoutes,
  ...contentRoutes,
  ...manifestRoutes,
  ...oauthRoutes,
  ...pullRoutes,
  ...reviewRoutes,
  ...threadRoutes,
  ...tokenRoutes,
}).map(([id, route]) => ({
  ...route,
  operation: new Operation(id),
}));

/** Finds what a request asks for: the operation's id, and a function that carries it out. */
export function route(github, { method, url, actor, body }) {
  if (url.pathname === "/api/graphql") {
    return {
      id: "graphql",
      perform: async () => ({ status: 200, json: await answerGraphql(github, signedIn(actor), body) }),
    };
  }
  // Redirects and links to further pages name a repository by its id.
  const path = url.pathname.replace(/^\/api\/v3/, "").replace(/^\/repositories\/(\d+)/, (whole, id) => {
    const repo = github.repos.find((candidate) => candidate.id === Number(id));
    return repo ? `/repos/${repo.fullName}` : whole;
  });
  const match = ROUTES.find(({ operation }) => operation.method === method && operation.pattern.test(path));
  if (!match) {
    github.mismatches.push(`No route for ${method} ${url.pathname}`);
    return { id: "unknown", perform: () => ({ status: 404, json: { message: "Not Found" } }) };
  }

  const { operation, needs, answer, cursors } = match;
  const groups = Object.entries(operation.pattern.exec(path).groups ?? {});
  const params = Object.fromEntries(groups.map(([name, value]) => [name, decodeURIComponent(value)]));
  const query = Object.fromEntries(url.searchParams);
  const report = (mismatch) => mismatch && github.mismatches.push(mismatch);

  function perform() {
    if (needs !== "nothing" && (needs === "app") !== (signedIn(actor).app === true))
      throw new Refusal(401, "A JSON web token could not be decoded");
    const repo = params.repo && github.repoFor(actor, `${params.owner}/${params.repo}`);
    const location = repo
      ? url.href.replace(/\/v3\/repos\/[^/]+\/[^/?]+/, `/v3/repositories/${repo.id}`)
      : url.href;
    if (repo && repo.fullName !== `${params.owner}/${params.repo}` && location !== url.href) {
      return {
        status: method === "GET" ? 301 : 307,
        headers: { location },
        json: { message: "Moved Permanently", url: location },
      };
    }
    if (repo) requirePermission(actor, needs);
    if (repo?.archived && method !== "GET")
      throw new Refusal(403, "Repository was archived so is read-only.");
    if (report(operation.requestMismatch(query, body))) throw new Refusal(422, "Invalid request.");
    if (repo?.internalErrors[operation.id] > 0) {
      repo.internalErrors[operation.id]--;
      throw new Refusal(422, "Unprocessable Entity", {
        errors: ["An internal error occurred, please try again."],
      });
    }

    const whole = answer({ github, repo, actor, params, query, body });
    const { json, headers } = Array.isArray(whole)
      ? page(whole, new URL(location), cursors)
      : { json: whole, headers: {} };
    report(operation.answerMismatch(json));
    return { status: operation.successStatus, json, headers };
  }
  return { id: operation.id, perform };
}

function signedIn(actor) {
  if (!actor || actor.isClient) throw new Refusal(401, "Bad credentials");
  return actor;
}

export function requirePermission({ permissions }, needs) {
  const [name, level] = needs.split("=");
  if (!permissions || permissions[name] === "write" || permissions[name] === level) return;
  throw new Refusal(
    403,
    "Resource not accessible by integration",
    {},
    { "x-accepted-github-permissions": needs },
  );
}

function page(items, url, cursors) {
  const key = cursors ? "cursor" : "page";
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const number = Number(url.searchParams.get(key) ?? 1);
  const next = new URL(url);
  next.searchParams.set(key, String(number + 1));
  const headers = number * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { json: items.slice((number - 1) * size, number * size), headers };
}
