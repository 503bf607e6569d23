import type { Client } from "./client.js";
import { unless } from "./errors.js";
import type { RepositoryName } from "./pulls.js";

export interface Lineage {
  /** What the repository is called now, after any rename or transfer. */
  name: RepositoryName;
  /** The repository that it is a fork of. */
  parent: RepositoryName | undefined;
}

export async function lineageOf({ octokit }: Client, { owner, repo }: RepositoryName): Promise<Lineage> {
  const data = (await octokit.rest.repos.get({ owner, repo }).catch(unless(404)))?.data;
  return {
    name: data ? { owner: data.owner.login, repo: data.name } : { owner, repo },
    parent: data?.parent && { owner: data.parent.owner.login, repo: data.parent.name },
  };
}
