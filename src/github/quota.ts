import type { Answer } from "./errors.js";

/** What is left of one of GitHub's hourly quotas. */
export interface Quota {
  /** "core" for REST, or "graphql". */
  resource: string;
  limit: number;
  remaining: number;
  /** In milliseconds since the epoch. */
  resetsAt: number;
}

/** An Enterprise Server sends none unless its limits are turned on. */
export function quotaOf({ headers }: Pick<Answer, "headers">, isGraphql: boolean): Quota | undefined {
  const numberOf = (name: string): number => parseInt(String(headers[`x-ratelimit-${name}`]), 10);
  const [limit, remaining, reset] = [numberOf("limit"), numberOf("remaining"), numberOf("reset")];
  if (!(limit > 0 && remaining >= 0 && reset > 0)) return undefined;
  const resource = String(headers["x-ratelimit-resource"] ?? (isGraphql ? "graphql" : "core"));
  return { resource, limit, remaining, resetsAt: reset * 1000 };
}
