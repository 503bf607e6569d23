import type { Client } from "./client.js";
import { unless } from "./errors.js";
import type { RepositoryName } from "./pulls.js";

// These read a repository's default branch. To GitHub, what a token may not see does not exist.

export interface HostedFile {
  path: string;
  /** Absent for a folder, a submodule, a link that leads to no file, and a file of over 1 MB. */
  content: Buffer | undefined;
}

export async function readFile(
  { octokit }: Client,
  { owner, repo }: RepositoryName,
  path: string,
): Promise<HostedFile | undefined> {
  const answer = await octokit.rest.repos.getContent({ owner, repo, path }).catch(unless(404));
  if (!answer) return undefined;
  const { data } = answer;
  const isWhole = !Array.isArray(data) && data.type === "file" && data.encoding === "base64";
  return { path, content: isWhole ? Buffer.from(data.content, "base64") : undefined };
}

export async function readFirstFile(
  client: Client,
  repository: RepositoryName,
  paths: string[],
): Promise<HostedFile | undefined> {
  for (const path of paths) {
    const file = await readFile(client, repository, path);
    if (file) return file;
  }
  return undefined;
}

export async function isPublic({ octokit }: Client, { owner, repo }: RepositoryName): Promise<boolean> {
  return (await octokit.rest.repos.get({ owner, repo })).data.private === false;
}
