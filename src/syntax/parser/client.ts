// Parsing has a thread of its own. It works while the rules do, and WebAssembly's memory comes back only when it ends.
import { createRequire } from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { LIMITS } from "../../limits.js";
import type { FlatTree, ParseAnswer, ParseFailure, ParseRequest, ParseResult } from "./flat-tree.js";

/** An idle thread ends after this. A busy one gets this much past its own deadline. */
const IDLE_MS = 5000;

export type Parsing = Omit<ParseRequest, "most">;

interface Job {
  request: ParseRequest;
  done(result: ParseResult): void;
  retried?: boolean;
}

interface Thread {
  worker: Worker;
  port: MessagePort;
  /** Counts its answers, so that a caller can sleep until the next. */
  answered: Int32Array;
}

let thread: Thread | undefined;
let timer: NodeJS.Timeout | undefined;
const jobs: Job[] = [];
const namesOf = new Map<string, Omit<FlatTree, "cells">>();

export const parse = (parsing: Parsing): Promise<ParseResult> => new Promise((done) => submit(parsing, done));

/** Blocks until all are parsed, for a caller that is in the middle of walking a tree. */
export function parseNow(parsings: Parsing[]): ParseResult[] {
  const results: ParseResult[] = [];
  for (const parsing of parsings) submit(parsing, (result) => results.push(result));
  while (results.length < parsings.length) {
    const { port, answered } = thread!;
    const seen = Atomics.load(answered, 0);
    const next = receiveMessageOnPort(port);
    if (next) receive(next.message as ParseAnswer);
    else if (Atomics.wait(answered, 0, seen, LIMITS.parseFileMs + IDLE_MS) === "timed-out")
      replace("too-slow");
  }
  return results;
}

function submit(parsing: Parsing, done: Job["done"]): void {
  const most = { depth: LIMITS.syntaxDepth, steps: LIMITS.parseFileSteps, ms: LIMITS.parseFileMs };
  const request = { ...parsing, most };
  startParser().port.postMessage(request);
  if (jobs.push({ request, done }) === 1) watch();
}

/** Call it early to let the parser start while git is still at work. */
export function startParser(): Thread {
  if (thread) return thread;
  const { port1: port, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(createRequire(import.meta.url).resolve("#parser"), {
    execArgv: [],
    env: {},
    workerData: { port: port2, answered },
    transferList: [port2],
  });
  const onLoss = (): void => void (thread?.worker === worker && replace("failed"));
  worker.on("error", onLoss).on("exit", onLoss).unref();
  port.on("message", receive).unref();
  thread = { worker, port, answered };
  watch();
  return thread;
}

function receive(answer: ParseAnswer): void {
  // After a trap, WebAssembly's memory cannot be trusted.
  if (answer === "failed") return replace(answer);
  const job = jobs.shift()!;
  watch();
  if (typeof answer === "string") return job.done(answer);
  const { cells, types, fields } = answer;
  if (types && fields) namesOf.set(job.request.grammar, { types, fields });
  job.done({ cells, ...namesOf.get(job.request.grammar)! });
}

/** The timer is also what keeps the caller's process alive while there are jobs. */
function watch(): void {
  clearTimeout(timer);
  timer = setTimeout(onSilence, jobs.length > 0 ? LIMITS.parseFileMs + IDLE_MS : IDLE_MS);
  if (jobs.length === 0) timer.unref();
}

/** The answer may have been waiting while a long rule held this thread. */
function onSilence(): void {
  const next = thread && receiveMessageOnPort(thread.port);
  if (next) receive(next.message as ParseAnswer);
  else replace("too-slow");
}

/** Ends the thread. The job that it was on gets `result`, and a new thread gets the rest. */
function replace(result: ParseFailure): void {
  clearTimeout(timer);
  thread?.port.removeAllListeners("message").close();
  void thread?.worker.terminate();
  thread = undefined;
  const [first] = jobs;
  // The thread may have died of something else, before it saw the job.
  if (first && result === "failed" && !first.retried) first.retried = true;
  else jobs.shift()?.done(result);
  for (const { request } of jobs) startParser().port.postMessage(request);
}
