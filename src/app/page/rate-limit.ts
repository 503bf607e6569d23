import type { IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";
import { LRUCache } from "lru-cache";
import { Refusal, type Reply } from "./visit.js";

const MINUTE_MS = 60_000;
const AT_ONCE = { each: 32, all: 128 };

/**
 * Bounds the requests of one kind of visitor. The counts are in memory, and so for each machine: in the
 * ledger, a flood of requests would be a flood of writes to the place where webhooks are stored.
 */
export class RateLimit {
  private readonly minutes = new LRUCache<string, { used: number }>({ max: 20_000, ttl: MINUTE_MS });
  private readonly running: string[] = [];

  constructor(private readonly perMinute: number) {}

  async run(visitor: string, work: () => Promise<Reply>): Promise<Reply> {
    const minute = this.minutes.get(visitor) ?? { used: 0 };
    if (minute.used >= this.perMinute) {
      const cause = `The page takes ${this.perMinute} requests a minute from each visitor.`;
      throw tooMany(cause, this.minutes.getRemainingTTL(visitor));
    }
    const { running } = this;
    if (running.length >= AT_ONCE.all || running.filter((one) => one === visitor).length >= AT_ONCE.each)
      throw tooMany("Too many requests are under way.", 1000);
    minute.used++;
    if (!this.minutes.has(visitor)) this.minutes.set(visitor, minute);
    running.push(visitor);
    try {
      const reply = await work();
      if (reply.uncounted) minute.used--;
      return reply;
    } finally {
      running.splice(running.indexOf(visitor), 1);
    }
  }
}

export function tooMany(cause: string, waitMs: number): Refusal {
  const seconds = String(Math.max(Math.ceil(waitMs / 1000), 1));
  return new Refusal(429, "rate-limit", `${cause} Try again in ${seconds} s.`, { "retry-after": seconds });
}

const PRIVATE = new BlockList();
for (const range of "127.0.0.0/8 10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 ::1/128 fc00::/7".split(" ")) {
  const [network = "", bits] = range.split("/");
  PRIVATE.addSubnet(network, Number(bits), familyOf(network));
}

function familyOf(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 6 ? "ipv6" : "ipv4";
}

/**
 * Behind a proxy every visitor has the proxy's address, and one could use up the limit of all. So a private
 * address is believed about the hop before it. What stands before a public one, anyone could have written.
 */
export function addressOf({ socket, headers }: IncomingMessage): string {
  const forwarded = String(headers["x-forwarded-for"] ?? "").split(",");
  let address = socket.remoteAddress ?? "";
  for (const hop of forwarded.map((text) => text.trim()).reverse()) {
    if (!isIP(hop) || !isIP(address) || !PRIVATE.check(address, familyOf(address))) break;
    address = hop;
  }
  return address;
}
