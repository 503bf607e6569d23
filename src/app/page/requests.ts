import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Refusal } from "./visit.js";

/** Room for GitHub's longest comment, with every character escaped. */
const LONGEST_BODY = 2 ** 20;
/** A body that trickles in holds one of the places for requests under way. */
const BODY_DEADLINE_MS = 30_000;

export function isSameSecret(given: unknown, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return typeof given === "string" && timingSafeEqual(digest(given), digest(secret));
}

/** Whether a script asks, which must not be sent to GitHub's sign-in. */
export function isFromScript({ headers }: IncomingMessage): boolean {
  return headers["sec-fetch-dest"] === "empty" || /^application\/json\b/.test(headers.accept ?? "");
}

export const isForm = ({ headers }: IncomingMessage): boolean =>
  /^application\/x-www-form-urlencoded\b/i.test(headers["content-type"] ?? "");

/** SameSite alone would let a sibling domain write. */
export function requireOwnSite({ headers }: IncomingMessage, baseUrl: string): void {
  const { origin, "sec-fetch-site": site } = headers;
  // A form on a page that sends no referrer has the origin "null".
  const own = [undefined, new URL(baseUrl).origin, ...(site ? ["null"] : [])];
  if (own.includes(origin) && (!site || site === "same-origin")) return;
  throw new Refusal(403, "other-site", `Only the page at ${baseUrl} may send this.`);
}

export function requireCsrf(given: unknown, csrf: string): void {
  if (!isSameSecret(given, csrf))
    throw new Refusal(403, "csrf", "This page is from an earlier sign-in. Reload it, and try again.");
}

export async function readText(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  const deadline = setTimeout(() => request.destroy(), BODY_DEADLINE_MS).unref();
  request.once("close", () => clearTimeout(deadline));
  // The rest is read and dropped, as a client that is cut off while it sends does not see the answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= LONGEST_BODY) chunks.push(chunk);
    else if (size > 16 * LONGEST_BODY) break;
  }
  if (size > LONGEST_BODY) throw new Refusal(413, "too-large", "The request is over 1 MB. Send less text.");
  return Buffer.concat(chunks).toString();
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
  const text = await readText(request);
  if (text === "") return undefined;
  if (!/^application\/json\s*(;|$)/i.test(request.headers["content-type"] ?? ""))
    throw new Refusal(415, "not-json", "Send the body as application/json.");
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, "not-json", "The body is not valid JSON.");
  }
}

export function acceptsGzip({ headers }: IncomingMessage): boolean {
  return /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i.test(headers["accept-encoding"] ?? "");
}
