import { BlockList, isIP } from "node:net";
import { unescape } from "node:querystring";
import { ThreedotError } from "../errors.js";

export interface Proxy {
  /** Without credentials, so it may be printed. */
  address: string;
  credentials: { username: string; password: string } | undefined;
  /** The variable or config key that named it. */
  setting: string;
}

const USUAL_PORTS: Record<string, string> = {
  "http:": "80",
  "https:": "443",
  "socks5:": "1080",
  "socks5h:": "1080",
};

/** The proxy for an address, in git's order of precedence. `configured` is git's `http.proxy`, where "" means none. */
export function chooseProxy(url: URL, configured: string | undefined): Proxy | undefined {
  const [setting, value] =
    configured === undefined
      ? (variable(`${url.protocol.slice(0, -1)}_proxy`) ?? variable("all_proxy") ?? ["", ""])
      : ["git's http.proxy", configured];
  const exceptions =
    variable("no_proxy")?.[1]
      .toLowerCase()
      .split(/[\s,]+/) ?? [];
  if (value === "" || exceptions.some((exception) => covers(exception, url))) return undefined;
  return parseProxy(setting, value.trim());
}

function variable(lowerCase: string): [name: string, value: string] | undefined {
  const name = [lowerCase, lowerCase.toUpperCase()].find((one) => process.env[one]);
  return name === undefined ? undefined : [name, process.env[name]!];
}

function parseProxy(setting: string, value: string): Proxy {
  const text = value.includes("://") ? value : `http://${value}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An @ after the host means that part of a password has been taken for the address.
  if (
    !url?.hostname ||
    !(url.protocol in USUAL_PORTS) ||
    (url.pathname + url.search + url.hash).includes("@")
  ) {
    throw new ThreedotError(
      "proxy",
      `${setting} is not the address of an http, https or socks5 proxy. Write it like http://USER:PASSWORD@proxy.example.com:3128, with special characters percent-encoded.`,
    );
  }
  const { protocol, hostname, port, username, password } = url;
  return {
    address: `${protocol}//${hostname}:${port || USUAL_PORTS[protocol]}`,
    credentials: username ? { username: unescape(username), password: unescape(password) } : undefined,
    setting,
  };
}

/** Whether one entry of `NO_PROXY` stands for an address. */
function covers(exception: string, url: URL): boolean {
  if (exception === "*") return true;
  const bare = (host: string): string => host.replace(/^\*?\.|^\[|[.\]]$/g, "");
  const host = bare(url.hostname);
  const [, name = exception, port] = /^([^:]+|\[.+\]):(\d+)$/.exec(exception) ?? [];
  if (port !== undefined && port !== (url.port || USUAL_PORTS[url.protocol])) return false;
  const version = isIP(host);
  if (version === 0) return `.${host}`.endsWith(`.${bare(name)}`);

  const [family, width] = version === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [network = "", bits = String(width)] = bare(name).split("/");
  if (isIP(network) !== version || !/^\d+$/.test(bits) || Number(bits) > width) return false;
  const range = new BlockList();
  range.addSubnet(network, Number(bits), family);
  return range.check(host, family);
}

/** The colon stays when the password is empty, or git would ask for one. */
export function withCredentials({ address, credentials }: Proxy): string {
  if (!credentials) return address;
  const { username, password } = credentials;
  return address.replace("://", `://${encodeURIComponent(username)}:${encodeURIComponent(password)}@`);
}

export function proxySignInError({ address, credentials, setting }: Proxy): ThreedotError {
  const cause = credentials ? "refused the user name and password" : "wants a user name and password";
  return new ThreedotError(
    "proxy",
    `The proxy ${address} ${cause}. Set ${setting} to ${address.replace("://", "://USER:PASSWORD@")}.`,
  );
}
