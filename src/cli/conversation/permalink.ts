import { lstatSync } from "node:fs";
import { resolve } from "node:path";
import { ThreedotError, usageError } from "../../errors.js";
import { readBlob } from "../../git/blobs.js";
import { DiskLines } from "../../git/disk-lines.js";
import { UNMOVED } from "../../git/line-trace.js";
import type { LineRange } from "../../git/patch.js";
import { birthOf, newestPushed } from "../../git/remotes.js";
import { resolveCommits } from "../../git/revisions.js";
import { withSandbox } from "../../git/sandbox.js";
import { entryAt } from "../../git/tree-entry.js";
import { fullName, PULL_REF } from "../../github/addresses.js";
import { LIMITS } from "../../limits.js";
import { blobUrl, encodePath } from "../../render/links.js";
import { type Clone, configuredHost, locations, openClone, repositoryOn } from "../connect/clone.js";
import { repositoryFlag } from "../connect/flags.js";
import { type Io, tell } from "../io.js";
import { pathFromTop } from "../paths.js";
import { parseSpan, whyUnmapped } from "./span.js";

interface Site {
  url: string;
  /** The commit asked for, or its newest ancestor that the site is known to have. */
  pushed: string | undefined;
}

interface Location {
  commit: string;
  path: string;
  lines?: LineRange | undefined;
}

/** Asks GitHub nothing, so it needs no token. */
export async function permalink(io: Io, target: string, repo: string | undefined): Promise<string> {
  const clone = await openClone(io);
  const folder = (clone.outside && clone.workTree) || io.cwd;
  const onDisk = (path: string): boolean =>
    lstatSync(resolve(folder, path), { throwIfNoEntry: false }) !== undefined;
  const { name, lines } = onDisk(target) ? { name: target, lines: undefined } : parseSpan(target);
  const [, revision, pathAtRevision] = onDisk(name) ? [] : (/^([^:]+)(?::(.*))?$/s.exec(name) ?? []);
  const [{ oid }] = await resolveCommits(clone.git, [revision ?? "HEAD"]).catch((error: unknown) => {
    const unknown = error instanceof ThreedotError && error.code === "unknown-revision";
    if (!unknown || revision === undefined || pathAtRevision !== undefined) throw error;
    throw usageError(`${name} is neither a path nor a revision. Check the spelling.`);
  });
  const site = await siteOf(io, clone, oid, repo);

  let location: Location | undefined;
  if (revision === undefined) {
    const here = { path: pathFromTop(clone, name), lines };
    location = await inCommit(clone, target, here, [...new Set([site.pushed ?? oid, oid])]);
  } else if (pathAtRevision !== undefined) {
    // As in git, the path after a revision starts at the top unless it starts with a dot.
    const path = pathFromTop(/^\.\.?(\/|$)/.test(pathAtRevision) ? clone : undefined, pathAtRevision);
    location = { commit: oid, path, lines };
  } else if (lines) {
    throw usageError(`${name} is not a file here. Write PATH:LINE or REV:PATH:LINE.`);
  }
  const url = location ? await urlOf(clone, site, location) : `${site.url}/commit/${oid}`;
  if ((location?.commit ?? oid) !== site.pushed)
    tell(io, "warning: this commit does not seem to be pushed; the link works once it is.");
  return url;
}

/** The repository to link to: the branch's own remote first, and one that has the commit before one that has not. */
async function siteOf(io: Io, clone: Clone, commit: string, repo: string | undefined): Promise<Site> {
  const { git, branch, upstream, pushRemote, remotes } = clone;
  const host = configuredHost(io);
  const origin = remotes.find(({ name }) => name === "origin");
  const ordered = [...new Set([pushRemote, upstream?.remote, origin, ...remotes])].filter(
    (one) => one !== undefined,
  );
  const known = ordered.flatMap(({ name, urls }) => {
    const located = repositoryOn(io, host, urls);
    return located ? [{ name, ...located, serverUrl: host.serverUrl }] : [];
  });
  const others = ordered.flatMap(({ name, urls }) =>
    locations(urls).map((located) => ({ name, ...located })),
  );
  const candidates = known.length > 0 ? known : others;
  if (repo !== undefined)
    return {
      url: `${candidates[0]?.serverUrl ?? host.serverUrl}/${fullName(repositoryFlag(repo))}`,
      pushed: commit,
    };

  // What was fetched from a pull ref is on GitHub, although no remote branch holds it.
  const source = `${upstream?.ref} ${branch === undefined ? "" : await birthOf(git, branch)}`;
  const sites = await Promise.all(
    candidates.map(async (one) => ({
      url: `${one.serverUrl}/${fullName(one)}`,
      pushed: PULL_REF.test(source) ? commit : await newestPushed(git, commit, one.name),
    })),
  );
  const site = sites.find(({ pushed }) => pushed === commit) ?? sites[0];
  if (site) return site;
  throw usageError("No remote names a repository on GitHub. Add one, or give --repo OWNER/NAME.");
}

/** The work tree's lines in the first of `commits` that has them all, unchanged. */
function inCommit(
  clone: Clone,
  typed: string,
  { path, lines }: Omit<Location, "commit">,
  commits: string[],
): Promise<Location> {
  return withSandbox(clone, async (sandbox) => {
    const disk = clone.workTree ? await DiskLines.read(clone, clone.workTree, sandbox) : undefined;
    let unmapped: string | undefined;
    for (const commit of commits) {
      if (!lines) {
        const there = (await disk?.pathIn(commit, path)) ?? path;
        if (await entryAt(clone.git, commit, there)) return { commit, path: there };
        continue;
      }
      const { trace = UNMOVED, filtered = false } = (await disk?.toCommit(commit, path)) ?? {};
      const [start, end] = [trace(path, lines.first), trace(path, lines.last)];
      if (!(await entryAt(clone.git, commit, end.path))) continue;
      if (start.fate === "kept" && end.fate === "kept")
        return { commit, path: end.path, lines: { first: start.line, last: end.line } };
      unmapped = whyUnmapped(typed, [start, end], filtered);
    }
    throw usageError(
      unmapped
        ? `${unmapped} Leave out the lines, or count them as a commit does: HEAD:PATH:LINE.`
        : `${typed} is in no commit yet. Commit and push it, then try again.`,
    );
  });
}

async function urlOf(clone: Clone, site: Site, { commit, path, lines }: Location): Promise<string> {
  const object = await entryAt(clone.git, commit, path);
  if (!object) throw usageError(`That revision has no ${path}. Give its path from the top.`);
  if (object.type !== "blob") {
    if (lines) throw usageError(`${path || "."} is a folder. Leave out the lines.`);
    return `${site.url}/tree/${commit}${path && `/${encodePath(path)}`}`;
  }
  const content = lines && (await readBlob(clone.git, object.oid, LIMITS.blobBytes));
  if (content && content.toString("latin1").replace(/\n$/, "").split("\n").length < lines.last)
    throw usageError(`${path} ends before that line. Give lines that it has.`);
  return blobUrl(site.url, commit, path, lines?.first, lines?.last);
}
