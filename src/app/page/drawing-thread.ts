import { parentPort } from "node:worker_threads";
import { type Discussion, discussionHtml } from "../../render/page/discussion.js";
import { markup } from "../../render/page/html.js";
import type { ShownThread } from "../../render/threads.js";

export interface Words {
  discussion: Discussion;
  threads: ShownThread[];
}

export type Sources = Record<"description" | "threads", string>;

parentPort!.on("message", ({ discussion, threads }: Words) => {
  const drawn = discussionHtml(discussion, threads, { canWrite: true });
  const sources: Sources = {
    description: markup`${drawn.description}`.source,
    threads: drawn.threads.source,
  };
  parentPort!.postMessage(sources);
});
