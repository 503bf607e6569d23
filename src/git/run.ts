import { type ChildProcessByStdio, spawn, type SpawnOptions, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { codeOf, ThreedotError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { CallOptions } from "./call-options.js";
import type { Environment } from "./environment.js";
import type { GitMemory } from "./memory.js";

export type { CallOptions };

export interface GitSetup {
  cwd: string;
  env: Environment;
  /** Aborting kills every running call, with its children. */
  signal?: AbortSignal | undefined;
  /** For a process that will be asked much the same again. */
  memory?: GitMemory | undefined;
}

export class GitError extends Error {
  constructor(
    command: string,
    readonly stderr: string,
  ) {
    const lines = stderr.trim().split(/[\r\n]+/);
    const cause = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines.at(-1) ?? "";
    super(`git ${command} failed: ${cause.replace(/^(fatal|error): /, "")}`);
    this.name = "GitError";
  }
}

const STDERR_KEPT = 16_384;
const WINDOWS = process.platform === "win32";

let lastTurn: Promise<void> = Promise.resolve();

/** Starting a process blocks for as long as a fork takes. With one start per turn of the event loop, a server keeps answering. */
function turnToSpawn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
}

/** The only place that starts git. */
export class Git {
  constructor(readonly setup: GitSetup) {}

  with({ env, ...rest }: Partial<GitSetup>): Git {
    return new Git({ ...this.setup, ...rest, env: { ...this.setup.env, ...env } });
  }

  /** Yields output as it comes. Leaving the loop early kills git; finishing it checks the exit code. */
  stream(args: string[], options: CallOptions = {}): AsyncGenerator<Buffer, void> {
    const { memory } = this.setup;
    return memory
      ? memory.recall(args, options, (heard) => this.start(args, heard))
      : this.start(args, options);
  }

  private async *start(args: string[], options: CallOptions): AsyncGenerator<Buffer, void> {
    const { cwd, env, signal } = this.setup;
    const { exits = [0], deadlineMs = LIMITS.gitDeadlineMs } = options;
    const command = args.find((arg) => /^[a-z-]+$/.test(arg) && !arg.startsWith("-")) ?? "";
    await turnToSpawn();
    signal?.throwIfAborted();

    const stdin = options.input === undefined ? "ignore" : "pipe";
    const spawning: SpawnOptions = {
      cwd,
      env,
      detached: !WINDOWS,
      windowsHide: true,
      stdio: [stdin, "pipe", "pipe"],
    };
    const child = spawn("git", args, spawning) as ChildProcessByStdio<Writable | null, Readable, Readable>;
    let stderr = "";
    let timedOut = false;
    let running = true;
    let spawnError: Error | undefined;
    const closed = new Promise<number | null>((resolve) => {
      child.on("error", (error) => (spawnError = error));
      child.on("close", (code) => {
        running = false;
        resolve(code);
      });
    });
    const kill = (): void => {
      if (!running || child.pid === undefined) return;
      child.stdout.destroy();
      try {
        killWithChildren(child.pid);
      } catch {
        // It ended by itself a moment ago.
      }
    };
    const deadline = setTimeout(() => {
      timedOut = true;
      kill();
    }, deadlineMs);
    signal?.addEventListener("abort", kill);
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      stderr = (stderr + text).slice(-STDERR_KEPT);
      options.onStderr?.(text);
    });
    // Git may exit before it has read its input; the exit code tells why.
    child.stdin?.on("error", () => undefined);
    if (typeof options.input === "object") options.input.pipe(child.stdin!);
    else child.stdin?.end(options.input);

    try {
      try {
        yield* child.stdout as AsyncIterable<Buffer>;
      } catch (error) {
        if (!timedOut && !signal?.aborted && !spawnError) throw error;
      }
      const code = await closed;
      signal?.throwIfAborted();
      if (spawnError) throw explainSpawnError(spawnError, cwd);
      if (timedOut) throw new GitError(command, `no answer within ${deadlineMs / 1000} s`);
      if (code === null || !exits.includes(code))
        throw new GitError(command, stderr || `exit ${code ?? "by signal"}`);
    } finally {
      kill();
      clearTimeout(deadline);
      signal?.removeEventListener("abort", kill);
      await closed;
    }
  }

  async bytes(args: string[], options?: CallOptions): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.stream(args, options)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  async text(args: string[], options?: CallOptions): Promise<string> {
    return (await this.bytes(args, options)).toString();
  }

  async lines(args: string[], options?: CallOptions): Promise<string[]> {
    return (await this.text(args, options)).split("\n").filter((line) => line !== "");
  }
}

function killWithChildren(pid: number): void {
  if (!WINDOWS) return void process.kill(-pid, "SIGKILL");
  // Windows has no process groups, and the git.exe on PATH only starts the real one, which would live on.
  const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
  spawnSync(taskkill, ["/pid", String(pid), "/t", "/f"], { stdio: "ignore", windowsHide: true });
}

function explainSpawnError(error: Error, cwd: string): Error {
  // A deleted folder gives the same code as a missing program.
  if (codeOf(error) !== "ENOENT" || !existsSync(cwd)) return error;
  return new ThreedotError("git-missing", "git was not found. Install git 2.39 or newer and put it on PATH.");
}

export function asInput(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}
