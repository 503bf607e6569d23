import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { MadePage } from "../../bot/page/made.js";
import type { EntryInfo } from "../../git/cache-entry.js";
import type { Pull } from "../../github/pulls.js";
import { buildId } from "./build.js";

export interface PageKey {
  installation: number;
  pull: Pull;
  /** The earlier commit, on a page of what has changed since. */
  since?: string | undefined;
}

interface Entry {
  file: string;
  installation: string;
  repository: number;
  bytes: number;
  begunAt: number;
  readAt: number;
}

const NAME = /^(\d+)-(\d+)-/;
const CENSUS_MS = 5 * 60_000;
/** Making some room to spare keeps a full store from being counted at each page. */
const SHRUNK_SHARE = 0.9;

/**
 * Made pages, a file each, within a size bound. All of it may be deleted at any time. A file's modification time is
 * when its making began, and its access time when it was last sent.
 */
export class PageStore {
  private readonly dir: string;
  private build: Promise<string> | undefined;
  /** The size as last counted, plus what this process has added. */
  private census = { bytes: 0, takenAt: 0 };

  constructor(
    parent: string,
    private readonly mostBytes: number,
  ) {
    this.dir = resolve(parent, "pages-v1");
  }

  /** The page of this head and base branch. The base's tip may have moved since it was made. */
  async get(key: PageKey): Promise<MadePage | undefined> {
    const file = await this.fileOf(key);
    try {
      const [content, { mtime }] = await Promise.all([readFile(file), stat(file)]);
      const { ends, page } = deserialize(content) as { ends: string; page: MadePage };
      if (ends !== endsOf(key)) return undefined;
      await utimes(file, new Date(), mtime).catch(() => undefined);
      return page;
    } catch {
      // Missing or damaged, it is made again.
      return undefined;
    }
  }

  /** Replaces the page of an earlier head or base. */
  async put(key: PageKey, page: MadePage, begunAt: number): Promise<void> {
    const file = await this.fileOf(key);
    const draft = `${file}.${randomUUID()}`;
    const content = serialize({ ends: endsOf(key), page });
    // Room is made first, so that a page which is over the bound by itself can still be sent.
    await this.makeRoom(content.length);
    try {
      await mkdir(this.dir, { recursive: true, mode: 0o700 });
      await writeFile(draft, content, { mode: 0o600 });
      await utimes(draft, new Date(), new Date(begunAt));
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
  }

  async delete(key: PageKey): Promise<void> {
    await rm(await this.fileOf(key), { force: true });
  }

  /** Removes the pages that `isUnwanted` picks, as `RepositoryCache` does its repositories. */
  async remove(isUnwanted: (repository: number, info: EntryInfo) => Promise<boolean>): Promise<void> {
    for (const { file, installation, repository, bytes, begunAt } of await this.entries()) {
      const info = { owner: installation, bytes, usedAt: begunAt };
      if (await isUnwanted(repository, info)) await rm(file, { force: true });
    }
  }

  private async fileOf({ installation, pull, since = "" }: PageKey): Promise<string> {
    const variant = createHash("sha256").update(`${await (this.build ??= buildId())} ${since}`);
    const name = [installation, pull.repository.id, pull.number, variant.digest("hex").slice(0, 32)];
    return join(this.dir, name.join("-"));
  }

  private async makeRoom(wanted: number): Promise<void> {
    this.census.bytes += wanted;
    if (this.census.bytes <= this.mostBytes && Date.now() - this.census.takenAt < CENSUS_MS) return;
    const entries = (await this.entries()).sort((one, other) => one.readAt - other.readAt);
    let total = entries.reduce((sum, { bytes }) => sum + bytes, wanted);
    const goal = total > this.mostBytes ? this.mostBytes * SHRUNK_SHARE : total;
    for (const { file, bytes } of entries) {
      if (total <= goal) break;
      await rm(file, { force: true });
      total -= bytes;
    }
    this.census = { bytes: total, takenAt: Date.now() };
  }

  private async entries(): Promise<Entry[]> {
    const found: Entry[] = [];
    for (const name of await readdir(this.dir).catch(() => [])) {
      const [, installation, repository] = NAME.exec(name) ?? [];
      const file = join(this.dir, name);
      const stats = installation && (await stat(file).catch(() => undefined));
      if (!stats) continue;
      const { size: bytes, mtimeMs: begunAt, atimeMs: readAt } = stats;
      found.push({ file, installation, repository: Number(repository), bytes, begunAt, readAt });
    }
    return found;
  }
}

export const endsOf = ({ pull }: PageKey): string => `${pull.baseBranch}...${pull.headOid}`;
