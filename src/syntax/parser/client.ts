import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { LIMITS } from "../../limits.js";
import type { ParseRequest, ParseResult } from "./flat-tree.js";

// Parsing has a process of its own. It cannot hold up a webhook, WebAssembly's memory only ever grows, and
// V8's optimiser spends seconds and gigabytes on large grammars unless flags for the whole process forbid it.
const IDLE_MS = 5000;

interface Job {
  request: ParseRequest;
  done(result: ParseResult): void;
  retried?: boolean;
}

let child: ChildProcess | undefined;
let timer: NodeJS.Timeout | undefined;
const jobs: Job[] = [];

export function parse(grammar: string, text: string, cuts: ParseRequest["cuts"]): Promise<ParseResult> {
  const request = { grammar, text, cuts, mostDepth: LIMITS.syntaxDepth, mostMs: LIMITS.parseFileMs };
  return new Promise((done) => {
    startParser().send(request);
    if (jobs.push({ request, done }) === 1) watch();
  });
}

const warmed = new WeakMap<ChildProcess, Set<string>>();

/** Loads a grammar while git is still reading the files that need it. */
export function warmUp(grammar: string): void {
  const process = startParser();
  const grammars = warmed.get(process) ?? new Set<string>();
  if (!grammars.has(grammar)) void parse(grammar, "", []);
  warmed.set(process, grammars.add(grammar));
}

/** Call it early to let the parser start while git is still at work. */
export function startParser(): ChildProcess {
  if (child) return child;
  const started = fork(createRequire(import.meta.url).resolve("#parser"), {
    execArgv: [],
    // It reads strangers' code, so it gets no tokens.
    env: {},
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const onLoss = (): void => void (child === started && replace("failed"));
  started.on("error", onLoss).on("exit", onLoss);
  started.on("message", (result: ParseResult) => {
    if (child !== started) return;
    jobs.shift()?.done(result);
    watch();
  });
  started.unref();
  started.channel?.unref();
  child = started;
  watch();
  return started;
}

/** The timer is also what keeps the caller's process alive while there are jobs. */
function watch(): void {
  clearTimeout(timer);
  timer = setTimeout(() => replace("too-slow"), jobs.length > 0 ? LIMITS.parseFileMs + IDLE_MS : IDLE_MS);
  if (jobs.length === 0) timer.unref();
}

/** Ends the process. The job that it was on gets `result`, and a new process gets the rest. */
function replace(result: ParseResult): void {
  clearTimeout(timer);
  child?.kill("SIGKILL");
  child = undefined;
  const [first] = jobs;
  // The process may have died of something else, before it saw the job.
  if (first && result === "failed" && !first.retried) first.retried = true;
  else jobs.shift()?.done(result);
  for (const { request } of jobs) startParser().send(request);
}
