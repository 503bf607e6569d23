import { createHmac, createVerify, generateKeyPairSync, randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { parse } from "yaml";
import { ROOT } from "../cli.js";
import { requirePermission, route } from "./api.js";
import { serveGit } from "./git-http.js";
import { HostedRepo } from "./hosted.js";
import { webPage } from "./manifest-routes.js";
import { OAuth } from "./oauth.js";
import { found, Refusal } from "./refusal.js";

const KEYS = generateKeyPairSync("rsa", {
  modulusLength: 2048,
  publicKeyEncoding: { type: "spki", format: "pem" },
  privateKeyEncoding: { type: "pkcs1", format: "pem" },
});

/**
 * A GitHub on loopback: real git over HTTP, tokens and permissions, paging, and the rules by which
 * GitHub refuses a comment. Requests and answers are checked against GitHub's OpenAPI description.
 */
export class LocalGitHub {
  appId = 7;
  slug = "threedot";
  secret = randomBytes(16).toString("hex");
  /** What installations grant: exactly what `app.yml` asks for. */
  permissions = parse(readFileSync(`${ROOT}app.yml`, "utf8")).default_permissions;
  repos = [];
  tokens = new Map();
  oauth = new OAuth(this);
  webhookUrls = new Set();
  /** An Enterprise Server may take a webhook at a private address. github.com never does. */
  acceptsPrivateHooks = false;
  /** Public origins, each with the loopback origin that stands for it. No other is ever called. */
  internet = new Map();
  /** The names of other people's Apps. */
  takenNames = new Set(["threedot"]);
  /** Manifests that were submitted: `{ manifest, owner, state }`, then `code` and `converted`. */
  registrations = [];
  deliveries = [];
  /** Each has `id` (the operation's, "graphql" or "git"), `method`, `path`, `actor`, `body` and, once answered, `status`. */
  requests = [];
  /** Calls and answers that GitHub's description does not allow. `stop` fails on any. */
  mismatches = [];
  /**
   * Sees each request first, and may wait. It may return a fault: `{ status, message, headers }` or
   * `{ drop: true }`, either with `stored: true` to carry the request out before failing.
   */
  intercept = undefined;
  /** A `Quota`. Without one it is an Enterprise Server whose rate limits are off, and sends no headers about them. */
  quota = undefined;
  lastId = 2 ** 32;
  server = createServer((request, response) => this.serve(request, response).catch(() => response.destroy()));
  url;

  static async start() {
    const github = new LocalGitHub();
    // After a test has blocked on git, this timer would fire first and drop a request that is waiting to be read.
    github.server.keepAliveTimeout = 0;
    await once(github.server.listen(0, "127.0.0.1"), "listening");
    github.url = `http://127.0.0.1:${github.server.address().port}`;
    return github;
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
    if (this.mismatches.length > 0)
      throw new Error(`Not as GitHub describes its API:\n${[...new Set(this.mismatches)].join("\n")}`);
  }

  get appEnv() {
    const credentials = {
      APP_ID: String(this.appId),
      PRIVATE_KEY: KEYS.privateKey,
      WEBHOOK_SECRET: this.secret,
    };
    return { ...credentials, GHE_HOST: new URL(this.url).host, GHE_PROTOCOL: "http" };
  }

  /** The environment of a CLI user, or with `permissions`, of a workflow. */
  envFor(login, permissions?) {
    const token = `ghp_${randomBytes(18).toString("hex")}`;
    this.tokens.set(token, { login, permissions });
    const urls = {
      GITHUB_SERVER_URL: this.url,
      GITHUB_API_URL: `${this.url}/api/v3`,
      GITHUB_GRAPHQL_URL: `${this.url}/api/graphql`,
    };
    return { GH_TOKEN: token, ...urls };
  }

  /** Requests that changed something, or tried to. */
  get writes() {
    return this.requests.filter(({ id, method }) => method !== "GET" && !/^(git|graphql|apps\/.*)$/.test(id));
  }

  nextId() {
    return ++this.lastId;
  }

  /** Hosts the repository at `source`, with its default branch pushed. */
  addRepo(
    source,
    {
      owner = "example",
      name = `project-${this.repos.length + 1}`,
      installation = 1,
      branch = "main",
      revision = branch,
    } = {},
  ) {
    const repo = new HostedRepo(this, source, owner, name, installation, branch);
    this.repos.push(repo);
    repo.push(branch, revision);
    return repo;
  }

  repoFor(actor, fullName) {
    const repo = found(
      this.repos.find(
        (candidate) => candidate.fullName === fullName || candidate.formerNames.includes(fullName),
      ),
    );
    return found((actor.repositories?.includes(repo.id) ?? true) && repo);
  }

  /** Sends a signed webhook to one of the Apps, and gives the status of the answer: 0 if there was none. */
  async deliver(event, payload, { guid = randomUUID(), redelivery = false, secret = this.secret } = {}) {
    const body = JSON.stringify(payload);
    const headers = {
      "content-type": "application/json",
      "x-github-event": event,
      "x-github-delivery": guid,
      "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    };
    const urls = [...this.webhookUrls];
    const id = this.nextId();
    const status = await fetch(urls[id % urls.length], {
      method: "POST",
      headers,
      body,
      signal: AbortSignal.timeout(10_000),
    }).then(
      async (answer) => (await answer.text(), answer.status),
      () => 0,
    );
    this.deliveries.push({ id, guid, event, payload, status, redelivery, at: new Date().toISOString() });
    return status;
  }

  actorOf({ headers: { authorization = "" } }) {
    const [scheme, value = ""] = authorization.split(" ");
    if (scheme === "Basic" && value === btoa(`${this.oauth.clientId}:${this.oauth.clientSecret}`))
      return { isClient: true };
    if (scheme === "Basic")
      return this.tokens.get(
        Buffer.from(value, "base64")
          .toString()
          .replace(/^x-access-token:/, ""),
      );
    const [header, claims, signature] = value.split(".");
    if (this.tokens.get(value)?.expiresAt <= Date.now()) return undefined;
    if (!signature || value.startsWith("ghs_")) return this.tokens.get(value);
    const { iss, exp } = JSON.parse(Buffer.from(claims, "base64url").toString());
    const signed = createVerify("RSA-SHA256")
      .update(`${header}.${claims}`)
      .verify(KEYS.publicKey, signature, "base64url");
    return signed && Number(iss) === this.appId && exp * 1000 > Date.now() ? { app: true } : undefined;
  }

  async serve(request, response) {
    const url = new URL(request.url, this.url);
    const { method } = request;
    const page = (await this.oauth.serve(request, url)) ?? (await webPage(this, request, url));
    if (page)
      return response.writeHead(page.status, { "content-type": "text/html", ...page.headers }).end(page.html);
    const actor = this.actorOf(request);
    const [, fullName, gitPath] = /^\/([^/]+\/[^/]+)\.git(\/.*)$/.exec(url.pathname) ?? [];
    const body = gitPath ? undefined : JSON.parse((await text(request)) || "{}");
    const { id, perform } = gitPath
      ? {
          id: "git",
          perform: () =>
            serveGit(request, response, this.gitDirFor(actor, fullName), gitPath, url.search.slice(1)),
        }
      : route(this, { method, url, actor, body });
    const record = { id, method, path: url.pathname, actor, body, at: performance.now(), status: undefined };
    this.requests.push(record);

    const fault = await this.intercept?.(record);
    let answer, quotaHeaders;
    try {
      quotaHeaders = this.quota?.charge(record);
      if (!fault || fault.stored) answer = await perform();
    } catch (error) {
      if (!(error instanceof Refusal)) this.mismatches.push(error.stack);
      answer = {
        status: error.status ?? 500,
        headers: error.headers,
        json: { message: error.message, ...error.extra },
      };
    }
    if (fault?.drop) return response.destroy();
    if (fault)
      answer = {
        status: fault.status,
        headers: fault.headers,
        json: { message: fault.message ?? "Server Error" },
      };
    if (!answer) return undefined;
    record.status = answer.status;
    return response
      .writeHead(answer.status, { "content-type": "application/json", ...quotaHeaders, ...answer.headers })
      .end(JSON.stringify(answer.json));
  }

  gitDirFor(actor, fullName) {
    if (!actor?.login)
      throw new Refusal(401, "Bad credentials", {}, { "www-authenticate": 'Basic realm="GitHub"' });
    requirePermission(actor, "contents=read");
    return this.repoFor(actor, fullName).gitDir;
  }
}
