import { readBlobs } from "../git/blobs.js";
import { diffTrees } from "../git/diff.js";
import { isRegularFile } from "../git/patch.js";
import type { Git } from "../git/run.js";
import type { Sandbox } from "../git/sandbox.js";
import { LIMITS } from "../limits.js";
import type { Analysis, ChangedFile, ContextSize } from "../report/model.js";
import { readingOrder } from "../report/ranking.js";

/** `files` is for a page on disk, which cannot ask for more later. */
export type ContextWish = ContextSize | "files";

/** Several times what a page has room for, since it may take only one function of a file. */
const MOST_KEPT_BYTES = 32 * 2 ** 20;

/** Reads what a reading view needs beyond git's three lines, while the sandbox still has uncommitted work. */
export async function addContext(
  sandbox: Sandbox,
  analysis: Analysis,
  wish: ContextWish,
  paths: string[] = [],
): Promise<void> {
  const { from, head, files } = analysis;
  if (!from) return;
  if (wish === "files") {
    analysis.contents = await readContents(sandbox.git, files);
    return;
  }
  const diff = await diffTrees(sandbox.git, from, head.oid, {
    pathspecs: sandbox.pathspecs(paths),
    context: wish,
  });
  if (diff.stoppedAt)
    analysis.partial.push("The change is too large for every file to get that much context.");
  analysis.recut = { ...wish, hunks: new Map(diff.files.map(({ path, hunks }) => [path, hunks])) };
}

async function readContents(git: Git, files: ChangedFile[]): Promise<Map<string, Buffer>> {
  const oids = readingOrder(files)
    .filter((file) => /[MR]/.test(file.status) && isRegularFile(file) && file.hunks.length > 0)
    .map(({ newOid }) => newOid);
  const contents = new Map<string, Buffer>();
  let left = MOST_KEPT_BYTES;
  for await (const [oid, content] of readBlobs(git, oids, LIMITS.blobBytes)) {
    if ((left -= content.length) < 0) break;
    contents.set(oid, content);
  }
  return contents;
}
