import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { messageOf } from "../errors.js";
import { networkFetch } from "../github/network.js";

export interface Webhook {
  id: string;
  name: string;
  signature: string;
  payload: string;
}

const ANSWER_MS = 5000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;
const ignore = (): void => undefined;

/** smee-client brings a dispatcher of its own, which would bypass the proxy and certificate settings. */
function request(url: string | URL, init: RequestInit & { dispatcher?: unknown }): Promise<Response> {
  const options = { ...init };
  delete options.dispatcher;
  return networkFetch(url, options);
}

/** Resolves to the address of a new channel on a smee server. */
export async function createChannel(server: string): Promise<string> {
  const { SmeeClient } = await import("smee-client");
  const newChannelUrl = `${server.replace(/\/+$/, "")}/new`;
  const fetch = (url: string, init: RequestInit): Promise<Response> =>
    request(url, { ...init, signal: AbortSignal.timeout(ANSWER_MS) });
  return new URL(await SmeeClient.createChannel({ newChannelUrl, fetch: fetch as never }), newChannelUrl)
    .href;
}

/**
 * Hands a channel's webhooks to `receive` until `signal` is aborted, connecting again whenever it must.
 * Resolves once the first attempt has had its chance.
 */
export async function followChannel(
  channel: string,
  receive: (webhook: Webhook) => Promise<void>,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  const { SmeeClient } = await import("smee-client");
  // Whoever knows the whole address can read the webhooks.
  const proxy = new URL(channel).origin;
  let tried: () => void;
  const firstAttempt = new Promise<void>((resolve) => (tried = resolve));
  let pauseMs = FIRST_PAUSE_MS;

  async function take(message: string): Promise<void> {
    try {
      await receive(webhookIn(message));
    } catch (error) {
      log.warn({ proxy, reason: messageOf(error) }, "dropped a message from the webhook proxy");
    }
  }

  async function connectUntilLost(): Promise<void> {
    // Its own forwarding would send to this server through HTTP_PROXY, and crashes on a message with no body.
    const client = new SmeeClient({
      ...{ source: channel, target: channel, forward: false },
      ...{ fetch: request, logger: { info: ignore, error: ignore } },
    });
    client.onmessage = ({ data }) => void take(String(data));
    client.onopen = () => {
      log.info({ proxy }, "connected to the webhook proxy");
      pauseMs = FIRST_PAUSE_MS;
      tried();
    };
    let end = ignore;
    const reason = await new Promise<string | undefined>((resolve) => {
      signal.addEventListener("abort", (end = () => resolve(undefined)));
      client.onerror = ({ message }) => resolve(message ?? "the connection ended");
      client.start().catch(ignore);
    });
    signal.removeEventListener("abort", end);
    await client.stop();
    if (reason) log.warn({ proxy, reason }, "no connection to WEBHOOK_PROXY_URL; trying again");
    tried();
  }

  void (async () => {
    // The client alone gives up for good after one answer that is not 200.
    while (!signal.aborted) {
      await connectUntilLost();
      await sleep(pauseMs, undefined, { signal }).catch(ignore);
      pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS);
    }
  })();
  await Promise.race([firstAttempt, sleep(ANSWER_MS, undefined, { ref: false })]);
}

/** A smee server sends a request's headers and its parsed body as one object. */
function webhookIn(message: string): Webhook {
  const fields = JSON.parse(message) as Record<string, unknown>;
  const header = (name: string): string => {
    const value = fields[name];
    if (typeof value !== "string") throw new Error(`it has no ${name} header`);
    return value;
  };
  return {
    id: header("x-github-delivery"),
    name: header("x-github-event"),
    signature: header("x-hub-signature-256"),
    payload: JSON.stringify(fields.body ?? null),
  };
}
