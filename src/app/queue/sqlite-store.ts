import { mkdirSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { ThreedotError } from "../../errors.js";

const VERSION = 1;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS jobs (
    key TEXT PRIMARY KEY,
    lane TEXT NOT NULL,
    installation INTEGER NOT NULL,
    repository INTEGER NOT NULL,
    background INTEGER NOT NULL,
    entry TEXT NOT NULL,
    run_at INTEGER NOT NULL,
    failures INTEGER NOT NULL DEFAULT 0,
    -- Set while a worker has the job.
    lease TEXT,
    lease_until INTEGER NOT NULL DEFAULT 0,
    -- Set when the key was added again during the run.
    again_at INTEGER
  );
  CREATE INDEX IF NOT EXISTS jobs_by_lease ON jobs (lease_until);
  -- When an installation or repository was last served.
  CREATE TABLE IF NOT EXISTS turns (owner TEXT PRIMARY KEY, turn INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS facts (key TEXT PRIMARY KEY, value REAL NOT NULL, expires_at INTEGER NOT NULL);
  CREATE TABLE IF NOT EXISTS uses (key TEXT NOT NULL, expires_at INTEGER NOT NULL);
  CREATE INDEX IF NOT EXISTS uses_by_key ON uses (key, expires_at);
  CREATE INDEX IF NOT EXISTS uses_by_expiry ON uses (expires_at);
  PRAGMA user_version = ${VERSION};`;

type Values = Record<string, string | number | null>;

/** The embedded database, with each statement prepared once. */
export class Store {
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement<[Values]>>();

  constructor(dataDir: string) {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const file = join(dataDir, "queue.sqlite");
    this.database = new Database(file);
    // A commit survives a killed process. After a power cut the last few may be missing.
    this.database.exec("PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    const [{ user_version: version } = { user_version: 0 }] = this.all<{ user_version: number }>(
      "PRAGMA user_version",
    );
    if (version > VERSION) {
      this.database.close();
      throw new ThreedotError(
        "newer-data",
        `${file} was written by a newer threedot. Upgrade, or set another THREEDOT_DATA_DIR.`,
      );
    }
    this.database.exec(SCHEMA);
  }

  all<Row>(sql: string, values: Values = {}): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  /** Gives the number of rows that changed. */
  run(sql: string, values: Values = {}): number {
    return this.prepared(sql).run(values).changes;
  }

  transaction<T>(work: () => T): T {
    return this.database.transaction(work).immediate();
  }

  close(): void {
    this.database.close();
  }

  private prepared(sql: string): Database.Statement<[Values]> {
    if (!this.statements.has(sql)) this.statements.set(sql, this.database.prepare<[Values]>(sql));
    return this.statements.get(sql)!;
  }
}

/** The driver is synchronous; this gives its failures the form that callers expect. */
export function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}
