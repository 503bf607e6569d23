import { messageOf } from "../../errors.js";
import { type QueueOptions, Unwritable } from "./queue.js";
import { SqliteFile, type Values } from "./sqlite-file.js";

/** More than any job needs, so that a few free pages do not pass for a disk with room. */
const TRIAL_WRITE = "REPLACE INTO facts VALUES ('trial', hex(zeroblob(128 * 1024)), 0)";
const TRIAL_EVERY_MS = 1000;

/** The embedded database, through a full disk and through the loss of its files. */
export class Store {
  /** Set from a write that failed until a trial succeeds. */
  fault: Unwritable | undefined;
  private file: SqliteFile;
  private inTransaction = false;
  private triedAt = 0;

  constructor(
    private readonly dataDir: string,
    private readonly listeners: Pick<QueueOptions, "onUnwritable" | "onNews"> = {},
  ) {
    this.file = new SqliteFile(dataDir);
  }

  all<Row>(sql: string, values?: Values): Row[] {
    return this.file.all(sql, values);
  }

  /** Gives the number of rows that changed. */
  run(sql: string, values?: Values): number {
    return this.inTransaction ? this.file.run(sql, values) : this.transaction(() => this.run(sql, values));
  }

  /** When it returns, the work is in files that a restart would find. */
  transaction<T>(work: () => T): T {
    this.inTransaction = true;
    try {
      const result = this.file.transaction(work);
      if (!this.file.isOnDisk) {
        this.file = this.file.moveTo(this.dataDir);
        this.listeners.onNews?.("The queue's files were deleted, and have been written again with all jobs.");
      }
      return result;
    } catch (error) {
      if (!this.fault) {
        this.fault = new Unwritable();
        this.listeners.onUnwritable?.(
          `${messageOf(error)}. Check that ${this.dataDir} is writable and its disk has room.`,
        );
      }
      throw this.fault;
    } finally {
      this.inTransaction = false;
    }
  }

  /** Call it often. It notices deleted files, and the end of a fault. */
  lookAfter(): void {
    if (!this.fault && this.file.isOnDisk) return;
    if (this.fault && performance.now() - this.triedAt < TRIAL_EVERY_MS) return;
    this.triedAt = performance.now();
    this.run(TRIAL_WRITE);
    this.run("DELETE FROM facts WHERE key = 'trial'");
    if (this.fault) this.listeners.onNews?.("The queue can be written again.");
    this.fault = undefined;
  }

  close(): void {
    this.file.close();
  }
}

/** The driver is synchronous; this gives its failures the form that callers expect. */
export function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}
