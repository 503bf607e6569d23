import { randomBytes } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { UserToken } from "../../github/sign-in.js";
import type { PageConfig } from "../config.js";
import type { Ledger } from "../queue/queue.js";
import { Cookie, Seal } from "./sealed-cookies.js";
import type { Person } from "./visit.js";

/** As long as GitHub's token lives. Signing in again takes no click, so the refresh token is not kept. */
const LONGEST_SESSION_MS = 8 * 60 * 60_000;
/** An ended session is remembered until it has expired by every machine's clock. */
const REMEMBERED_MS = LONGEST_SESSION_MS + 60 * 60_000;

export interface Session {
  id: string;
  person: Person;
  token: string;
  csrf: string;
  startedAt: number;
}

export const randomText = (): string => randomBytes(18).toString("base64url");

/** A session is all in its cookie. The ledger holds only which ones have ended early. */
export class Sessions {
  private readonly seal: Seal<Session>;
  private readonly cookie: Cookie;
  /** So that a copy of an ended session's cookie cannot use up its owner's rate limit. */
  private readonly seenEnded = new LRUCache<string, true>({ max: 10_000 });

  constructor(
    page: PageConfig,
    webhookSecret: string,
    private readonly ledger: Ledger,
  ) {
    this.seal = new Seal("session", page, webhookSecret);
    this.cookie = new Cookie("threedot-session", page);
  }

  /** Gives the header that sets the cookie. */
  async start(person: Person, { token, lifeMs = Infinity }: UserToken): Promise<Record<string, string>> {
    const life = Math.min(lifeMs, LONGEST_SESSION_MS);
    const session = { id: randomText(), person, token, csrf: randomText(), startedAt: Date.now() };
    return this.cookie.set(await this.seal.close(session, life), life);
  }

  /** Asks nothing of the ledger, so it can come before the rate limit. The session may have ended. */
  async claimedBy(cookieHeader: string | undefined): Promise<Session | undefined> {
    const session = await this.seal.open(this.cookie.readFrom(cookieHeader));
    return session && !this.seenEnded.get(session.id) ? session : undefined;
  }

  async unlessEnded(claimed: Session | undefined): Promise<Session | undefined> {
    if (!claimed) return undefined;
    const { id, person, startedAt } = claimed;
    const [signedOut, revokedAt = 0] = await Promise.all([
      this.ledger.get(`signed-out:${id}`),
      this.ledger.get(`revoked:${person.id}`),
    ]);
    if (signedOut === undefined && revokedAt < startedAt) return claimed;
    this.seenEnded.set(id, true);
    return undefined;
  }

  end({ id }: Session): Promise<void> {
    return this.ledger.set(`signed-out:${id}`, Date.now(), REMEMBERED_MS);
  }

  endAllOf(personId: number): Promise<void> {
    return this.ledger.set(`revoked:${personId}`, Date.now(), REMEMBERED_MS);
  }

  clearCookie(): Record<string, string> {
    return this.cookie.clear();
  }
}
