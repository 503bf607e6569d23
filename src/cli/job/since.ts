import { resolveHere } from "../../bot/commands/context.js";
import { nameAsInClone } from "../../bot/commands/run.js";
import type { Scene } from "../../bot/scene.js";
import { ThreedotError, usageError } from "../../errors.js";
import type { Repository } from "../../git/repository.js";
import { isObjectId, requireCommit, resolveCommits, type Revision } from "../../git/revisions.js";
import { short } from "../../phrase.js";

/** The earlier head that `--since` means, fetched into the cache. With no name, it is the one last reviewed. */
export async function earlierHead(
  scene: Scene,
  name: string | true,
  login: string,
  clone: Repository | undefined,
): Promise<Revision> {
  const oid = name === true ? await lastReviewed(scene, login) : await resolve(scene, name, clone);
  if (await scene.services.obtain(oid)) return { name: short(oid), oid };
  throw new ThreedotError(
    "unknown-revision",
    name === true
      ? `You last reviewed ${short(oid)}, which GitHub no longer has. Give --since another commit, or leave it out to read the whole change.`
      : `GitHub does not have the commit ${short(oid)}. Give --since one that was pushed, or compare two of your own with threedot interdiff.`,
  );
}

async function lastReviewed({ services, pull }: Scene, login: string): Promise<string> {
  const commit = await services.lastReviewedBy(login);
  if (commit) return commit;
  throw usageError(
    `You (${login}) have submitted no review of #${pull.number}. Name a commit, as in --since 1a2b3c4, or leave out --since.`,
  );
}

/** As in a comment, `HEAD` is the pull request's head. Only the clone knows a reflog, or a replaced commit's short id. */
async function resolve(scene: Scene, name: string, clone: Repository | undefined): Promise<string> {
  if (isObjectId(name)) return name;
  nameAsInClone(scene);
  try {
    return requireCommit((await resolveHere(scene, [name]))[0]!).oid;
  } catch (error) {
    if (!(error instanceof ThreedotError)) throw error;
    const [inClone] = (await (clone && resolveCommits(clone.git, [name]).catch(unknown))) ?? [];
    if (inClone) return inClone.oid;
    throw usageError(
      `'${name}' is not one commit of the pull request's repository${clone ? " or of this clone" : ""}. If it was force-pushed away, give --since its full id.`,
    );
  }
}

function unknown(error: unknown): undefined {
  if (error instanceof ThreedotError) return undefined;
  throw error;
}
