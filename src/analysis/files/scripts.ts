import { readBlobs } from "../../git/blobs.js";
import { isRegularFile } from "../../git/patch.js";
import { LIMITS } from "../../limits.js";
import { extensionOfScript } from "../../syntax/languages/index.js";
import { shared } from "../comparison.js";

/** The kernel reads no more of a `#!` line. */
const LONGEST_LINE = 256;

/** By blob, for the changed files that have no extension: the one that their `#!` line stands for. */
export const scriptExtensions = shared(async ({ files, sandbox }): Promise<Map<string, string>> => {
  const oids = (await files)
    .filter((file) => file.hunks.length > 0 && isRegularFile(file) && /(^|\/)[^./]+$/.test(file.path))
    .flatMap(({ oldOid, newOid }) => [oldOid, newOid].filter((oid) => /[^0]/.test(oid)));
  const extensions = new Map<string, string>();
  for await (const [oid, content] of readBlobs(sandbox.git, oids, LIMITS.parseFileBytes)) {
    const extension = extensionOfScript(content.toString("latin1", 0, LONGEST_LINE));
    if (extension) extensions.set(oid, extension);
  }
  return extensions;
});
