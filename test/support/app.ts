import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BIN } from "./cli.js";
import { scratch } from "./scratch.js";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function until(condition, what = "a condition", timeoutMs = 90_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(20)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

/** The real App, as `threedot serve` in a process of its own, pointed at a local GitHub. */
export class App {
  output = "";
  dataDir = scratch("data");
  child;
  port;

  constructor(
    public github,
    public env = {},
    public bin = BIN,
  ) {}

  static async start(github, env = {}) {
    const app = new App(github, env);
    await app.start();
    return app;
  }

  get url() {
    return `http://127.0.0.1:${this.port}`;
  }

  get running() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  get logs() {
    return this.output
      .split("\n")
      .filter((line) => line.startsWith("{") && line.endsWith("}"))
      .map((line) => JSON.parse(line));
  }

  /** Starts it, or after a stop, starts it again on the same port and data. */
  async start() {
    await this.launch();
    this.github.webhookUrls.add(`${this.url}/api/github/webhooks`);
    await this.waitFor(async () => (await this.pending().catch(() => undefined)) !== undefined);
  }

  /** Starts it with no credentials, and waits for the registration page. */
  static async unregistered(github, env = {}, files = {}) {
    const app = new App(github, {
      APP_ID: undefined,
      PRIVATE_KEY: undefined,
      WEBHOOK_SECRET: undefined,
      ...env,
    });
    for (const [name, content] of Object.entries(files)) writeFileSync(join(app.dataDir, name), content);
    await app.launch();
    await app.waitFor(() => app.output.includes(`${app.url}/probot`));
    return app;
  }

  waitFor(condition) {
    return until(() => {
      if (!this.running) throw new Error(`The App stopped:\n${this.output}`);
      return condition();
    }, "the App to start");
  }

  async launch() {
    this.port ??= await freePort();
    const env = {
      ...{ PATH: process.env.PATH, TMPDIR: scratch("tmp"), HOST: "127.0.0.1", PORT: String(this.port) },
      THREEDOT_STRICT: "1",
      ...{
        THREEDOT_DATA_DIR: this.dataDir,
        THREEDOT_DEBOUNCE_SECONDS: "0.2",
        THREEDOT_WRITES_PER_MINUTE: "100000",
      },
      // The real smee.io is never asked for a channel.
      NO_SMEE_SETUP: this.env.THREEDOT_SMEE_URL ? undefined : "true",
      ...this.github.appEnv,
      ...this.env,
    };
    const child = (this.child = spawn(process.execPath, [this.bin, "serve"], { cwd: this.dataDir, env }));
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (this.output += chunk));
    const kill = () => child.kill("SIGKILL");
    process.on("exit", kill);
    child.on("exit", () => process.off("exit", kill));
  }

  async pending() {
    return (await (await fetch(`${this.url}/healthz`)).json()).pending;
  }

  async metrics() {
    return (await fetch(`${this.url}/metrics`)).text();
  }

  async idle(timeoutMs?) {
    await until(async () => (await this.pending()) === 0, "the queue to drain", timeoutMs).catch((error) => {
      throw new Error(`${error.message}\n${this.output.slice(-3000)}`);
    });
  }

  /** Resolves to the exit code. */
  async stop(signal = "SIGTERM") {
    if (this.running) {
      this.child.kill(signal);
      await once(this.child, "exit");
    }
    return this.child.exitCode;
  }
}
