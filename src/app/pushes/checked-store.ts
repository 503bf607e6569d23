import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { KnownFootprint } from "../../analysis/neighbours/index.js";
import type { Checked } from "../../bot/checked.js";
import type { RepositoryCache } from "../../git/cache.js";
import { buildId } from "../page/build.js";
import type { Ledger } from "../queue/queue.js";

export interface PullKey {
  repository: number;
  number: number;
}

/** `footprint` is for a head that this machine has compared with others, but has not itself reviewed. */
interface Files {
  checked: Checked;
  footprint: KnownFootprint;
}

const KEPT_MS = 30 * 24 * 60 * 60_000;
/** In the ledger, in place of a result's stamp. */
const [UNKNOWN, UNSEEN] = [0, -1];

const nameOf = (number: number, kind: keyof Files): string =>
  `${number}${kind === "checked" ? "" : `.${kind}`}.json`;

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
  get(key: PullKey): Promise<Checked | undefined> {
    return this.read(key, "checked");
  }

  put(key: PullKey, checked: Checked): Promise<void> {
    return this.write(key, "checked", checked);
  }

  /** Those that are at hand for this head. */
  async footprints(key: PullKey, tip: string): Promise<KnownFootprint[]> {
    const [checked, made] = await Promise.all([this.get(key), this.read(key, "footprint")]);
    const own = checked?.mergeBase && {
      from: checked.mergeBase,
      tip: checked.headOid,
      footprint: checked.footprint,
    };
    return [own, made].flatMap((one) => (one && one.tip === tip ? one : []));
  }

  putFootprint(key: PullKey, known: KnownFootprint): Promise<void> {
    return this.write(key, "footprint", known);
  }

  private async read<Kind extends keyof Files>(key: PullKey, kind: Kind): Promise<Files[Kind] | undefined> {
    try {
      const stored = JSON.parse(await readFile(this.fileOf(key, kind), "utf8")) as Files & { build: string };
      return stored.build === (await this.buildId()) ? stored[kind] : undefined;
    } catch {
      // Missing or damaged, it is worked out again.
      return undefined;
    }
  }

  private async write<Kind extends keyof Files>(key: PullKey, kind: Kind, value: Files[Kind]): Promise<void> {
    const file = this.fileOf(key, kind);
    const draft = `${file}.${randomUUID()}`;
    try {
      // Not with its parent, which would bring back a repository that has been removed.
      await mkdir(this.folderOf(key.repository), { mode: 0o700 }).catch(() => undefined);
      await writeFile(draft, JSON.stringify({ build: await this.buildId(), [kind]: value }), { mode: 0o600 });
      await rename(draft, file);
    } catch {
      await rm(draft, { force: true }).catch(() => undefined);
    }
  }

  async keepOnly(repository: number, open: number[]): Promise<void> {
    const folder = this.folderOf(repository);
    const kept = new Set(open.flatMap((number) => [nameOf(number, "checked"), nameOf(number, "footprint")]));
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

  private fileOf({ repository, number }: PullKey, kind: keyof Files): string {
    return join(this.folderOf(repository), nameOf(number, kind));
  }
}
