import { createHash, randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import { found } from "./refusal.js";
import { userJson } from "./shapes.js";

const CODE_MS = 10 * 60_000;
const hex = (bytes) => randomBytes(bytes).toString("hex");
const escaped = (value) => String(value).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
const page = (status, title, rest = "") => ({
  status,
  html: `<!doctype html><html lang="en"><title>${title}</title><h1>${title}</h1>${rest}`,
});

/** Signing in through the App, by GitHub's web application flow. */
export class OAuth {
  clientId = `Iv23li${hex(7)}`;
  clientSecret = hex(20);
  /** A `redirect_uri` must be exactly one of these. */
  callbackUrls = [];
  /** Undefined for an App whose tokens do not expire. */
  tokenSeconds = 8 * 3600;
  /** Who the authorize page offers to sign in as. */
  defaultLogin = "maintainer";
  /** Those who have authorised the App. GitHub does not ask them again. */
  authorised = new Set();
  /** Whose session a browser has before it signs in. */
  signedIn = undefined;
  codes = new Map();

  constructor(public github) {}

  /** Answers a request under /login/oauth, and no other. */
  async serve(request, url) {
    const route = `${request.method} ${url.pathname}`;
    if (route === "POST /login/oauth/access_token") return this.exchange(request, url);
    if (url.pathname !== "/login/oauth/authorize") return undefined;
    const query = Object.fromEntries(url.searchParams);
    if (query.client_id !== this.clientId) return page(404, "Not Found");
    if (!this.callbackUrls.includes(query.redirect_uri ?? this.callbackUrls[0]))
      return page(400, "The redirect_uri is not associated with this application.");
    if ((query.code_challenge || query.code_challenge_method) && !isChallenge(query))
      return page(400, "The code challenge must be 43 characters, by the method S256.");
    if (request.method === "POST") return this.decide(query, new URLSearchParams(await text(request)));
    const [, login = this.signedIn] = /\bdotcom_user=([\w-]+)/.exec(request.headers.cookie ?? "") ?? [];
    if (this.authorised.has(login)) return this.grant(query, login);
    return page(
      200,
      `Authorize ${escaped(this.github.slug)}`,
      `<form method="post"><label>Username <input name="login" value="${escaped(login ?? this.defaultLogin)}"></label>
      <button name="authorize" value="1">Authorize</button> <button name="authorize" value="0">Cancel</button></form>`,
    );
  }

  decide(query, form) {
    if (form.get("authorize") === "1") return this.grant(query, form.get("login"));
    const error_description = "The user has denied your application access.";
    return this.sendBack(query, { error: "access_denied", error_description });
  }

  grant(query, login) {
    const code = hex(10);
    this.authorised.add(login);
    this.codes.set(code, { ...query, login, expiresAt: Date.now() + CODE_MS });
    return this.sendBack(query, { code }, { "set-cookie": `dotcom_user=${login}; Path=/login; HttpOnly` });
  }

  sendBack({ redirect_uri = this.callbackUrls[0], state }, fields, headers = {}) {
    const iss = `${this.github.url}/login/oauth`;
    const query = new URLSearchParams({ ...fields, iss, ...(state && { state }) });
    return { status: 302, headers: { ...headers, location: `${redirect_uri}?${query}` } };
  }

  /** A refusal is a 200 too, and the answer is a form unless JSON is asked for. */
  async exchange(request, url) {
    const body = await text(request);
    const isJson = request.headers["content-type"]?.startsWith("application/json");
    const given = isJson ? JSON.parse(body) : Object.fromEntries(new URLSearchParams(body));
    const record = { id: "oauth", method: "POST", path: url.pathname, at: performance.now() };
    const fault = await this.github.intercept?.(record);
    if (fault) return page(fault.status, "Server Error");
    const answer = this.tokenFor({ ...Object.fromEntries(url.searchParams), ...given });
    const [type, html] = request.headers.accept?.includes("application/json")
      ? ["application/json", JSON.stringify(answer)]
      : ["application/x-www-form-urlencoded", String(new URLSearchParams(answer))];
    return { status: 200, headers: { "content-type": `${type}; charset=utf-8` }, html };
  }

  tokenFor({ client_id, client_secret, code, redirect_uri, code_verifier = "" }) {
    if (client_id !== this.clientId || client_secret !== this.clientSecret)
      return { error: "incorrect_client_credentials" };
    const grant = this.codes.get(code);
    this.codes.delete(code);
    if (!grant || grant.expiresAt < Date.now()) return { error: "bad_verification_code" };
    if (redirect_uri && redirect_uri !== (grant.redirect_uri ?? this.callbackUrls[0]))
      return { error: "redirect_uri_mismatch" };
    const challenge = createHash("sha256").update(code_verifier).digest("base64url");
    if (grant.code_challenge && grant.code_challenge !== challenge) return { error: "bad_verification_code" };

    const { github, tokenSeconds } = this;
    const { login } = grant;
    const access_token = `ghu_${hex(18)}`;
    github.tokens.set(access_token, {
      login,
      isUserToken: true,
      expiresAt: Date.now() + (tokenSeconds ?? Infinity) * 1000,
      permissions: { metadata: "read", ...github.permissions },
      // What is public, and what both the person and the App may see now.
      get repositories() {
        const mayRead = (repo) => repo.installation && (repo.writers.has(login) || repo.readers.has(login));
        return github.repos.filter((repo) => repo.isPublic || mayRead(repo)).map(({ id }) => id);
      },
    });
    const expiry = {
      expires_in: tokenSeconds,
      refresh_token: `ghr_${hex(38)}`,
      refresh_token_expires_in: 15_897_600,
    };
    return { access_token, ...(tokenSeconds && expiry), scope: "", token_type: "bearer" };
  }

  tokensOf(login) {
    const all = [...this.github.tokens];
    return all.filter(([, actor]) => actor.isUserToken && actor.login === login).map(([token]) => token);
  }

  /** As a person does in their settings. Sends no webhook. */
  revoke(login) {
    this.authorised.delete(login);
    for (const token of this.tokensOf(login)) this.github.tokens.delete(token);
  }

  deliverRevoked(login) {
    return this.github.deliver("github_app_authorization", { action: "revoked", sender: userJson(login) });
  }
}

const isChallenge = (query) =>
  query.code_challenge_method === "S256" && /^[\w-]{43}$/.test(query.code_challenge);

export const oauthRoutes = {
  "apps/delete-token": {
    needs: "nothing",
    answer({ github, actor, params, body }) {
      found(actor?.isClient && params.client_id === github.oauth.clientId);
      found(github.tokens.get(body.access_token)?.isUserToken);
      github.tokens.delete(body.access_token);
    },
  },

  "apps/get-repo-installation": {
    needs: "app",
    answer({ github, repo }) {
      const id = found(repo.installation);
      const suspended = github.appSettings?.installations?.find((one) => one.id === id)?.suspended;
      return { id, app_id: github.appId, suspended_at: suspended ? new Date().toISOString() : null };
    },
  },
};
