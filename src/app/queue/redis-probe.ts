import { Redis } from "ioredis";

export interface RedisState {
  version: string;
  cluster: boolean;
  /** False for a replica or a sentinel. */
  writable: boolean;
  /** Undefined where a hosted Redis does not tell. */
  evictionPolicy: string | undefined;
  appendOnly: boolean | undefined;
}

/** Asks Redis about itself, and touches no key. */
export async function probeRedis(url: string, signal: AbortSignal): Promise<RedisState> {
  const redis = new Redis(url, { lazyConnect: true, enableOfflineQueue: false, retryStrategy: null });
  let cause: Error | undefined;
  redis.on("error", (error) => (cause ??= error));
  signal.addEventListener("abort", () => redis.disconnect());
  try {
    await redis.connect().catch((error: unknown) => {
      throw cause ?? error;
    });
    const info = new Map(
      (await redis.info()).split("\r\n").map((line) => line.split(":", 2) as [string, string]),
    );
    const cluster = info.get("cluster_enabled") === "1";
    // The client only reports a database that it could not select, and goes on in another.
    if (cause && !cluster) throw cause;
    return {
      version: info.get("redis_version") ?? "",
      cluster,
      writable: info.get("role") !== "slave" && info.get("redis_mode") !== "sentinel",
      evictionPolicy: info.get("maxmemory_policy"),
      appendOnly: info.has("aof_enabled") ? info.get("aof_enabled") === "1" : undefined,
    };
  } finally {
    // Disconnecting twice would hold the process for a timeout.
    if (redis.status !== "end") redis.disconnect();
  }
}
