import { Postponed, ThreedotError } from "../../errors.js";
import { GitHubError } from "../../github/errors.js";
import { count } from "../../phrase.js";
import { Refusal } from "./visit.js";

const REFUSALS = {
  "head-moved": [409, "The pull request has changed since this page was made. Reload, and read what is new."],
  "outside-diff": [
    422,
    "GitHub takes no comment on these lines, as they are not within one hunk of its diff.",
  ],
  "outside-pull": [422, "This file is not in GitHub's diff of the pull request, so it takes no comment."],
  "own-pull": [422, "GitHub lets nobody approve their own pull request, or request changes to it."],
  closed: [422, "This pull request is closed, so it can be commented on but not approved or sent back."],
  locked: [403, "This conversation is locked, and GitHub lets only collaborators write in it."],
  archived: [403, "This repository is archived, so GitHub takes no comments."],
  forbidden: [403, "GitHub does not let you write in this pull request."],
  empty: [422, "Write something first."],
  gone: [404, "That comment has been deleted, or its review has been submitted."],
  unanswered: [504, "GitHub did not answer. Try again: what has arrived already is not posted twice."],
} satisfies Record<string, [status: number, message: string]>;

export function refusal(code: keyof typeof REFUSALS): Refusal {
  const [status, message] = REFUSALS[code];
  return new Refusal(status, code, message);
}

const GITHUB_WORDS: [RegExp, keyof typeof REFUSALS][] = [
  [/\block(ed)?\b/i, "locked"],
  [/archived/i, "archived"],
  [/your own pull request/i, "own-pull"],
  [/\b(closed|merged)\b/i, "closed"],
  [/need to leave a comment/i, "empty"],
  [/NOT_FOUND|already been submitted/, "gone"],
  [/could not be resolved|part of the (diff|same hunk)|too large/i, "outside-diff"],
  [/FORBIDDEN/, "forbidden"],
];

/** For `.catch`: GitHub's refusal in plain words. A token that has lapsed is left to the router, which ends the session. */
export function inPlainWords(error: unknown): never {
  if (error instanceof Postponed) {
    const seconds = Math.ceil(error.delayMs / 1000);
    const wait = seconds > 90 ? count(Math.ceil(seconds / 60), "minute") : count(seconds, "second");
    const message = `You have reached GitHub's rate limit. Try again in ${wait}.`;
    throw new Refusal(429, "rate-limited", message, { "retry-after": String(seconds) });
  }
  if (error instanceof ThreedotError && error.code === "unanswered") throw refusal("unanswered");
  if (error instanceof ThreedotError && error.code === "usage")
    throw new Refusal(422, "usage", error.message);
  if (!(error instanceof GitHubError) || error.status === 401) throw error;
  if (error.transient) throw refusal("unanswered");
  const known = GITHUB_WORDS.find(([words]) => words.test(error.message))?.[1];
  if (known) throw refusal(known);
  if (error.status === 403 || error.status === 404) throw refusal("forbidden");
  throw new Refusal(422, "refused", `GitHub refused this: ${error.reasons.join("; ") || error.message}`);
}
