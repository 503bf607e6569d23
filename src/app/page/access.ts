import { LRUCache } from "lru-cache";
import type { Client } from "../../github/client.js";
import { unless } from "../../github/errors.js";
import { getPull, type Pull, type PullAddress } from "../../github/pulls.js";
import { findInstallation } from "../../github/sign-in.js";
import type { Installations } from "../installations.js";
import { Refusal } from "./visit.js";

const INSTALLATION_KEPT_MS = 60_000;

/** The same for every cause, so that it tells nobody what exists. */
const notFound = (): Refusal =>
  new Refusal(
    404,
    "not-found",
    "There is no such pull request, or your GitHub account may not see it, or the App is not installed on its repository. If its organisation uses single sign-on, open the pull request on GitHub, revoke this App under Settings > Applications there, and reload this page.",
  );

/** Decides who sees what. GitHub's answer about a person is never kept: each request asks again. */
export class Access {
  /** By the repository's id, as a name can pass to another. */
  private readonly installed = new LRUCache<number, number>({ max: 10_000, ttl: INSTALLATION_KEPT_MS });

  constructor(private readonly installations: Pick<Installations, "asApp">) {}

  async check(asPerson: Client, address: PullAddress): Promise<{ pull: Pull; installation: number }> {
    const pull = await getPull(asPerson, address).catch(unless(403, 404, 410, 451));
    // Any token reads a public repository, whether or not the App is installed there.
    const installation = pull && (await this.installationOn(pull));
    if (!pull || installation === undefined) throw notFound();
    return { pull, installation };
  }

  private async installationOn(pull: Pull): Promise<number | undefined> {
    const kept = this.installed.get(pull.repository.id);
    if (kept !== undefined) return kept;
    const installation = await findInstallation(await this.installations.asApp(), pull);
    if (installation !== undefined) this.installed.set(pull.repository.id, installation);
    return installation;
  }
}
