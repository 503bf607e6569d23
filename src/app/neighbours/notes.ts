import { createHash } from "node:crypto";
import { IDLE_MS } from "../../bot/neighbours/look.js";
import type { Ledger } from "../queue/queue.js";

export const [NOTHING, UNKNOWN] = [0, -1];

/** The ledger holds numbers. This one is positive, and of 48 bits. */
export function stampOf(value: object | null): number {
  return value ? createHash("sha256").update(JSON.stringify(value)).digest().readUIntBE(0, 6) + 1 : NOTHING;
}

export interface Note {
  get(): Promise<number | undefined>;
  set(value: number): Promise<void>;
}

/**
 * What the ledger knows of a repository's lines. It spares requests and puts messages in order. Without it, the
 * summaries say who must be told. Only one pull request's lane writes each note.
 */
export class Notes {
  constructor(
    private readonly ledger: Ledger,
    private readonly repository: number,
  ) {}

  /** How many others the pull request names. It is `NOTHING` only if none names it either. */
  involved(pull: number): Note {
    return this.note(`involved:${pull}`);
  }

  /** The stamp of what a pull request's summary says about another. */
  shown(pull: number, about: number): Note {
    return this.note(`shown:${pull}:${about}`);
  }

  /** The stamp of what that other's last comparison wants it to say. */
  wanted(pull: number, about: number): Note {
    return this.note(`wanted:${pull}:${about}`);
  }

  private note(name: string): Note {
    const key = `neighbours:${this.repository}:${name}`;
    return { get: () => this.ledger.get(key), set: (value) => this.ledger.set(key, value, 2 * IDLE_MS) };
  }
}
