import { adoptBase, type BaseSettings } from "../analysis/base-settings.js";
import type { Repository } from "../git/repository.js";
import type { Revision } from "../git/revisions.js";
import { type Sandbox, withSandbox } from "../git/sandbox.js";
import type { Pull } from "../github/pulls.js";
import type { Links } from "../render/links.js";
import type { Analysis } from "../report/model.js";
import type { InheritedFile, SettingsAddress, SettingsSource } from "../settings/inheritance.js";
import { trunkNameOf } from "./stack.js";

export const BRANCHES = "refs/heads/";

/** A pull request whose commits are in the cache. */
export interface Fetched {
  pull: Pull;
  refs: Map<string, string>;
  /** The base branch's live tip. */
  base: Revision;
  head: Revision;
}

/** The live tip of the branch that an upper layer of a stack lands on. */
export function trunkOf({ pull, refs }: Pick<Fetched, "pull" | "refs">): Revision | undefined {
  const name = trunkNameOf(pull);
  const oid = name && refs.get(BRANCHES + name);
  return name && oid ? { name, oid } : undefined;
}

/** All that a computation may ask of the process that has the token. Only plain data goes either way. */
export interface Services {
  /** Whether a commit is in the cache or can still be fetched. */
  obtain(oid: string): Promise<boolean>;
  readInherited(
    address: SettingsAddress,
  ): Promise<Omit<InheritedFile, "mayBeQuoted"> | { failure: string } | undefined>;
  /** Of a file that has been read. */
  mayQuoteInherited(address: SettingsAddress): Promise<boolean>;
  /** The ids of the comments whose threads a person has resolved. */
  resolvedComments(): Promise<Set<number>>;
  /** The commit that a person last reviewed. */
  lastReviewedBy(login: string): Promise<string | undefined>;
  /**
   * Hears the result before anything is written, and may give the address at which it has put the page.
   * It is not called from another process.
   */
  onAnalysis?: ((analysis: Analysis, links: Links, scene: Scene) => Promise<string | undefined>) | undefined;
}

/** What a computation has to work with. */
export interface Scene extends Fetched {
  sandbox: Sandbox;
  /** The settings and attributes that apply to the pull request. */
  rules: BaseSettings;
  services: Services;
}

export function withScene<T>(
  repository: Repository,
  fetched: Fetched,
  services: Services,
  work: (scene: Scene) => Promise<T>,
): Promise<T> {
  const { owner, repo } = fetched.pull;
  const read: SettingsSource["read"] = async (address) => {
    const file = await services.readInherited(address);
    return file && "path" in file
      ? { ...file, mayBeQuoted: () => services.mayQuoteInherited(address) }
      : file;
  };
  return withSandbox(repository, async (sandbox) => {
    // A lower layer is as yet unreviewed, and must not set the rules for those above it.
    const rules = await adoptBase(sandbox, (trunkOf(fetched) ?? fetched.base).oid, { owner, repo, read });
    return work({ ...fetched, sandbox, rules, services });
  });
}
