import { findStack, trunkNameOf } from "../../bot/stack.js";
import { messageOf, ThreedotError } from "../../errors.js";
import { listBranches } from "../../git/branches.js";
import { DiskLines, type Onward } from "../../git/disk-lines.js";
import { FetchError, fetchInto, listRefs } from "../../git/fetch.js";
import { findMergeBases } from "../../git/history.js";
import { traceLines } from "../../git/line-trace.js";
import { existingObjects, isObjectId } from "../../git/revisions.js";
import { GitError } from "../../git/run.js";
import { type Sandbox, withSandbox } from "../../git/sandbox.js";
import type { Clone } from "../connect/clone.js";
import type { Connection } from "../connect/connect.js";
import { type Io, progressOf, tell } from "../io.js";

/** The user's clone beside a pull request. What it lacks is fetched into a sandbox, so the clone never changes. */
export class Checkout {
  private disk: Promise<DiskLines> | undefined;
  private base: Promise<string | undefined> | undefined;
  private fetchFailure: FetchError | GitError | undefined;

  private constructor(
    private readonly io: Io,
    private readonly connection: Connection,
    private readonly clone: Clone,
    readonly sandbox: Sandbox,
  ) {}

  static use<T>(
    io: Io,
    connection: Connection,
    clone: Clone,
    work: (checkout: Checkout) => Promise<T>,
  ): Promise<T> {
    return withSandbox(clone, (sandbox) => work(new Checkout(io, connection, clone, sandbox)));
  }

  /** To the files as they are on disk. A bare repository has only the pushed head to offer. */
  readonly toWorkTree: Onward = async (commit, paths) => {
    const { workTree } = this.clone;
    if (!workTree) return this.toHead(commit, paths);
    this.disk ??= DiskLines.read(this.clone, workTree, this.sandbox);
    return (await this.disk).fromCommit(commit, paths);
  };

  readonly toHead: Onward = async (commit, paths) =>
    traceLines(this.sandbox.git, commit, await this.head(), paths);

  async present(commits: string[]): Promise<string[]> {
    return [...(await existingObjects(this.sandbox.git, commits.filter(isObjectId))).keys()];
  }

  /** Those of the commits that are here or can be fetched. One that was force-pushed away may be neither. */
  async obtain(commits: string[]): Promise<string[]> {
    const here = await this.present(commits);
    const missing = [...new Set(commits)].filter((oid) => isObjectId(oid) && !here.includes(oid));
    if (missing.length === 0) return here;
    // One commit that is not served fails a whole fetch.
    const refused =
      !(await this.fetch(missing)) && this.fetchFailure instanceof FetchError && this.fetchFailure.refused;
    if (refused && missing.length > 1) for (const oid of missing) await this.fetch([oid]);
    return this.present(commits);
  }

  async head(): Promise<string> {
    const { headOid, number } = this.connection.pull;
    if ((await this.present([headOid])).length > 0) return headOid;
    await this.fetch([`refs/pull/${number}/head`]);
    // The ref can lag behind the API.
    if ((await this.obtain([headOid])).length > 0) return headOid;
    throw new ThreedotError(
      "unknown-revision",
      `This clone lacks the pull request's head, and fetching it failed (${messageOf(this.fetchFailure)}). Fetch pull/${number}/head with git.`,
    );
  }

  /** The base branch's live tip, or failing that, the clone's last news of it. */
  baseTip(): Promise<string | undefined> {
    return (this.base ??= this.tipOf(this.connection.pull.baseBranch));
  }

  /** The same of the branch that an upper layer of a stack lands on. */
  async trunkTip(): Promise<string | undefined> {
    const trunk = trunkNameOf(await findStack(this.connection.client, this.connection.pull));
    return trunk && this.tipOf(trunk);
  }

  private async tipOf(branchName: string): Promise<string | undefined> {
    const ref = `refs/heads/${branchName}`;
    if (await this.fetch([`${ref}:${ref}`])) return (await listRefs(this.sandbox.git)).get(ref);
    const branches = await listBranches(this.clone.git);
    const known = [...this.clone.remotes.map(({ name }) => `${name}/${branchName}`), branchName]
      .map((name) => branches.find((branch) => branch.name === name))
      .find(Boolean);
    if (known)
      tell(this.io, `warning: using ${known.name}, which may be old: ${messageOf(this.fetchFailure)}`);
    return known?.oid;
  }

  /** The old side of the pull request's diff when `commit` was its head. */
  async mergeBase(commit: string): Promise<string | undefined> {
    const tip = await this.baseTip();
    return tip && (await findMergeBases(this.sandbox.git, tip, commit))[0];
  }

  private async fetch(refspecs: string[]): Promise<boolean> {
    const { pull, token, client } = this.connection;
    const remote = { url: pull.repository.cloneUrl, token, serverUrl: client.host.serverUrl };
    try {
      await fetchInto(this.sandbox.git, { ...remote, onProgress: progressOf(this.io) }, refspecs);
      return true;
    } catch (error) {
      if (!(error instanceof FetchError || error instanceof GitError)) throw error;
      this.fetchFailure = error;
      return false;
    }
  }
}
