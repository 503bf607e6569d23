import type { Client } from "../../github/client.js";
import type { Pull } from "../../github/pulls.js";

export interface Person {
  id: number;
  login: string;
}

/** One request by a signed-in person whom GitHub has just let read this pull request. */
export interface Visit {
  person: Person;
  /** Holds the person's own token. */
  client: Client;
  /** Read for this request, with that token. */
  pull: Pull;
  installation: number;
  acceptsGzip: boolean;
  /** What the `:names` in the route's path matched. */
  params: Record<string, string>;
  query: URLSearchParams;
  /** The JSON of a write, unchecked. */
  body: unknown;
  /** A write must send this in the `x-csrf-token` header. Each sign-in gives another. */
  csrf: string;
  /** The App's public address, with no slash at the end. */
  baseUrl: string;
  /** The public address of this pull request's page. */
  pageUrl: string;
}

export interface Reply {
  status: number;
  type: string;
  body: string | Uint8Array;
  /** In lower case. They cannot replace a security header. */
  headers?: Record<string, string>;
  /** The only inline scripts and styles that may run, each as `'sha256-…'`. */
  hashes?: { scripts: string[]; styles: string[] };
  /** The request only waited, and is not charged to the rate limit. */
  uncounted?: true;
}

export interface Route {
  method: "GET" | "POST" | "PATCH" | "DELETE";
  /** What follows `/OWNER/REPO/pull/N`: nothing, or such as `/lines` or `/comments/:id`. */
  path: string;
  answer: (visit: Visit) => Promise<Reply>;
}

/** Thrown to refuse a request. A script gets `{ code, error }`, and a person gets the message as a page. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
    this.name = "Refusal";
  }
}

export const HTML = "text/html; charset=utf-8";

export function json(value: unknown, status = 200): Reply {
  return { status, type: "application/json; charset=utf-8", body: JSON.stringify(value) };
}

export function redirect(location: string, headers: Record<string, string> = {}): Reply {
  return { status: 302, type: "text/plain; charset=utf-8", body: "", headers: { ...headers, location } };
}
