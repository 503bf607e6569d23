import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf } from "../../errors.js";
import { Client } from "../../github/client.js";
import type { PageConfig } from "../config.js";
import { Access } from "./access.js";
import { notice } from "./notices.js";
import { findTarget, pathOf, type PullTarget, type Target } from "./paths.js";
import { addressOf, RateLimit } from "./rate-limit.js";
import { refusalFor, refusalReply, send } from "./replies.js";
import {
  acceptsGzip,
  isForm,
  isFromScript,
  readJson,
  readText,
  requireCsrf,
  requireOwnSite,
} from "./requests.js";
import type { PageParts } from "./parts.js";
import { pullRoutes } from "./routes.js";
import { type Session, Sessions } from "./sessions.js";
import { SignIn } from "./sign-in.js";
import { json, Refusal, type Reply, type Route } from "./visit.js";

/** The sealed `state` holds the query, and must fit in an address. */
const LONGEST_KEPT_QUERY = 200;

interface Asked {
  request: IncomingMessage;
  query: URLSearchParams;
  isWrite: boolean;
  forScript: boolean;
}

/** The one way to the page's routes: the rate limit, the session, a write's origin, and then GitHub's word. */
export class PageRouter {
  readonly sessions: Sessions;
  private readonly signIn: SignIn;
  private readonly access: Access;
  private readonly routes: Route[];
  /** Apart, so that strangers cannot use up the room of those who have signed in, nor anyone the way out. */
  private readonly limits: Record<"people" | "strangers" | "leaving", RateLimit>;
  private readonly prefix: string;

  constructor(
    private readonly parts: PageParts,
    private readonly page: PageConfig,
  ) {
    const { config, ledger, installations, log } = parts;
    this.sessions = new Sessions(page, config.secret, ledger);
    this.signIn = new SignIn(config, page, this.sessions, log);
    this.access = new Access(installations);
    this.routes = pullRoutes(parts);
    const { requestsPerMinute, baseUrl } = page;
    const limit = (): RateLimit => new RateLimit(requestsPerMinute);
    this.limits = { people: limit(), strangers: limit(), leaving: limit() };
    if (/^http:\/\/(?!(localhost|127\.0\.0\.1|\[::1\])(:|\/|$))/.test(baseUrl))
      log.warn("THREEDOT_PUBLIC_URL is not https, so code and sessions cross the network unencrypted");
    this.prefix = new URL(baseUrl).pathname.replace(/\/$/, "");
  }

  /** Resolves to false for a request that is not the page's. */
  async handle(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
    const [, path = "", search = ""] = /^([^?]*)(.*)$/s.exec(request.url ?? "") ?? [];
    const method = request.method === "HEAD" ? "GET" : (request.method ?? "");
    const target = findTarget(method, path, this.prefix, this.routes);
    if (!target) return false;
    // Probot logs the address after the answer, and a callback's has the code in it.
    request.url = path;
    const isWrite = method !== "GET";
    const isForPeople =
      target.kind === "pull" ? !isWrite && target.route.path === "" : !isWrite || isForm(request);
    const forScript = !isForPeople || isFromScript(request);
    const asked = { request, query: new URLSearchParams(search), isWrite, forScript };
    const reply = await this.admit(target, asked).catch((error: unknown) => {
      const refusal = refusalFor(error);
      if (refusal !== error) this.parts.log.warn({ path, reason: messageOf(error) }, "a page request failed");
      return refusalReply(refusal, forScript, this.page.baseUrl);
    });
    send(response, reply, this.page.baseUrl);
    return true;
  }

  private async admit(target: Target, asked: Asked): Promise<Reply> {
    const { request, query, isWrite } = asked;
    const claimed = await this.sessions.claimedBy(request.headers.cookie);
    const answer = async (): Promise<Reply> => {
      if (isWrite) requireOwnSite(request, this.page.baseUrl);
      if (target.kind === "callback") return this.signIn.finish(query, request.headers.cookie);
      if (target.kind !== "pull") return this.signOut(claimed, asked);
      const session = await this.sessions.unlessEnded(claimed);
      return session ? this.visit(session, target, asked) : this.askToSignIn(target, asked);
    };
    if (!claimed) return this.limits.strangers.run(addressOf(request), answer);
    // By address too, or whoever has copied a cookie could keep its owner from signing out.
    return target.kind === "sign-out"
      ? this.limits.leaving.run(`${claimed.person.id} ${addressOf(request)}`, answer)
      : this.limits.people.run(String(claimed.person.id), answer);
  }

  /** GitHub is not asked, so the answer cannot show whether the pull request exists. */
  private askToSignIn({ address }: PullTarget, { request, query, forScript }: Asked): Promise<Reply> {
    if (forScript) throw new Refusal(401, "signed-out", "Your session has ended. Sign in again.");
    const search = query.toString();
    const kept = search && search.length <= LONGEST_KEPT_QUERY ? `?${search}` : "";
    return this.signIn.begin(pathOf(address) + kept, request.headers.cookie);
  }

  private async visit(session: Session, target: PullTarget, asked: Asked): Promise<Reply> {
    const { request, query, isWrite } = asked;
    const { person, token, csrf } = session;
    if (isWrite) requireCsrf(request.headers["x-csrf-token"], csrf);
    const body = isWrite ? await readJson(request) : undefined;
    let isTokenDead = false;
    const client = new Client({
      host: this.parts.config.github,
      token,
      after: (method, status) => {
        isTokenDead ||= status === 401;
        this.parts.metrics.requests.inc({ method, status: status ?? "none" });
      },
    });
    try {
      const { pull, installation } = await this.access.check(client, target.address);
      const { baseUrl } = this.page;
      const place = {
        baseUrl,
        pageUrl: baseUrl + pathOf(pull),
        params: target.params,
        acceptsGzip: acceptsGzip(request),
      };
      return await target.route.answer({ person, client, pull, installation, query, body, csrf, ...place });
    } catch (error) {
      if (!isTokenDead) throw error;
      return this.askToSignIn(target, asked);
    }
  }

  private async signOut(
    claimed: Session | undefined,
    { request, isWrite, forScript }: Asked,
  ): Promise<Reply> {
    // While the ledger is down, GitHub can still revoke the token.
    const session = await this.sessions.unlessEnded(claimed).catch(() => claimed);
    if (session && !isWrite) return this.signIn.offerSignOut(session);
    if (session) {
      const form = new URLSearchParams(isForm(request) ? await readText(request) : "");
      requireCsrf(form.get("csrf") ?? request.headers["x-csrf-token"], session.csrf);
      await this.signIn.signOut(session);
    }
    const message =
      "You are still signed in to GitHub, so a link to a pull request's page signs you in again.";
    const reply = forScript ? json({ signedOut: true }) : notice(200, "Signed out", message);
    return session ? { ...reply, headers: this.sessions.clearCookie() } : reply;
  }
}
