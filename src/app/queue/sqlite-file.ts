import { mkdirSync, rmSync, statSync } from "node:fs";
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

const TABLES = ["jobs", "turns", "facts", "uses"];

export type Values = Record<string, string | number | null>;

const inodeOf = (path: string): bigint | undefined =>
  statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

/** One opening of the embedded database, with each statement prepared once. */
export class SqliteFile {
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement<[Values]>>();
  /** Of the database, its log and the log's index, as they were opened. */
  private readonly inodes: [path: string, inode: bigint | undefined][];

  constructor(dataDir: string) {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const file = join(dataDir, "queue.sqlite");
    this.database = new Database(file);
    try {
      this.prepareSchema(file);
    } catch (error) {
      this.database.close();
      throw error;
    }
    this.inodes = [file, `${file}-wal`, `${file}-shm`].map((path) => [path, inodeOf(path)]);
  }

  /** False once one of its files was deleted. It then still works, but nothing in it would outlive the process. */
  get isOnDisk(): boolean {
    return this.inodes.every(([path, inode]) => inode !== undefined && inodeOf(path) === inode);
  }

  all<Row>(sql: string, values: Values = {}): Row[] {
    return this.using(sql, (statement) => statement.all(values) as Row[]);
  }

  /** Gives the number of rows that changed. */
  run(sql: string, values: Values = {}): number {
    return this.using(sql, (statement) => statement.run(values).changes);
  }

  /** The driver's own hides the cause when SQLite has already rolled back, as it does on a full disk. */
  transaction<T>(work: () => T): T {
    this.database.exec("BEGIN IMMEDIATE");
    try {
      const result = work();
      this.database.exec("COMMIT");
      return result;
    } catch (error) {
      if (this.database.inTransaction) this.database.exec("ROLLBACK");
      throw error;
    }
  }

  /** Puts all rows in new files, and closes these. Rows that another process has put there first stay. */
  moveTo(dataDir: string): SqliteFile {
    // What is left of the old files must not be taken for a part of the new ones.
    for (const [path, inode] of this.inodes) if (inodeOf(path) === inode) rmSync(path, { force: true });
    const next = new SqliteFile(dataDir);
    try {
      next.transaction(() => {
        for (const table of TABLES) {
          for (const row of this.all<Values>(`SELECT * FROM ${table} ORDER BY rowid`)) {
            const names = Object.keys(row).map((column) => `:${column}`);
            next.run(`INSERT OR IGNORE INTO ${table} VALUES (${names.join()})`, row);
          }
        }
      });
    } catch (error) {
      next.close();
      throw error;
    }
    this.close();
    return next;
  }

  close(): void {
    this.database.close();
  }

  private prepareSchema(file: string): void {
    // A commit survives a killed process. After a power cut the last few may be missing.
    this.database.exec("PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    const version = this.all<{ user_version: number }>("PRAGMA user_version")[0]?.user_version ?? 0;
    if (version > VERSION) {
      throw new ThreedotError(
        "newer-data",
        `${file} was written by a newer threedot. Upgrade, or set another THREEDOT_DATA_DIR.`,
      );
    }
    this.database.exec(SCHEMA);
  }

  private using<T>(sql: string, work: (statement: Database.Statement<[Values]>) => T): T {
    const statement = this.statements.get(sql) ?? this.database.prepare<[Values]>(sql);
    // One that has failed is not kept, as the driver does not reset it.
    this.statements.delete(sql);
    const result = work(statement);
    this.statements.set(sql, statement);
    return result;
  }
}
