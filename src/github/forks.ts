import type { Client } from "./client.js";
import { unless } from "./errors.js";
import type { RepositoryName } from "./pulls.js";

/** The repository that this one is a fork of, if any. */
export async function parentOf(
  { octokit }: Client,
  { owner, repo }: RepositoryName,
): Promise<RepositoryName | undefined> {
  const parent = (await octokit.rest.repos.get({ owner, repo }).catch(unless(404)))?.data.parent;
  return parent && { owner: parent.owner.login, repo: parent.name };
}
