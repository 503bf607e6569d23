import { codeOf, messageOf } from "../errors.js";
import { proxySignInError } from "../git/proxy.js";
import { certificateError, findRoute, type Route, throughProxy } from "../git/route.js";
import { hostAt } from "./host.js";

const CERTIFICATE_FAULT = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$|^INVALID_(CA|PURPOSE)$/;

/** By origin. Each is made at its first request, which is after `.env` has been read. */
const ways = new Map<string, Promise<{ route: Route; send: typeof fetch }>>();

/**
 * Every request to GitHub leaves through here, by the proxy and with the authorities that git uses.
 * It rejects with a `ThreedotError` when only a change of settings can help.
 */
export const networkFetch: typeof fetch = async (input, init) => {
  const { origin } = new URL(typeof input === "object" && "url" in input ? input.url : input);
  if (!ways.has(origin)) ways.set(origin, openWay(origin));
  const { route, send } = await ways.get(origin)!;
  try {
    return await send(input, init);
  } catch (error) {
    throw init?.signal?.aborted ? error : explain(error, route);
  }
};

/** The proxy that requests to an address go through, without its credentials. */
export async function proxyFor(url: string): Promise<string | undefined> {
  return (await routeTo(new URL(url).origin)).proxy?.address;
}

function routeTo(origin: string): Promise<Route> {
  // What git is told about github.com holds for api.github.com too.
  const server = hostAt(origin.replace("://api.", "://"));
  return findRoute(origin, server.apiUrl === origin ? server.serverUrl : origin);
}

async function openWay(origin: string): Promise<{ route: Route; send: typeof fetch }> {
  const route = await routeTo(origin);
  const isPlain = !route.proxy && (route.authorities.length === 0 || origin.startsWith("http:"));
  // Most users need no undici, and are spared the time that it takes to load.
  if (isPlain) return { route, send: (input, init) => fetch(input, init) };
  return { route, send: (await import("./routed-fetch.js")).routedFetch(route) };
}

function explain(error: unknown, route: Route): unknown {
  // Fetch says only "fetch failed", and keeps the reason further down.
  let root = error;
  while ((root as Error | undefined)?.cause) root = (root as Error).cause;
  const reason = messageOf(root) || String(codeOf(root));
  if (CERTIFICATE_FAULT.test(String(codeOf(root)))) return certificateError(route, reason);
  if (!route.proxy) return error;
  return reason.includes("(407)") ? proxySignInError(route.proxy) : new Error(reason + throughProxy(route));
}
