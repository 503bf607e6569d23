import { spawn } from "node:child_process";
import { once } from "node:events";
import { freePort, until } from "./app.js";
import { scratch } from "./scratch.js";

/** A real redis-server on a free loopback port. */
export async function startRedis({ port = undefined, dir = scratch("redis"), flags = [] } = {}) {
  port ??= await freePort();
  const server = spawn("redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    String(port),
    "--dir",
    dir,
    "--appendonly",
    "yes",
    "--databases",
    "64",
    ...flags,
  ]);
  await once(server, "spawn").catch(() => {
    throw new Error("redis-server was not found. Install it, as with: apt-get install redis-server");
  });
  let output = "";
  server.stdout.on("data", (chunk) => (output += chunk));
  const kill = () => server.kill("SIGKILL");
  process.on("exit", kill);
  await until(() => output.includes("Ready to accept connections"), "Redis to start");
  let databases = 0;
  return {
    ...{ port, dir },
    newUrl: () => `redis://127.0.0.1:${port}/${databases++}`,
    async stop() {
      process.off("exit", kill);
      if (server.kill()) await once(server, "exit");
    },
  };
}
