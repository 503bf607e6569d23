// The program of an analysis process. It computes one order at a time, and keeps the engine's caches between them.
import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { Worker } from "node:worker_threads";
import { isolatedEnvironment } from "../../git/environment.js";
import { GitMemory } from "../../git/memory.js";
import { Git } from "../../git/run.js";
import { computeHere } from "../computations.js";
import type { Services } from "../scene.js";
import { type FromChild, packError, type ServiceName, type ToChild } from "./messages.js";

const memory = new GitMemory();
const waiting = new Map<number, (value: unknown) => void>();
let lastId = 0;

function send(message: FromChild): void {
  // It can fail only if the server is gone, which the orphan watch sees to.
  process.send!(message, () => undefined);
}

function ask<Answer>(service: ServiceName, argument?: unknown): Promise<Answer> {
  return new Promise((resolve) => {
    waiting.set(++lastId, resolve as (value: unknown) => void);
    send({ kind: "question", id: lastId, service, argument });
  });
}

const services: Services = {
  obtain: (oid) => ask("obtain", oid),
  readInherited: (address) => ask("readInherited", address),
  mayQuoteInherited: (address) => ask("mayQuoteInherited", address),
  resolvedComments: () => ask("resolvedComments"),
  lastReviewedBy: (login) => ask("lastReviewedBy", login),
};

async function compute({ order, repository }: ToChild & { kind: "order" }): Promise<void> {
  const { commonDir } = repository;
  const git = new Git({ cwd: commonDir, env: { ...isolatedEnvironment(), GIT_DIR: commonDir }, memory });
  try {
    send({ kind: "result", value: await computeHere(order, { ...repository, git }, services) });
  } catch (error) {
    send({ kind: "failure", error: packError(error) });
  }
}

process.on("message", (message: ToChild) => {
  if (message.kind === "order") return void compute(message);
  waiting.get(message.id)?.(message.value);
  waiting.delete(message.id);
});

const [server, scratch] = process.argv.slice(2);
const orphanWatch = new Worker(new URL("./orphan-watch.js", import.meta.url), {
  workerData: { server: Number(server), scratch },
});

// This thread may be too busy to end its children, and git leaves the process group, so others must know of them.
subscribe("child_process", (event) => {
  const { process: child } = event as { process: ChildProcess };
  const report = (kind: "started" | "ended"): void => {
    if (child.pid === undefined) return;
    send({ kind, pid: child.pid });
    orphanWatch.postMessage({ kind, pid: child.pid });
  };
  child.once("spawn", () => report("started")).once("exit", () => report("ended"));
});

// A service manager signals every process of a service. The server decides when this one ends.
process.on("SIGTERM", () => undefined);
