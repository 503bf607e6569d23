export interface Entry<Payload> {
  /** Entries with one key collapse: at most one runs and one waits. */
  key: string;
  /** Entries in one lane never run at the same time. */
  lane: string;
  installation: number;
  repository: number;
  /** Runs only when nothing else can. */
  background: boolean;
  delayMs: number;
  payload: Payload;
}

export interface Handler<Payload> {
  /** Throwing `Postponed` runs it again later, and costs no attempt. */
  run(payload: Payload, signal: AbortSignal): Promise<void>;
  isWorthRetrying(error: unknown): boolean;
  /** Called when no attempt is left. Throwing `Postponed` grants a new round of them later. */
  giveUp(payload: Payload, error: unknown, signal: AbortSignal): Promise<void>;
}

export interface QueueOptions {
  concurrency: number;
  /** A running job renews its lease; when it lapses, another worker takes the job. */
  leaseMs: number;
  attempts: number;
  /** The wait before the first retry. It doubles each time, up to ten seconds. */
  backoffMs: number;
  onError(error: unknown): void;
  /** Hears the cause, once, when a queue in a file begins to throw `Unwritable`. */
  onUnwritable?(cause: string): void;
  /** Hears of trouble that is over. */
  onNews?(message: string): void;
}

export class Unwritable extends Error {
  constructor() {
    super("The queue cannot be written. The log has the cause.");
  }
}

export interface Queue<Payload> {
  /** Resolves once the entry is stored. */
  add(entry: Entry<Payload>): Promise<void>;
  start(handler: Handler<Payload>): void;
  /** Entries waiting, delayed or running. Rejects while no more can be stored. */
  pending(): Promise<number>;
  /** Lets running jobs finish for `graceMs`, then stops them and hands them back. */
  close(graceMs: number): Promise<void>;
  readonly ledger: Ledger;
}

/** Small facts that every process must agree on. They live beside the jobs. */
export interface Ledger {
  get(key: string): Promise<number | undefined>;
  set(key: string, value: number, ttlMs: number): Promise<void>;
  /** Takes one use from every budget and resolves to 0, or takes none and resolves to the wait. */
  spend(budgets: Budget[]): Promise<number>;
}

/** At most `most` uses in any span of `windowMs`. */
export interface Budget {
  key: string;
  most: number;
  windowMs: number;
}
