import type { Client } from "./client.js";
import { hasStatus } from "./errors.js";
import { PAGE, type PullAddress } from "./pulls.js";

const MOST_LISTED = 3000;

export interface ListedFiles {
  /** By path. A file that is binary or very large is listed without a patch. */
  patches: Map<string, string | undefined>;
  /** False if GitHub cut its list short or could not make it, so that a missing path may still be in the diff. */
  complete: boolean;
}

/** What GitHub's own diff has for `paths`. */
export async function findFiles(
  { octokit }: Client,
  { owner, repo, number }: PullAddress,
  paths: string[],
): Promise<ListedFiles> {
  const patches: ListedFiles["patches"] = new Map();
  const wanted = new Set(paths);
  let listed = 0;
  try {
    const pages = octokit.paginate.iterator(octokit.rest.pulls.listFiles, {
      owner,
      repo,
      pull_number: number,
      ...PAGE,
    });
    for await (const { data } of pages) {
      listed += data.length;
      for (const { filename, patch } of data) if (wanted.delete(filename)) patches.set(filename, patch);
      if (wanted.size === 0) break;
    }
  } catch (error) {
    if (!hasStatus(error, 422)) throw error;
    return { patches, complete: false };
  }
  return { patches, complete: listed < MOST_LISTED };
}
