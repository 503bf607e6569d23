import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";
import { ThreedotError } from "../errors.js";
import { parseConfig } from "./config.js";
import { type ConfigEntry, userEnvironment } from "./environment.js";
import { chooseProxy, type Proxy } from "./proxy.js";
import { Git } from "./run.js";

/** A file or folder of certificate authorities, trusted beside the usual ones. */
export interface Authorities {
  setting: string;
  path: string;
  isFolder: boolean;
}

/** How to reach an address. The API and git both go by it, so one setting serves both. */
export interface Route {
  host: string;
  proxy: Proxy | undefined;
  authorities: Authorities[];
  /** Those that were named but cannot be read. They matter only once a certificate is refused. */
  unreadable: Authorities[];
  /** The user's settings for git's TLS library and its dealings with a proxy. */
  gitOnly: ConfigEntry[];
}

const GIT_ONLY = /^http\.(sslbackend|schannelcheckrevoke|proxyauthmethod|version)$/;
const PATHS = ["http.sslcainfo", "http.sslcapath", "http.proxysslcainfo"];

let configDir = ".";

/** Names the clone whose own git config counts, if it is not the one that the process runs in. */
export function routeByConfigIn(dir: string): void {
  configDir = dir;
}

/** `scope` is the address that git's `http.<url>.*` settings are matched against. */
export async function findRoute(address: string, scope = address): Promise<Route> {
  if (!/^https?:\/\//i.test(address))
    return { host: "", proxy: undefined, authorities: [], unreadable: [], gitOnly: [] };
  const url = new URL(address);
  // Without git, or with a config that it cannot read, the environment still counts.
  const config = await readHttpConfig(scope).catch(() => new Map<string, string>());
  const fromVariable = (setting: string, isFolder = false): Authorities | undefined => {
    const path = process.env[setting];
    return path ? { setting, path: resolve(path), isFolder } : undefined;
  };
  const fromConfig = (key: string, isFolder = false): Authorities | undefined => {
    const path = config.get(key.toLowerCase());
    return path ? { setting: `git's ${key}`, path: resolve(configDir, path), isFolder } : undefined;
  };
  const named = [
    fromVariable("GIT_SSL_CAINFO") ?? fromConfig("http.sslCAInfo"),
    fromVariable("GIT_SSL_CAPATH", true) ?? fromConfig("http.sslCAPath", true),
    fromVariable("GIT_PROXY_SSL_CAINFO") ?? fromConfig("http.proxySSLCAInfo"),
    fromVariable("NODE_EXTRA_CA_CERTS"),
  ].filter((one) => one !== undefined);
  return {
    host: url.host,
    proxy: chooseProxy(url, config.get("http.proxy")),
    authorities: named.filter(isReadable),
    unreadable: named.filter((one) => !isReadable(one)),
    gitOnly: [...config].filter(([key]) => GIT_ONLY.test(key)),
  };
}

async function readHttpConfig(url: string): Promise<Map<string, string>> {
  const git = new Git({ cwd: configDir, env: userEnvironment() });
  // A folder among a pull request's files can pose as a bare repository, with a config of its own.
  const ask = (...args: string[]): Promise<string> =>
    git.text(["-c", "safe.bareRepository=explicit", "config", "-z", ...args, url], { exits: [0, 1] });
  const config = new Map(parseConfig(await ask("--get-urlmatch", "http")));
  for (const key of PATHS.filter((one) => /^[~%]/.test(config.get(one) ?? "")))
    config.set(key, (await ask("--type=path", "--get-urlmatch", key)).slice(0, -1));
  return config;
}

function isReadable({ path }: Authorities): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** For the end of a message about a connection that failed. */
export function throughProxy({ proxy }: Route): string {
  return proxy ? ` (through the proxy ${proxy.address}, from ${proxy.setting})` : "";
}

export function certificateError(route: Route, reason: string): ThreedotError {
  const named = ({ setting, path }: Authorities): string => `${setting} (${path})`;
  const sentences = [
    `The certificate of ${route.host}${throughProxy(route)} was refused: ${reason.replace(/\.$/, "")}.`,
    ...route.unreadable.map((one) => `${named(one)} cannot be read.`),
    ...(route.authorities.length > 0 ? [`Also tried: ${route.authorities.map(named).join(", ")}.`] : []),
    "If a private authority signed it, set NODE_EXTRA_CA_CERTS or git's http.sslCAInfo to that authority's PEM file.",
  ];
  return new ThreedotError("certificate", sentences.join(" "));
}
