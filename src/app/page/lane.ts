/** Runs a few pieces of work at once, in order. The rest wait. */
export class Lane {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly bounds: { running: number; waiting: number }) {}

  /** No more should be added. */
  get isFull(): boolean {
    return this.waiting.length >= this.bounds.waiting;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.running < this.bounds.running) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
