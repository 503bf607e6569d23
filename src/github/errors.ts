import { messageOf, Postponed, ThreedotError } from "../errors.js";

/** GitHub reports some faults of its own as it would a bad request. The second wording is GraphQL's. */
const OWN_FAULT = /an internal error occurred|something went wrong while executing/i;

/** GitHub refused a request, or with no `status`, did not answer. */
export class GitHubError extends Error {
  constructor(
    message: string,
    readonly status: number | undefined,
    /** The reasons given with a 422 or a GraphQL error. */
    readonly reasons: string[] = [],
  ) {
    super(message);
    this.name = "GitHubError";
  }

  /** The request may have been carried out even so. */
  get transient(): boolean {
    if (this.status === 422) return OWN_FAULT.test(this.message);
    return this.status === undefined || this.status >= 500 || this.status === 408;
  }
}

/** Whether GitHub refused with one of these statuses. A passing fault is no refusal, whatever its status. */
export function hasStatus(error: unknown, ...statuses: number[]): error is GitHubError {
  return error instanceof GitHubError && !error.transient && statuses.some((one) => one === error.status);
}

/** For `.catch`: turns the given refusals into `undefined`. */
export function unless(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  };
}

export interface Answer {
  status: number;
  headers: Record<string, string | number | undefined>;
  data?: { message?: string; errors?: (string | { message?: string; field?: string; type?: string })[] };
}

const DEFAULT_WAIT_MS = 60_000;

/** Octokit's own error holds the request with its headers, so none of it is kept. */
export function translate(route: string, answer: Answer | undefined, cause?: unknown): Error {
  // Octokit wraps what fetch throws. A refused certificate or proxy password is no passing fault.
  const thrown = (cause as Error | undefined)?.cause;
  if (thrown instanceof ThreedotError) return thrown;
  if (!answer) return new GitHubError(`GitHub did not answer ${route}: ${messageOf(cause)}.`, undefined);
  const { status, headers, data } = answer;
  const errors = Array.isArray(data?.errors) ? data.errors : [];
  const reasons = errors.map((error) =>
    typeof error === "string" ? error : [error.type, error.field, error.message].filter(Boolean).join(" "),
  );
  const said = [data?.message, ...reasons].filter(Boolean).join("; ");

  const spent = String(headers["x-ratelimit-remaining"]) === "0";
  const limited = status === 429 || (status === 403 && (spent || "retry-after" in headers));
  if (limited || (status < 500 && /rate.limit|submitted too quickly/i.test(said))) {
    const waitMs =
      "retry-after" in headers
        ? Number(headers["retry-after"]) * 1000
        : spent
          ? Number(headers["x-ratelimit-reset"]) * 1000 - Date.now()
          : NaN;
    return new RateLimited(Number.isNaN(waitMs) ? DEFAULT_WAIT_MS : Math.max(waitMs, 1000));
  }
  const needed = status === 403 ? headers["x-accepted-github-permissions"] : undefined;
  const remedy = needed
    ? ` Grant the permission ${needed}.`
    : status === 401
      ? " Check that the token is valid."
      : "";
  return new GitHubError(
    `GitHub answered ${route} with ${status}${said ? `: ${said.replace(/\.$/, "")}` : ""}.${remedy}`,
    status,
    reasons,
  );
}

export class RateLimited extends Postponed {
  constructor(delayMs: number) {
    super(delayMs, "GitHub's rate limit was reached.");
  }
}
