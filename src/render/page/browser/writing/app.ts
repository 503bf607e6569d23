// Requests to the App, and what it last said of the pull request.
import type { FullState, Seen } from "../../exchange.js";
import { element, hostedAt } from "../dom.js";

const given = document.getElementById("review")?.dataset.state;

/** Only a page that the App serves has a state, and only there does any of this folder run. */
export const canWrite = given !== undefined;
export const state = JSON.parse(given ?? "{}") as Omit<FullState, "html">;
export const seen: Seen = { head: document.querySelector("main")!.dataset.head!, base: state.base };

export const hasMoved = (): boolean => state.head !== seen.head || state.base !== seen.base;

export class Failure extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Longer than the App waits for GitHub. */
const DEADLINE_MS = 90_000;

export async function ask<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  const response = await fetch(hostedAt! + path, {
    method,
    headers: { accept: "application/json", "content-type": "application/json", "x-csrf-token": state.csrf },
    body: method === "GET" ? null : JSON.stringify(body ?? {}),
    signal: AbortSignal.timeout(DEADLINE_MS),
  }).catch(() => undefined);
  const answer = (await response?.json().catch(() => undefined)) as
    { code?: string; error?: string } | undefined;
  if (response?.ok && answer) return answer as Answer;
  if (response?.status === 401) throw new Failure("signed-out", "Your session has ended.");
  throw new Failure(
    answer?.code ?? "unanswered",
    answer?.error ?? "No answer came. Try again: what has arrived already is not posted twice.",
  );
}

/** A sign-in in another tab changes the value that a write must carry, and may change the person. */
export async function readState(only: "head" | "all"): Promise<string | undefined> {
  const { html, ...now } = await ask<Partial<FullState>>(
    "GET",
    only === "head" ? "/state?only=head" : "/state",
  );
  if (now.key !== state.key) throw new Failure("other-person", `You are now signed in as ${now.login}.`);
  Object.assign(state, now);
  return html;
}

export async function write<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  try {
    return await ask(method, path, body);
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== "csrf") throw error;
    await readState("head");
    return ask(method, path, body);
  }
}

const WAYS_ON: Record<string, string> = {
  "signed-out": "Sign in again",
  "head-moved": "Reload",
  "other-person": "Reload",
};

/** A failure's words, and the link that gets past it. Asking for the page anew also signs in. */
export function explained({ code, message }: Failure): (Node | string)[] {
  const way = WAYS_ON[code];
  return way ? [`${message} `, element("a", { href: hostedAt! + location.search }, way)] : [message];
}
