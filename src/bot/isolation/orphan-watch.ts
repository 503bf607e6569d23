// A thread of an analysis process. If the server is killed, it ends the process, however busy its main thread is.
import { rmSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { isAlive, kill } from "./processes.js";

const LOOK_EVERY_MS = 500;

const { server, scratch } = workerData as { server: number; scratch: string };
const children = new Set<number>();

parentPort!.on("message", ({ kind, pid }: { kind: "started" | "ended"; pid: number }) => {
  if (kind === "started") children.add(pid);
  else children.delete(pid);
});

setInterval(() => {
  // Windows gives an orphan no new parent.
  if (process.ppid === server && isAlive(server)) return;
  try {
    for (const pid of children) kill(pid);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  } finally {
    kill(process.pid);
  }
}, LOOK_EVERY_MS);
