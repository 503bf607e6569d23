import { BlockList, isIP } from "node:net";
import type { Host } from "../../github/host.js";

function ranges(...subnets: string[]): BlockList {
  const list = new BlockList();
  for (const [address = "", bits] of subnets.map((subnet) => subnet.split("/")))
    list.addSubnet(address, Number(bits), address.includes(":") ? "ipv6" : "ipv4");
  return list;
}

const LOOPBACK = ranges("0.0.0.0/8", "127.0.0.0/8", "::/127");
const PRIVATE = ranges(
  ...["10.0.0.0/8", "100.64.0.0/10", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24", "192.168.0.0/16"],
  ...["198.18.0.0/15", "224.0.0.0/3", "fc00::/7", "fe80::/9", "ff00::/8"],
);
const PRIVATE_NAME = /^[^.]+$|\.(local|localdomain|internal|intranet|private|lan|home|corp|home\.arpa|svc)$/;

/** Who can reach an address, by its form alone: this machine's DNS may not answer as GitHub's does. */
export function reachOf(url: string): "machine" | "network" | "internet" {
  const name = new URL(url).hostname.replace(/^\[|\]$|\.$/g, "");
  if (!isIP(name))
    return /(^|\.)localhost$/.test(name) ? "machine" : PRIVATE_NAME.test(name) ? "network" : "internet";
  const family = isIP(name) === 6 ? "ipv6" : "ipv4";
  return LOOPBACK.check(name, family) ? "machine" : PRIVATE.check(name, family) ? "network" : "internet";
}

/** As against the GitHubs that GitHub runs, whose API has a host of its own. */
export function isEnterpriseServer({ serverUrl, apiUrl }: Host): boolean {
  return apiUrl.startsWith(`${serverUrl}/`);
}
