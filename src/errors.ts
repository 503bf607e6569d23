/** A failure whose message names the cause and the remedy. Trying again unchanged will not help. */
export class ThreedotError extends Error {
  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = "ThreedotError";
  }
}

export function usageError(message: string): ThreedotError {
  return new ThreedotError("usage", message);
}

/** The work is sound but must wait, as for a rate limit. */
export class Postponed extends Error {
  constructor(
    readonly delayMs: number,
    reason: string,
  ) {
    super(`${reason} Try again${delayMs > 0 ? ` in ${Math.ceil(delayMs / 1000)} s` : ""}.`);
    this.name = "Postponed";
  }
}

export function messageOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error
    ? String(error.message)
    : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return typeof error === "object" && error !== null && "code" in error ? error.code : undefined;
}
