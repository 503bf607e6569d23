import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createSecureContext, type SecureContext } from "node:tls";
import { Agent, type Dispatcher, ProxyAgent, type RequestInit, fetch as undiciFetch } from "undici";
import type { Authorities, Route } from "../git/route.js";

/** A `fetch` that takes the route's proxy and trusts its authorities. */
export function routedFetch(route: Route): typeof fetch {
  const dispatcher = dispatcherFor(route);
  return (input, init) => {
    // undici does not know Node's own `Request` and `Headers`, so they are taken apart.
    const request = new Request(input, init);
    const { url, method, headers, redirect, signal } = request;
    const options = { method, headers: [...headers], body: init?.body ?? request.body, redirect };
    const sending = { ...options, signal: init?.signal ?? signal, duplex: "half", dispatcher };
    return undiciFetch(url, sending as RequestInit) as Promise<unknown> as Promise<Response>;
  };
}

function dispatcherFor({ proxy, authorities }: Route): Dispatcher {
  const trust = authorities.length > 0 ? { secureContext: trusting(authorities) } : {};
  if (!proxy) return new Agent({ connect: trust });
  const { address, credentials } = proxy;
  const options = { uri: address.replace(/^socks5h:/, "socks5:"), requestTls: trust, proxyTls: trust };
  if (address.startsWith("socks")) return new ProxyAgent({ ...options, ...credentials });
  const basic =
    credentials && Buffer.from(`${credentials.username}:${credentials.password}`).toString("base64");
  // As with git, plain http is forwarded: many proxies open tunnels to port 443 alone.
  return new ProxyAgent({ ...options, proxyTunnel: false, token: basic && `Basic ${basic}` });
}

function trusting(authorities: Authorities[]): SecureContext {
  // The `ca` option would replace the usual roots, and Node 20 cannot list them when they are the system's.
  const secure = createSecureContext();
  const store = secure.context as { addCACert(pem: string): void };
  for (const pem of authorities.flatMap(certificatesIn)) store.addCACert(pem);
  return secure;
}

/** A setting that holds no certificate adds none. It is named if one is then refused. */
function certificatesIn({ path, isFolder }: Authorities): string[] {
  const orNothing = (read: () => string[]): string[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  const files = isFolder ? orNothing(() => readdirSync(path).map((name) => join(path, name))) : [path];
  return files.flatMap((file) => orNothing(() => [readFileSync(file, "utf8")]));
}
