import type { Server, ServerResponse } from "node:http";
import { codeOf, messageOf, ThreedotError } from "../errors.js";
import type { Setup } from "./config.js";

/** Storing a webhook takes 3 s at the very most. */
const LAST_ANSWER_MS = 5000;
/**
 * Longer than proxies keep an idle connection: a minute in nginx, ten in Google Cloud. With Node's five seconds,
 * a webhook that is sent just as the server hangs up is lost until the next catch-up.
 */
export const KEEP_ALIVE_MS = 620_000;

/** For `.catch` on a server that is starting. */
export function cannotListen({ host, port }: Setup): (error: unknown) => never {
  return (error) => {
    const cause = codeOf(error) === "EADDRINUSE" ? "the port is in use" : messageOf(error);
    throw new ThreedotError(
      "config",
      `Cannot listen on ${host}:${port}: ${cause}. Set another PORT or HOST.`,
    );
  };
}

/**
 * Gives a function that frees the port at once, answers the requests in hand, and then hangs up on everyone.
 * `close` alone would wait for a browser or a load balancer to give up its connection.
 */
export function closerOf(server: Server): () => Promise<void> {
  const unanswered = new Set<ServerResponse>();
  const hangUpIfDone = (): void => {
    if (!server.listening && unanswered.size === 0) server.closeAllConnections();
  };
  server.prependListener("request", (_request, response) => {
    unanswered.add(response);
    response.on("close", () => (unanswered.delete(response), hangUpIfDone()));
  });
  return async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    const deadline = setTimeout(() => server.closeAllConnections(), LAST_ANSWER_MS);
    hangUpIfDone();
    await closed;
    clearTimeout(deadline);
  };
}
