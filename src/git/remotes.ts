import type { Git } from "./run.js";

export interface NamedRemote {
  name: string;
  /** After `insteadOf`, then as written, since either may be the one that names GitHub. */
  urls: string[];
  pushUrls: string[];
}

/** Where the checked-out branch comes from and goes to. */
export interface Tracking {
  remotes: NamedRemote[];
  /** Absent when `HEAD` is detached. */
  branch?: string;
  upstream?: { remote: NamedRemote; ref: string };
  pushRemote?: NamedRemote;
}

export async function readTracking(git: Git): Promise<Tracking> {
  const [entries, listing, [headRef]] = await Promise.all([
    git.text(["config", "-z", "--get-regexp", "^(remote|branch)\\."], { exits: [0, 1] }),
    git.lines(["remote", "--verbose"]),
    git.lines(["symbolic-ref", "--quiet", "HEAD"], { exits: [0, 1] }),
  ]);
  const config = new Map(entries.split("\0").map((entry) => entry.split("\n", 2) as [string, string]));
  const rows = listing.map((line) => /^(.*?)\t(.*) \((fetch|push)\)/.exec(line) ?? []);
  const urlsOf = (name: string, use: string, key: string): string[] => [
    ...rows.filter((row) => row[1] === name && row[3] === use).map((row) => row[2]!),
    config.get(`remote.${name}.${key}`) ?? config.get(`remote.${name}.url`) ?? "",
  ];
  const remotes = [...new Set(rows.flatMap((row) => row[1] ?? []))].map((name) => ({
    name,
    urls: urlsOf(name, "fetch", "url"),
    pushUrls: urlsOf(name, "push", "pushurl"),
  }));
  if (!headRef) return { remotes };

  // A branch may name an address in place of a remote, as `gh pr checkout` leaves it for a fork.
  async function remoteCalled(name: string | undefined): Promise<NamedRemote | undefined> {
    if (name === undefined || name === ".") return undefined;
    const known = remotes.find((remote) => remote.name === name);
    if (known) return known;
    const urls = [...(await git.lines(["ls-remote", "--get-url", "--end-of-options", name])), name];
    remotes.push({ name, urls, pushUrls: urls });
    return remotes.at(-1);
  }
  const branch = headRef.replace(/^refs\/heads\//, "");
  const remote = await remoteCalled(config.get(`branch.${branch}.remote`));
  const ref = config.get(`branch.${branch}.merge`);
  const pushRemote = await remoteCalled(
    config.get(`branch.${branch}.pushremote`) ?? config.get("remote.pushdefault"),
  );
  return { remotes, branch, upstream: remote && ref ? { remote, ref } : undefined, pushRemote };
}

export async function sshCommand(git: Git): Promise<string> {
  return (await git.text(["config", "core.sshCommand"], { exits: [0, 1] })).trim();
}

/** What git noted when the branch was made, such as `fetch origin pull/5/head:review: storing ref`. */
export async function birthOf(git: Git, branch: string): Promise<string> {
  const args = ["log", "--walk-reflogs", "--no-show-signature", "--format=%gs", `refs/heads/${branch}`, "--"];
  return (await git.lines(args, { exits: [0, 128] })).at(-1) ?? "";
}

/** `commit`, or its newest ancestor, that a branch of the remote held at the last fetch or push. */
export async function newestPushed(git: Git, commit: string, remote: string): Promise<string | undefined> {
  const walk = await git.lines(["rev-list", "--boundary", commit, "--not", `--remotes=${remote}`, "--"]);
  if (walk.length === 0) return commit;
  const edges = walk.filter((line) => line.startsWith("-")).map((line) => line.slice(1));
  return edges.length < 2 ? edges[0] : (await git.lines(["merge-base", "--independent", ...edges]))[0];
}
