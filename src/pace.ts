import { setImmediate } from "node:timers/promises";

const SLICE_MS = 8;

/** Lets a long loop share the event loop, so that a server keeps answering and an abort takes effect. */
export class Pace {
  private sliceStart = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  /** Cheap enough to ask once per hunk: `if (pace.due) await pace.rest()`. */
  get due(): boolean {
    return performance.now() - this.sliceStart > SLICE_MS;
  }

  async rest(): Promise<void> {
    await setImmediate();
    this.signal?.throwIfAborted();
    this.sliceStart = performance.now();
  }
}
