import { readFileSync, statSync } from "node:fs";
import { gitPath } from "./repository.js";
import type { Git } from "./run.js";

export interface LastFetch {
  /** The branches that the remote had then. */
  names: Set<string>;
  /** In seconds. */
  at: number;
}

const BRANCH_LINE = /^\w+\t(not-for-merge)?\tbranch '(\S+)' of (.*)$/gm;

/** What `FETCH_HEAD` tells of a remote, if the last fetch was of all its branches. */
export async function lastFullFetch(git: Git, remote: string): Promise<LastFetch | undefined> {
  const file = await gitPath(git, "FETCH_HEAD");
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  const all = [...readFileSync(file, "utf8").matchAll(BRANCH_LINE)];
  // Branches that were named on the command line are all for merging.
  if (!all.some(([, unasked]) => unasked)) return undefined;

  const [[url = ""], refspecs] = await Promise.all([
    git.lines(["remote", "get-url", "--", remote], { exits: [0, 2, 128] }),
    git.lines(["config", "--get-all", `remote.${remote}.fetch`], { exits: [0, 1] }),
  ]);
  const coversAll =
    refspecs.some((refspec) => /^\+?refs\/heads\/\*:/.test(refspec)) &&
    !refspecs.some((refspec) => refspec.startsWith("^"));
  const lines = all.filter(([, , , source = ""]) => asRecorded(source) === asRecorded(url));
  if (!coversAll || !lines.some(([, unasked]) => unasked)) return undefined;
  return { names: new Set(lines.map(([, , name = ""]) => name)), at: Math.floor(stats.mtimeMs / 1000) };
}

/** Git leaves out the user and the ending. */
function asRecorded(url: string): string {
  return url.replace(/^(\w+:\/\/)?[^/@]*@/, "$1").replace(/(\.git)?\/*$/, "");
}
