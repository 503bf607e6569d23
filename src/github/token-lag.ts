import { setTimeout as sleep } from "node:timers/promises";
import type { Answer } from "./errors.js";

/** Levels by name, such as `{ contents: "read" }`. */
export type Permissions = Record<string, string | undefined>;

const LONGEST_LAG_MS = 10_000;
const PAUSES = { firstMs: 250, longestMs: 2000 };
const LEVELS = ["read", "write", "admin"];
const NOT_ACCESSIBLE = "Resource not accessible by integration";

export function grants(permissions: Permissions, name: string, level: string | undefined): boolean {
  return LEVELS.indexOf(permissions[name] ?? "") >= Math.max(LEVELS.indexOf(level ?? ""), 0);
}

/**
 * A new installation token takes some seconds to reach all of GitHub's servers, and is refused meanwhile.
 * Another new one would be too, so the cure is to try the same one again.
 */
export class TokenLag {
  private readonly endsAt: number;

  constructor(
    /** What the token may do, if that is known. */
    private readonly permissions?: Permissions,
    lastsMs = LONGEST_LAG_MS,
  ) {
    this.endsAt = performance.now() + lastsMs;
  }

  /** For a token that someone else made. An installation's may come from a workflow's previous step. */
  static assumedFor(token: string): TokenLag {
    return new TokenLag(undefined, token.startsWith("ghs_") ? LONGEST_LAG_MS / 2 : 0);
  }

  get over(): boolean {
    return performance.now() >= this.endsAt;
  }

  lacks(name: string, level: string | undefined): boolean {
    return this.permissions !== undefined && !grants(this.permissions, name, level);
  }

  /** Whether the API may give this refusal only because the token is new. */
  explains(route: string, { status, headers, data }: Answer): boolean {
    if (status === 401) return true;
    const errors = Array.isArray(data?.errors) ? data.errors : [];
    const said = [data, ...errors].map((error) => (typeof error === "string" ? error : error?.message));
    if (!said.includes(NOT_ACCESSIBLE)) return false;
    // A workflow's token is often meant to be read-only, and may never ask who it is.
    if (!this.permissions) return route.startsWith("GET /repos/");
    // Any one of the sets, as in "issues=write; contents=read,pull_requests=write", would do.
    const accepted = headers["x-accepted-github-permissions"];
    const isHeld = (need: string): boolean => !this.lacks(...(need.trim().split("=") as [string, string]));
    return !accepted || `${accepted}`.split(";").some((set) => set.split(",").every(isHeld));
  }

  /** Repeats `attempt` for as long as the lag may be why it is refused. */
  async outlast<T>(
    attempt: () => Promise<T>,
    isRefusal: (error: unknown) => boolean,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    for (let pauseMs = PAUSES.firstMs; ; pauseMs = Math.min(pauseMs * 2, PAUSES.longestMs)) {
      const isLast = this.over;
      try {
        return await attempt();
      } catch (error) {
        if (isLast || !isRefusal(error)) throw error;
      }
      const leftMs = Math.max(this.endsAt - performance.now(), 0);
      await sleep(Math.min(pauseMs, Math.ceil(leftMs)), undefined, { signal }).catch(() => undefined);
      signal?.throwIfAborted();
    }
  }
}
