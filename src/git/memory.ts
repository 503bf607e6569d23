import { createHash } from "node:crypto";
import { Recent } from "../recent.js";
import type { CallOptions } from "./call-options.js";

/** They write nothing, and in a sandbox, which has no refs, they are given commits by id. */
const REPEATABLE = new Set(["blame", "diff-tree", "ls-tree", "rev-list", "merge-base"]);
const MOST_BYTES = 32 * 2 ** 20;
const LONGEST_ANSWER = MOST_BYTES / 8;

interface Answer {
  output: Buffer;
  stderr: string;
}

/** Git's answers about commits, which never change. Each push to a pull request asks most of them again. */
export class GitMemory {
  constructor(
    private readonly answers = new Recent<Answer>(MOST_BYTES),
    /** All else that decides an answer. Outside a sandbox there is none, and nothing is remembered. */
    private readonly context: string[] = [],
  ) {}

  within(...context: string[]): GitMemory {
    return new GitMemory(this.answers, [...this.context, ...context]);
  }

  async *recall(
    args: string[],
    options: CallOptions,
    ask: (options: CallOptions) => AsyncGenerator<Buffer, void>,
  ): AsyncGenerator<Buffer, void> {
    const { input = "", onStderr } = options;
    // What is missing now may be fetched later.
    const mayChange = this.context.length === 0 || args.includes("--ignore-missing");
    if (mayChange || !REPEATABLE.has(args[0]!) || typeof input !== "string") return yield* ask(options);
    const key = createHash("sha256")
      .update(JSON.stringify([this.context, args, input]))
      .digest("base64");
    const known = this.answers.get(key);
    if (known) {
      if (known.stderr) onStderr?.(known.stderr);
      if (known.output.length > 0) yield known.output;
      return;
    }
    const chunks: Buffer[] = [];
    let [bytes, stderr] = [0, ""];
    const hear = (text: string): void => {
      stderr += text;
      onStderr?.(text);
    };
    for await (const chunk of ask({ ...options, onStderr: hear })) {
      if ((bytes += chunk.length) <= LONGEST_ANSWER) chunks.push(chunk);
      yield chunk;
    }
    if (bytes <= LONGEST_ANSWER)
      this.answers.set(key, { output: Buffer.concat(chunks), stderr }, bytes + key.length);
  }
}
