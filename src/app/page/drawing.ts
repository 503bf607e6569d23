import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { Html } from "../../render/page/html.js";
import type { Sources, Words } from "./drawing-thread.js";
import { Lane } from "./lane.js";
import { Turns } from "./turns.js";
import type { Person } from "./visit.js";

/** The router bounds how many can wait. */
const lane = new Lane({ running: 1, waiting: Infinity });
/** One person's many requests hold up another's by one drawing at most. */
const turns = new Turns();
let thread: Worker | undefined;

function startThread(): Worker {
  const worker = new Worker(createRequire(import.meta.url).resolve("#drawing"), { execArgv: [], env: {} });
  worker.on("error", () => (thread = undefined)).unref();
  return worker;
}

/** Anyone who can comment can write Markdown that takes seconds, so the thread that answers webhooks draws none. */
export async function drawWords(reader: Person, words: Words): Promise<Record<keyof Sources, Html>> {
  const draw = (): Promise<unknown[]> => {
    (thread ??= startThread()).postMessage(words);
    return once(thread, "message");
  };
  const [sources] = (await turns.take(String(reader.id), () => lane.run(draw))) as [Sources];
  return { description: new Html(sources.description), threads: new Html(sources.threads) };
}
