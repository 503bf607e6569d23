import { type ChildProcess, fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Repository } from "../../git/repository.js";
import { REMOVE } from "../../git/scratch.js";
import type { Order } from "../computations.js";
import type { Services } from "../scene.js";
import { type AnalysisLimits, CutShort } from "./limits.js";
import { type FromChild, type ToChild, unpackError } from "./messages.js";
import { kill, megabytesOf } from "./processes.js";

/** Memory can grow by about 100 MB between two looks. */
const LOOK_EVERY_MS = 100;
const STDERR_KEPT = 4000;
/** It reads strangers' code, so it gets only what Node and git need to start: no key, token or proxy password. */
const PASSED_ON =
  /^(PATH|GIT_EXEC_PATH|THREEDOT_STRICT|SYSTEM(ROOT|DRIVE)|WINDIR|COMSPEC|PATHEXT|PROGRAMDATA)$/i;

interface Running {
  services: Services;
  /** Questions that the server has yet to answer. */
  questions: number;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** The server's hold on one analysis process, with that one's children and temporary folder. */
export class AnalysisProcess {
  /** Resolves once it is gone, and its folder too. */
  readonly ended: Promise<void>;
  alive = true;
  private readonly scratch = mkdtempSync(join(tmpdir(), "threedot-scratch-"));
  private readonly child: ChildProcess;
  private readonly grandchildren = new Set<number>();
  private running: Running | undefined;
  private stderr = "";

  constructor(readonly limits: AnalysisLimits) {
    const { scratch } = this;
    const passed = Object.entries(process.env).filter(([name]) => PASSED_ON.test(name));
    const folders = { TMPDIR: scratch, TEMP: scratch, TMP: scratch };
    this.child = fork(new URL("./child.js", import.meta.url), [String(process.pid), scratch], {
      cwd: tmpdir(),
      env: { ...Object.fromEntries(passed), ...folders },
      // It makes V8 collect garbage before the cap is reached, and is the only cap where memory cannot be read.
      execArgv: [`--max-old-space-size=${limits.megabytes}`],
      serialization: "advanced",
      detached: process.platform !== "win32",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.on("message", (message: FromChild) => this.hear(message));
    this.child.stderr?.on("data", (text: Buffer) => {
      this.stderr = (this.stderr + text.toString()).slice(-STDERR_KEPT);
    });
    // Its children could otherwise keep its stderr open, and its end from being heard of.
    this.child.on("exit", () => this.killAll());
    this.ended = this.cleanUpAfterEnd();
  }

  get megabytes(): number {
    return [this.child.pid ?? 0, ...this.grandchildren].reduce((sum, pid) => sum + megabytesOf(pid), 0);
  }

  /** One order at a time. Aborting the repository's signal kills the process. */
  async compute(order: Order, { git, ...repository }: Repository, services: Services): Promise<unknown> {
    const { signal } = git.setup;
    const abort = (): void => this.kill(signal?.reason);
    signal?.addEventListener("abort", abort);
    const watch = this.watchLimits();
    try {
      return await new Promise((resolve, reject) => {
        this.running = { services, questions: 0, resolve, reject };
        this.send({ kind: "order", order, repository });
      });
    } finally {
      this.running = undefined;
      clearInterval(watch);
      signal?.removeEventListener("abort", abort);
    }
  }

  /** The order in hand, if any, fails with `reason`. */
  kill(reason?: unknown): void {
    this.killAll();
    this.running?.reject(reason);
  }

  private killAll(): void {
    if (this.alive && this.child.pid !== undefined) kill(this.child.pid);
    this.alive = false;
    for (const pid of this.grandchildren) kill(pid);
    this.grandchildren.clear();
  }

  private watchLimits(): NodeJS.Timeout {
    const { limits } = this;
    let spentMs = 0;
    let lookedAt = performance.now();
    return setInterval(() => {
      const now = performance.now();
      if (this.running?.questions === 0) spentMs += now - lookedAt;
      lookedAt = now;
      if (spentMs > limits.seconds * 1000) this.kill(new CutShort("deadline", limits));
      else if (this.megabytes > limits.megabytes) this.kill(new CutShort("memory", limits));
    }, LOOK_EVERY_MS);
  }

  private hear(message: FromChild): void {
    switch (message.kind) {
      case "started":
        return void this.grandchildren.add(message.pid);
      case "ended":
        return void this.grandchildren.delete(message.pid);
      case "result":
        return this.running?.resolve(message.value);
      case "failure":
        return this.running?.reject(unpackError(message.error));
      case "question":
        return void (this.running && this.answer(this.running, message));
    }
  }

  private async answer(running: Running, question: FromChild & { kind: "question" }): Promise<void> {
    const { id, service, argument } = question;
    running.questions++;
    try {
      this.send({ kind: "answer", id, value: await running.services[service](argument as never) });
    } catch (error) {
      // The job fails with the error itself, which tells the queue whether and when to try again.
      if (this.running === running) this.kill(error);
    } finally {
      running.questions--;
    }
  }

  private send(message: ToChild): void {
    // It can fail only if the process is gone, which is heard of anyway.
    this.child.send(message, () => undefined);
  }

  private async cleanUpAfterEnd(): Promise<void> {
    // A second interrupt ends the server before any promise settles.
    const onExit = (): void => {
      this.kill();
      rmSync(this.scratch, REMOVE);
    };
    process.on("exit", onExit);
    const failure = await new Promise<Error | undefined>((resolve) => {
      this.child.on("error", resolve).on("close", (status, signal) => {
        this.stderr += `Ended by ${signal ?? `status ${status}`}.`;
        resolve(undefined);
      });
    });
    const why = this.stderr.includes("heap out of memory") ? "memory" : "died";
    // A process that could not start says nothing of the pull request, so that job is tried again.
    this.kill(failure ?? new CutShort(why, this.limits, this.stderr));
    process.off("exit", onExit);
    await rm(this.scratch, REMOVE).catch(() => undefined);
  }
}
