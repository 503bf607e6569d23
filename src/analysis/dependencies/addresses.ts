import { cut } from "../../values.js";

const UNREADABLE = "(unreadable address)";
const SHORTHANDS = new Map([
  ["github", "github.com"],
  ["gitlab", "gitlab.com"],
  ["bitbucket", "bitbucket.org"],
]);

/** Undefined for what is no remote address, such as a version or a path. */
function parse(address: string): URL | typeof UNREADABLE | undefined {
  if (!address.includes(":")) return undefined;
  const [scheme, rest] = cut(address, ":");
  const known = SHORTHANDS.get(scheme);
  const url = known
    ? `https://${known}/${rest}`
    : address
        .replace(/^(?:\w+\+)?(?=https?:)/i, "")
        .replace(/^(?:(?:git\+)?ssh:\/\/)?([\w.-]+@[\w.-]+):(?!\d+\/)/, "ssh://$1/");
  // Clients forgive missing slashes after `https:`.
  if (/^(?:\w+\+)?file:/i.test(url) || !/^https?:|:\/\//i.test(url)) return undefined;
  // Without a host, any credentials would pass for part of the path.
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  return parsed?.host ? parsed : UNREADABLE;
}

export function hostsOf(...addresses: (string | undefined)[]): string[] {
  const urls = addresses.flatMap((address) => (address ? (parse(address) ?? []) : []));
  return [...new Set(urls.map((url) => (url === UNREADABLE ? url : url.host.toLowerCase())))];
}

/** A version may be an address, and a token may be in its user, its query or its folders. */
export function withoutSecrets(version: string): string {
  const url = parse(version);
  if (url === undefined || url === UNREADABLE) return url ?? version;
  const folders = url.pathname.split("/").filter(Boolean);
  const isRepository = folders.length === 2 && /^git|\.git\b/.test(version);
  const shown = folders.length < 2 || isRepository ? folders : ["…", folders.at(-1)];
  return [url.host, ...shown].join("/") + url.hash;
}

/** A package from a path or from git is packed where it is installed, so no published checksum binds its version. */
export const isPackedLocally = (address = ""): boolean =>
  /^(?:file|exec|git(?:\+\w+|hub|lab)?|bitbucket|ssh):|^git@|\.git#|#commit=/.test(address);

/** A package from git keeps its version from commit to commit, so the commit is made part of it. */
export function withCommit(version: string, address = ""): string {
  const isGit = /^git|\.git#|#commit=/.test(address);
  const commit = isGit ? /#(?:commit=)?([0-9a-f]{7})[0-9a-f]*$/.exec(address)?.[1] : undefined;
  return commit && version !== address ? `${version}#${commit}` : version;
}
