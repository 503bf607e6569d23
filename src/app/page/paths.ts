import { parseRepositoryName } from "../../github/addresses.js";
import type { PullAddress } from "../../github/pulls.js";
import type { Route } from "./visit.js";

export interface PullTarget {
  kind: "pull";
  address: PullAddress;
  route: Route;
  params: Record<string, string>;
}

export type Target = PullTarget | { kind: "callback" | "sign-out" };

export const pathOf = ({ owner, repo, number }: PullAddress): string => `/${owner}/${repo}/pull/${number}`;

/** For Markdown too, where a parenthesis would end the link. */
export const pageUrlOf = (baseUrl: string, address: PullAddress): string =>
  (baseUrl + pathOf(address)).replaceAll("(", "%28").replaceAll(")", "%29");

/** Where GitHub sends a person back to. The App's settings must list it exactly. */
export const callbackUrlOf = (baseUrl: string): string => `${baseUrl}/auth/callback`;

/** A proxy may pass the public address's path on, or take it off. */
export function findTarget(
  method: string,
  path: string,
  prefix: string,
  routes: Route[],
): Target | undefined {
  const inner = prefix && path.startsWith(`${prefix}/`) && match(method, path.slice(prefix.length), routes);
  return inner || match(method, path, routes);
}

function match(method: string, path: string, routes: Route[]): Target | undefined {
  if (path === "/auth/callback" && method === "GET") return { kind: "callback" };
  if (path === "/auth/sign-out" && ["GET", "POST"].includes(method)) return { kind: "sign-out" };
  const [, fullName = "", number, rest = ""] =
    /^\/([^/]{1,100}\/[^/]{1,100})\/pull\/([1-9]\d{0,8})((?:\/[\w-]+)*)\/?$/.exec(path) ?? [];
  const name = parseRepositoryName(fullName);
  if (!name) return undefined;
  for (const route of routes.filter((one) => one.method === method)) {
    const found = new RegExp(`^${route.path.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`).exec(rest);
    if (found)
      return {
        kind: "pull",
        address: { ...name, number: Number(number) },
        route,
        params: { ...found.groups },
      };
  }
  return undefined;
}
