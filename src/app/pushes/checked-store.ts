import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Checked } from "../../bot/checked.js";
import type { RepositoryCache } from "../../git/cache.js";
import { buildId } from "../page/build.js";
import type { Ledger } from "../queue/queue.js";

export interface PullKey {
  repository: number;
  number: number;
}

const KEPT_MS = 30 * 24 * 60 * 60_000;
/** In the ledger, in place of a result's stamp. */
const [UNKNOWN, UNSEEN] = [0, -1];

const keyOf = ({ repository, number }: PullKey): string => `posted:${repository}:${number}`;

/**
 * The last result of each open pull request. A machine keeps what it has itself worked out in a file beside the
 * repository's copy. Any machine may have posted since, so the shared ledger says which result is on GitHub.
 * Either may be lost at any time.
 */
export class CheckedStore {
  private build: Promise<string> | undefined;

  constructor(
    private readonly cache: RepositoryCache,
    private readonly ledger: Ledger,
    /** Summaries link to it. */
    private readonly pagesUrl: string | undefined,
  ) {}

  /** What is on GitHub is about to change, and may be left half done. */
  forget(key: PullKey): Promise<void> {
    return this.ledger.set(keyOf(key), UNKNOWN, KEPT_MS);
  }

  /** It has no summary and no check run, until a review forgets that. */
  setUnseen(key: PullKey): Promise<void> {
    return this.ledger.set(keyOf(key), UNSEEN, KEPT_MS);
  }

  async setPosted(key: PullKey, checked: Checked): Promise<void> {
    await this.put(key, checked);
    await this.ledger.set(keyOf(key), await this.stampOf(checked), KEPT_MS);
  }

  /** What is on GitHub: nothing, something unknown, or a result that passes a test. */
  async posted(key: PullKey): Promise<"unseen" | undefined | ((checked: Checked) => Promise<boolean>)> {
    const stamp = (await this.ledger.get(keyOf(key))) ?? UNKNOWN;
    if (stamp === UNKNOWN || stamp === UNSEEN) return stamp === UNSEEN ? "unseen" : undefined;
    return async (checked) => stamp === (await this.stampOf(checked));
  }

  /** It was true of the commits that it names, whatever is on GitHub now. */
  async get(key: PullKey): Promise<Checked | undefined> {
    try {
      const stored = JSON.parse(await readFile(this.fileOf(key), "utf8")) as {
        build: string;
        checked: Checked;
      };
      return stored.build === (await this.buildId()) ? stored.checked : undefined;
    } catch {
      // Missing or damaged, it is worked out again.
      return undefined;
    }
  }

  async put(key: PullKey, checked: Checked): Promise<void> {
    const file = this.fileOf(key);
    const draft = `${file}.${randomUUID()}`;
    try {
      // Not with its parent, which would bring back a repository that has been removed.
      await mkdir(this.folderOf(key.repository), { mode: 0o700 }).catch(() => undefined);
      await writeFile(draft, JSON.stringify({ build: await this.buildId(), checked }), { mode: 0o600 });
      await rename(draft, file);
    } catch {
      await rm(draft, { force: true }).catch(() => undefined);
    }
  }

  async keepOnly(repository: number, open: number[]): Promise<void> {
    const [folder, kept] = [this.folderOf(repository), new Set(open.map((number) => `${number}.json`))];
    for (const name of await readdir(folder).catch(() => []))
      if (!kept.has(name)) await rm(join(folder, name), { force: true }).catch(() => undefined);
  }

  /** Another build may say other things, and find conflicts that its footprints did not foretell. */
  private buildId(): Promise<string> {
    return (this.build ??= buildId());
  }

  /** The ledger holds numbers. This one is positive, and of 48 bits. */
  private async stampOf({ result }: Checked): Promise<number> {
    const hash = createHash("sha256").update(`${await this.buildId()} ${this.pagesUrl} ${result}`);
    return hash.digest().readUIntBE(0, 6) + 1;
  }

  private folderOf(repository: number): string {
    return join(this.cache.folderOf(repository), "checked-v1");
  }

  private fileOf({ repository, number }: PullKey): string {
    return join(this.folderOf(repository), `${number}.json`);
  }
}
