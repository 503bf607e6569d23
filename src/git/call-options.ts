import type { Readable } from "node:stream";

export interface CallOptions {
  input?: string | Readable;
  /** Exit codes that are answers, not failures. Default: 0 alone. */
  exits?: number[];
  deadlineMs?: number;
  onStderr?: ((text: string) => void) | undefined;
}
