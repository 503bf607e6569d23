import { posix } from "node:path";
import { readBlobs } from "../../git/blobs.js";
import { changedLines, type FilePatch, isRegularFile } from "../../git/patch.js";
import type { Git } from "../../git/run.js";
import { LIMITS } from "../../limits.js";
import { memoize } from "../../memoize.js";
import { roleOf } from "../../report/roles.js";

/** Room for a licence above the header. */
const HEADER_BYTES = 2048;
/** The comments and blank lines at the top. A generator's own source has the header further down, in a string. */
const TOP_COMMENTS = /^(?:\s*(?:\/\*[^]*?\*\/|<!--[^]*?-->|(?:\/\/|#|--|;).*))*/;
const HEADER = /\bCode generated\b.*\bDO NOT EDIT\b/;
/** A template has the header so that its output will. */
const TEMPLATE = /\.(tmpl|tpl|gotmpl|j2|jinja2?|erb|hbs|mustache|tt|in)$/;
/** Files that exist to have code made from them. */
const SCHEMA = /\.(proto|graphqls?|gql|thrift|fbs|prisma|y|l|rl|peg)$|(^|\/)(openapi|swagger|schema)[^/]*$/;
/** Names of several words, which two files do not share by chance. */
const COMPOUND_NAME = /\b[A-Za-z][a-z\d]+(?:[A-Z]+[a-z\d]*|_[a-z\d]+)+\b/g;

/** The comments at the top of those blobs that they call generated. */
export async function headersOf(git: Git, oids: string[]): Promise<Map<string, string>> {
  const headers = new Map<string, string>();
  for await (const [oid, content] of readBlobs(git, oids, LIMITS.searchedFileBytes)) {
    const start = content.toString("latin1", 0, HEADER_BYTES);
    const comments = HEADER.test(start) ? TOP_COMMENTS.exec(start)![0] : "";
    if (HEADER.test(comments)) headers.set(oid, comments);
  }
  return headers;
}

const stemOf = (path: string): string => posix.basename(path).split(".")[0]!.toLowerCase();

const changedNames = memoize((file: FilePatch): Set<string> => {
  const text = file.hunks.flatMap(changedLines).join("\n");
  return new Set(text.match(COMPOUND_NAME)?.map((name) => name.replaceAll("_", "").toLowerCase()));
});

function isMadeFrom(output: FilePatch, header: string, input: FilePatch): boolean {
  if (header.includes(posix.basename(input.path))) return true;
  // It names another file as its input.
  if (/\b(source:|from) +\S+\.[a-z]+\b/i.test(header.replace(/\S+:\/\/\S+/g, ""))) return false;
  return (
    SCHEMA.test(input.path) ||
    stemOf(output.path).split(/[-_]/).includes(stemOf(input.path)) ||
    stemOf(output.path) === stemOf(input.path) ||
    [...changedNames(input)].some((name) => changedNames(output).has(name))
  );
}

/**
 * Judges the files that the base heads "Code generated … DO NOT EDIT". A header that the change itself adds proves
 * nothing. A file is left out if something changes beside it that cannot be shown to be its input.
 */
export async function judgeHeaders(
  git: Git,
  files: FilePatch[],
): Promise<Map<FilePatch, "generated" | "by hand">> {
  const edited = files.filter(
    (file) =>
      file.status !== "A" && file.hunks.length > 0 && !TEMPLATE.test(file.path) && isRegularFile(file),
  );
  const before = await headersOf(
    git,
    edited.map(({ oldOid }) => oldOid),
  );
  const headed = edited.filter(({ oldOid }) => before.has(oldOid));
  const after = await headersOf(
    git,
    headed.map(({ newOid }) => newOid),
  );
  const others = files.filter(({ oldOid }) => !before.has(oldOid));
  const verdicts = new Map<FilePatch, "generated" | "by hand">();
  const inputs = headed.length > 0 ? others.filter(({ path }) => roleOf(path) === "source") : [];
  for (const file of headed) {
    if (file.status !== "D" && !after.has(file.newOid)) continue;
    const header = before.get(file.oldOid)!;
    if (inputs.some((input) => isMadeFrom(file, header, input))) verdicts.set(file, "generated");
    // A new version of the generator shows in the header.
    else if (inputs.length === 0 && after.get(file.newOid) === header) verdicts.set(file, "by hand");
  }
  return verdicts;
}
