import { App, freePort } from "./app.js";

/**
 * Starts an App that serves the page, and gives GitHub its callback. `env.THREEDOT_PUBLIC_URL` may be a
 * function of the App's own address.
 */
export async function startWithPage(github, env = {}) {
  const app = new App(github);
  app.port = await freePort();
  const { THREEDOT_PUBLIC_URL: address = app.url } = env;
  const publicUrl = typeof address === "function" ? address(app.url) : address;
  app.env = {
    THREEDOT_PAGE: "on",
    THREEDOT_PAGE_REQUESTS_PER_MINUTE: "100000",
    GITHUB_CLIENT_ID: github.oauth.clientId,
    GITHUB_CLIENT_SECRET: github.oauth.clientSecret,
    ...env,
    THREEDOT_PUBLIC_URL: publicUrl,
  };
  github.oauth.callbackUrls.push(`${publicUrl.replace(/\/$/, "")}/auth/callback`);
  await app.start();
  return app;
}

export const pagePath = (pull) => `/${pull.repo.fullName}/pull/${pull.number}`;

/** A browser without the browser: it keeps the App's cookies, and follows no redirect. */
export class Visitor {
  cookies = new Map();
  csrf;

  constructor(public app) {}

  /** GitHub lets "maintainer" see every repository, and others those that have them in `readers` or `writers`. */
  static async signedIn(app, login = "maintainer") {
    const visitor = new Visitor(app);
    const { status, text } = await visitor.get(await visitor.authorize(login));
    if (status !== 302) throw new Error(`The sign-in ended with ${status}: ${text}`);
    [, visitor.csrf] = /name="csrf" value="(.*?)"/.exec((await visitor.get("/auth/sign-out")).text);
    return visitor;
  }

  /** Goes from `path` to GitHub and answers there. Gives the callback's path and query, not yet visited. */
  async authorize(login, { path = "/example/any/pull/1", agree = true } = {}) {
    const { headers } = await this.get(path);
    const body = new URLSearchParams({ login, authorize: agree ? "1" : "0" });
    const answer = await fetch(headers.get("location"), { method: "POST", body, redirect: "manual" });
    if (answer.status !== 302) throw new Error(`GitHub refused the sign-in: ${await answer.text()}`);
    const { pathname, search } = new URL(answer.headers.get("location"));
    return pathname + search;
  }

  /** Gives `{ status, headers, text, json }`. A header that is undefined is left out. */
  async request(method, path, { headers = {}, body = undefined } = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ") || undefined;
    const sent = Object.entries({ cookie, ...headers }).filter(([, value]) => value !== undefined);
    const answer = await fetch(this.app.url + path, { method, headers: sent, body, redirect: "manual" });
    for (const line of answer.headers.getSetCookie()) {
      const [, name, value] = /^(.*?)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    const text = await answer.text();
    const json = text && answer.headers.get("content-type")?.includes("json") ? JSON.parse(text) : undefined;
    return { status: answer.status, headers: answer.headers, text, json };
  }

  get(path, headers = {}) {
    return this.request("GET", path, { headers });
  }

  /** A write, as the page's script sends it. */
  send(method, path, value = undefined, headers = {}) {
    const origin = new URL(this.app.env.THREEDOT_PUBLIC_URL).origin;
    const usual = { origin, "content-type": "application/json", "x-csrf-token": this.csrf };
    return this.request(method, path, { headers: { ...usual, ...headers }, body: JSON.stringify(value) });
  }

  post(path, value = undefined, headers = {}) {
    return this.send("POST", path, value, headers);
  }

  /** Someone who has copied the cookies, and takes them to `app`. */
  copy(app = this.app) {
    return Object.assign(new Visitor(app), { cookies: new Map(this.cookies), csrf: this.csrf });
  }
}

/** Opens `url` in a Playwright page, and signs in at GitHub if it asks. */
export async function openSignedIn(page, url, login = "maintainer") {
  await page.goto(url);
  if (new URL(page.url()).pathname === "/login/oauth/authorize") await authorizeIn(page, login);
}

/** Answers GitHub's authorize page, and waits to be back at the App. */
export async function authorizeIn(page, login = "maintainer") {
  await page.getByLabel("Username").fill(login);
  await page.getByRole("button", { name: "Authorize" }).click();
  await page.waitForURL(({ pathname }) => !pathname.startsWith("/login/"));
}
