import type { Logger } from "pino";
import { messageOf } from "../../errors.js";
import { Client } from "../../github/client.js";
import {
  authorizeUrl,
  exchangeCode,
  getPerson,
  newVerifier,
  type OAuthApp,
  revokeToken,
  SignInRefused,
} from "../../github/sign-in.js";
import { markup } from "../../render/page/html.js";
import type { Config, PageConfig } from "../config.js";
import { linkTo, notice } from "./notices.js";
import { callbackUrlOf } from "./paths.js";
import { isSameSecret } from "./requests.js";
import { Cookie, Seal } from "./sealed-cookies.js";
import { randomText, type Session, type Sessions } from "./sessions.js";
import { redirect, type Reply } from "./visit.js";

/** Time enough to find a password and a second factor. */
const ATTEMPT_MS = 30 * 60_000;

/** It travels sealed, as the `state`, so that tabs can share one small cookie. */
interface Attempt {
  /** The value of that cookie in the browser that began. */
  browser: string;
  verifier: string;
  /** A pull request's path and query, under the public address. */
  returnTo: string;
}

const ASK_OPERATOR = "Whoever runs this App must";
const REFUSALS = new Map(
  Object.entries<[status: number, message: string]>({
    access_denied: [
      403,
      "You cancelled at GitHub. The page can show code only once GitHub says that you may see it.",
    ],
    bad_verification_code: [400, "This sign-in has been used already, or has expired."],
    unverified_user_email: [403, "Verify your primary email address on GitHub first."],
    application_suspended: [403, "GitHub has suspended this App."],
    incorrect_client_credentials: [
      502,
      `GitHub rejects the App's credentials. ${ASK_OPERATOR} check GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET.`,
    ],
    redirect_uri_mismatch: [
      502,
      `${ASK_OPERATOR} add THREEDOT_PUBLIC_URL, followed by /auth/callback, as a callback URL in its settings on GitHub.`,
    ],
  }),
);

/** The way in through GitHub, and the way out. A failure ends in a page and never in a redirect, which could loop. */
export class SignIn {
  private readonly app: OAuthApp;
  private readonly seal: Seal<Attempt>;
  private readonly baseUrl: string;

  constructor(
    { github, secret }: Config,
    private readonly page: PageConfig,
    private readonly sessions: Sessions,
    private readonly log: Logger,
  ) {
    const { baseUrl, clientId, clientSecret } = page;
    this.baseUrl = baseUrl;
    this.app = { host: github, clientId, clientSecret, callbackUrl: callbackUrlOf(baseUrl) };
    this.seal = new Seal("sign-in", page, secret);
  }

  /** Tabs that open together each set a cookie before they see another's, so each value has a name of its own. */
  private cookie(browser = ""): Cookie {
    return new Cookie(`threedot-sign-in-${browser.slice(0, 8)}`, this.page);
  }

  async begin(returnTo: string, cookies: string | undefined): Promise<Reply> {
    const held = this.cookie().readAllFrom(cookies);
    const browser = held.find((value) => /^[\w-]{24}$/.test(value)) ?? randomText();
    const verifier = newVerifier();
    const state = await this.seal.close({ browser, verifier, returnTo }, ATTEMPT_MS);
    return redirect(
      await authorizeUrl(this.app, state, verifier),
      this.cookie(browser).set(browser, ATTEMPT_MS),
    );
  }

  async finish(query: URLSearchParams, cookies: string | undefined): Promise<Reply> {
    const state = query.get("state") ?? "";
    const attempt = await this.seal.open(state);
    if (!attempt) {
      const message = "This sign-in has expired, or did not begin here. Open the pull request's link again.";
      return notice(400, "Not signed in", message);
    }
    const page = this.baseUrl + attempt.returnTo;
    const failure = (status: number, message: string): Reply =>
      notice(status, "Not signed in", message, linkTo(page, "Try again"));
    if (!isSameSecret(this.cookie(attempt.browser).readFrom(cookies), attempt.browser))
      return failure(400, "This sign-in began in another browser, or this browser blocks cookies.");
    try {
      const granted = await exchangeCode(this.app, query, state, attempt.verifier);
      const person = await getPerson(new Client({ host: this.app.host, token: granted.token }));
      return redirect(page, await this.sessions.start(person, granted));
    } catch (error) {
      const [status, message] =
        error instanceof SignInRefused
          ? (REFUSALS.get(error.reason) ?? [400, error.message])
          : [502, "GitHub did not complete the sign-in."];
      if (status >= 500) this.log.warn({ reason: messageOf(error) }, "a sign-in failed");
      return failure(status, message);
    }
  }

  /** A link cannot sign anyone out, so it leads to this button. */
  offerSignOut({ person, csrf }: Session): Reply {
    const form = markup`
      <form method="post" action="${this.baseUrl}/auth/sign-out">
        <input type="hidden" name="csrf" value="${csrf}"><button>Sign out</button>
      </form>`;
    return notice(200, "Sign out", `You are signed in as ${person.login}.`, form);
  }

  async signOut(session: Session): Promise<void> {
    // The ledger can be deleted with the data folder, and GitHub can be down. Either one ends the session.
    const ends = await Promise.allSettled([this.sessions.end(session), revokeToken(this.app, session.token)]);
    const failures = ends.filter((end) => end.status === "rejected");
    if (failures.length === ends.length) throw failures[0]!.reason;
    for (const { reason } of failures) this.log.warn({ reason: messageOf(reason) }, "a sign-out was partial");
  }
}
