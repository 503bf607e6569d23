import { ThreedotError } from "../../errors.js";
import { readBlob } from "../../git/blobs.js";
import { diffTrees } from "../../git/diff.js";
import { findMergeBases } from "../../git/history.js";
import { MODES, originalPath } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { type ContextLines, contextLines, type LinesRequest } from "../../render/page/lines.js";
import type { Scene } from "../scene.js";

/** As far as git looks for a sign that a file is binary. */
const SNIFFED_BYTES = 8000;

/**
 * Lines of a changed file, at the head or the merge base, and else nothing. The request only picks from the diff:
 * no part of it reaches git.
 */
export async function readLines(
  { sandbox: { git }, base, head }: Scene,
  request: LinesRequest,
): Promise<ContextLines | undefined> {
  const [mergeBase] = await findMergeBases(git, base.oid, head.oid);
  if (!mergeBase || ![head.oid, mergeBase].includes(request.commit)) return undefined;
  const { files } = await diffTrees(git, mergeBase, head.oid, { detail: "names" });
  const entry = files
    .map((file) =>
      request.commit === head.oid
        ? { path: file.path, mode: file.newMode, oid: file.newOid }
        : { path: originalPath(file), mode: file.oldMode, oid: file.oldOid },
    )
    .find(({ path, mode }) => path === request.path && mode !== MODES.absent && mode !== MODES.submodule);
  if (!entry) return undefined;
  const content = await readBlob(git, entry.oid, LIMITS.blobBytes);
  if (content && !content.subarray(0, SNIFFED_BYTES).includes(0)) return contextLines(content, request);
  const what = content ? "binary" : `over ${LIMITS.blobBytes / 2 ** 20} MiB`;
  throw new ThreedotError("no-lines", `This file is ${what}, so no more of it is shown. Open it on GitHub.`);
}
