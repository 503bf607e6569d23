import type { ServerResponse } from "node:http";
import { Postponed, ThreedotError } from "../../errors.js";
import { GitHubError } from "../../github/errors.js";
import { linkTo, notice } from "./notices.js";
import { tooMany } from "./rate-limit.js";
import { json, Refusal, type Reply } from "./visit.js";

const SECURITY_HEADERS = {
  "cache-control": "no-store",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  // With no-referrer, the sign-out form would not name its origin.
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "x-robots-tag": "noindex",
};

function policyFor({ scripts, styles }: NonNullable<Reply["hashes"]>): string {
  return [
    "default-src 'none'",
    ...(scripts.length > 0 ? [`script-src ${scripts.join(" ")}`, "connect-src 'self'"] : []),
    ...(styles.length > 0 ? [`style-src ${styles.join(" ")}`] : []),
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
}

export function send(response: ServerResponse, reply: Reply, baseUrl: string): void {
  const { status, type, body, headers, hashes = { scripts: [], styles: [] } } = reply;
  response
    .writeHead(status, {
      ...headers,
      ...SECURITY_HEADERS,
      ...(baseUrl.startsWith("https:") && { "strict-transport-security": "max-age=15552000" }),
      "content-security-policy": policyFor(hashes),
      "content-type": type,
      "content-length": Buffer.byteLength(body),
    })
    .end(body);
}

/** What to tell a visitor of an error that no route dealt with. Its own message is for the log. */
export function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof Postponed) return tooMany("GitHub's rate limit was reached.", error.delayMs);
  if (error instanceof GitHubError)
    return new Refusal(502, "github", "GitHub did not answer as it should. Try again in a moment.");
  const code = error instanceof ThreedotError ? error.code : "failed";
  return new Refusal(500, code, "threedot could not answer. The App's log has the cause.");
}

const TITLES: Record<number, string> = { 404: "Not found", 429: "Too many requests" };

export function refusalReply(refusal: Refusal, forScript: boolean, baseUrl: string): Reply {
  const { status, code, message, headers } = refusal;
  if (forScript) return { ...json({ code, error: message }, status), headers };
  const next = code === "not-found" && linkTo(`${baseUrl}/auth/sign-out`, "See who is signed in");
  return { ...notice(status, TITLES[status] ?? "That did not work", message, next), headers };
}
