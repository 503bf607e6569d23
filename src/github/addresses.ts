import type { Host } from "./host.js";
import type { PullAddress, RepositoryName } from "./pulls.js";

/** A repository as a remote's address or a link names it. */
export interface Located extends RepositoryName {
  /** The web address of its host. For ssh it is a guess. */
  serverUrl: string;
  overSsh: boolean;
}

export const PULL_REF = /\bpull\/(\d+)\/(?:head|merge)\b/;
const NAME = /^(?!\.+\/)([\w.-]+)\/(?!\.+$)([\w.-]+)$/;

export function parseRepositoryName(text: string): RepositoryName | undefined {
  const [, owner, repo] = NAME.exec(text) ?? [];
  return owner && repo ? { owner, repo } : undefined;
}

export const fullName = ({ owner, repo }: RepositoryName): string => `${owner}/${repo}`;

/** Reads the forms that git takes: `https://`, `ssh://`, `git://`, `user@host:path` and `[host:port]:path`. */
function asUrl(text: string): URL | undefined {
  const address = text.includes("://")
    ? text
    : text.replace(/^(?:\[([^/:]+:\d+)\]|([^/:[]*\[[^/]+\]|[^/:]+)):\/?/, "ssh://$1$2/");
  const known = /^(https?|ssh|git|git\+ssh|ssh\+git):\/\//.test(address) && URL.canParse(address);
  return known ? new URL(address) : undefined;
}

/** What git would ask ssh to connect to, if the address is one for ssh. */
export function sshTargetOf(text: string): { host: string; user: string | undefined } | undefined {
  const url = asUrl(text);
  return url?.protocol.includes("ssh") ? { host: url.hostname, user: url.username || undefined } : undefined;
}

export function parseRemoteUrl(text: string): Located | undefined {
  const url = asUrl(text);
  if (!url) return undefined;
  const { protocol, origin, hostname, pathname } = url;
  const name = parseRepositoryName(pathname.slice(1).replace(/(\.git)?\/*$/, ""));
  if (!name || !/^[\w[][\w.:\]-]*$/.test(hostname)) return undefined;
  const overSsh = !protocol.startsWith("http");
  const server = overSsh ? `https://${hostname.toLowerCase().replace(/\.$/, "")}` : origin;
  if (!URL.canParse(server)) return undefined;
  return {
    ...name,
    overSsh,
    serverUrl: server.replace(/^\w+:\/\/((ssh|www)\.)?(github\.com)$/, "https://$3"),
  };
}

export function parsePullUrl(text: string): (Located & PullAddress) | undefined {
  const [, repository = "", number] =
    /^(https?:\/\/[^?#]+?)\/pull\/([1-9]\d{0,8})(?:[/?#]|$)/.exec(text) ?? [];
  const located = parseRemoteUrl(repository);
  return located && { ...located, number: Number(number) };
}

export function isOn({ serverUrl }: Host, located: Located): boolean {
  const [ours, theirs] = [new URL(serverUrl), new URL(located.serverUrl)];
  return located.overSsh ? ours.hostname === theirs.hostname : ours.host === theirs.host;
}

/** A name such as `work`, `github.com-work` or `ssh.github.example.com`, which may stand for the host. */
export function mayBeAliasOf({ serverUrl }: Host, located: Located): boolean {
  const [ours, theirs] = [new URL(serverUrl).hostname, new URL(located.serverUrl).hostname];
  return (
    located.overSsh && (!theirs.includes(".") || theirs.startsWith(`${ours}-`) || theirs.endsWith(`.${ours}`))
  );
}
