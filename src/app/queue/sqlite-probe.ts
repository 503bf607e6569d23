import { accessSync, constants, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Database from "libsql";

/** The newest `user_version` that the store opens. */
const KNOWN_VERSION = 1;

export type SqliteState = { file: string } & (
  | { state: "absent" | "newer" }
  | { state: "sound"; pending: number }
  | { state: "damaged" | "locked-out"; cause: unknown }
);

/** Reads the queue's file, while a server uses it or not, and leaves the folder as it was. */
export function probeSqlite(dataDir: string): SqliteState {
  const file = join(dataDir, "queue.sqlite");
  if (!existsSync(file)) return { file, state: "absent" };
  try {
    for (const path of [file, `${file}-wal`, `${file}-shm`].filter((path) => existsSync(path)))
      accessSync(path, constants.R_OK | constants.W_OK);
  } catch (cause) {
    return { file, state: "locked-out", cause };
  }
  // The driver ignores its `readonly` option. With no log beside the file, even `mode=ro` would create one.
  const mode = existsSync(`${file}-wal`) ? "mode=ro" : "immutable=1";
  let database: Database.Database | undefined;
  try {
    database = new Database(`${pathToFileURL(file).href}?${mode}`, { timeout: 2000 });
    const valueOf = (sql: string): unknown => Object.values(database!.prepare(sql).all()[0] as object)[0];
    const version = Number(valueOf("PRAGMA user_version"));
    if (version > KNOWN_VERSION) return { file, state: "newer" };
    const verdict = valueOf("PRAGMA quick_check(1)");
    if (verdict !== "ok") return { file, state: "damaged", cause: verdict };
    return { file, state: "sound", pending: version > 0 ? Number(valueOf("SELECT count(*) FROM jobs")) : 0 };
  } catch (cause) {
    return { file, state: "damaged", cause };
  } finally {
    database?.close();
  }
}
