import { posix } from "node:path";
import type { InheritedFile, SettingsAddress } from "../settings/inheritance.js";
import { readInherited } from "../bot/inherited-settings.js";
import type { Client } from "../github/client.js";
import { readFile } from "../github/contents.js";
import type { Job } from "./jobs.js";

const ABSENCE_MS = 5 * 60_000;

export interface Readers {
  /** With a token for that repository alone. Resolves to nothing if the installation does not cover it. */
  open(): Promise<Client | undefined>;
  /** The job's own, which like any token can read a public repository. */
  fallback: Client;
}

/**
 * Reads inherited settings for the App. Most owners have none, so that answer is remembered for a while.
 * A file that exists is read for each job, so an edit takes effect at once.
 */
export class InheritedFiles {
  private readonly absences = new Map<string, { installation: number; repo: string; endsAt: number }>();

  /** A job in a repository may follow the push of its first file, and a person who asks again may have added one. */
  notice({ installation, repository, task }: Job): void {
    const asked = task.kind === "rerun" || task.kind === "command";
    for (const [key, absence] of this.absences) {
      const touched = asked || absence.repo === repository.repo.toLowerCase();
      if (absence.endsAt <= Date.now() || (absence.installation === installation && touched))
        this.absences.delete(key);
    }
  }

  read(job: Job, address: SettingsAddress, readers: Readers): Promise<InheritedFile | undefined> {
    // Each repository asks for itself whether the App has been let in; what is public is the same for all.
    return this.unlessAbsent(job, address, String(job.repository.id), async () => {
      const client = await readers.open();
      if (client) return readInherited(client, address);
      return this.unlessAbsent(job, address, "public", () => readIfPublic(readers.fallback, address));
    });
  }

  private async unlessAbsent(
    { installation }: Job,
    { owner, repo, paths }: SettingsAddress,
    scope: string,
    read: () => Promise<InheritedFile | undefined>,
  ): Promise<InheritedFile | undefined> {
    const key = [installation, scope, `${owner}/${repo}`.toLowerCase(), ...paths].join(" ");
    if (this.absences.has(key)) return undefined;
    const file = await read();
    if (!file)
      this.absences.set(key, { installation, repo: repo.toLowerCase(), endsAt: Date.now() + ABSENCE_MS });
    return file;
  }
}

/** The repository most likely does not exist, which one look at the folder tells for all of the paths. */
async function readIfPublic(client: Client, address: SettingsAddress): Promise<InheritedFile | undefined> {
  const { paths } = address;
  if (paths.length > 1 && !(await readFile(client, address, posix.dirname(paths[0]!)))) return undefined;
  return readInherited(client, address);
}
