import { ThreedotError } from "../errors.js";
import { listBranches } from "./branches.js";
import { asInput, type Git, GitError } from "./run.js";

export interface Revision {
  name: string;
  oid: string;
}

export interface GitObject extends Revision {
  type: string;
  size: number;
}

const FOUND = /^([0-9a-f]{40,64}) (\w+) (\d+)$/;

/** Looks up anything that `git rev-parse` accepts. With `peel`, a tag gives way to its commit. */
export async function resolveObjects(git: Git, names: string[], peel = true): Promise<GitObject[]> {
  const unreadable = names.find((name) => /[\n\r\0]/.test(name) || name === "");
  if (unreadable !== undefined) throw unknownRevision(unreadable);

  let stderr = "";
  // After a colon, the suffix that peels would be taken for part of a path or a pattern.
  const input = asInput(names.map((name) => (peel && !name.includes(":") ? `${name}^{}` : name)));
  const args = ["-c", "core.warnAmbiguousRefs=true", "cat-file", "--batch-check"];
  const answers = await git
    .lines(args, { input, onStderr: (text) => (stderr += text) })
    .catch((error: unknown) => {
      // A missing upstream or reflog entry ends git instead of being answered.
      if (
        !(error instanceof GitError) ||
        !/upstream|log for|no such branch|not point|outside|relative path/.test(error.stderr)
      )
        throw error;
      throw unknownRevision(names.find((name) => /@\{|:/.test(name)) ?? names.join(" "), error.message);
    });
  for (const [, name = ""] of stderr.matchAll(/refname '(.*)' is ambiguous/g))
    await requireOneMeaning(git, name);

  const objects: GitObject[] = [];
  for (const [index, name] of names.entries()) {
    const [, oid, type = "", size] = FOUND.exec(answers[index] ?? "") ?? [];
    if (oid) objects.push({ name, oid, type, size: Number(size) });
    else if (answers[index]?.endsWith(" ambiguous") || /short object ID \w+ is ambiguous/.test(stderr))
      throw new ThreedotError(
        "ambiguous-revision",
        `Revision '${name}' is ambiguous. Give more digits of the id.`,
      );
    else throw await notFound(git, name);
  }
  if (!peel || objects.every(({ type }) => type !== "tag")) return objects;
  const peeled = await resolveObjects(
    git,
    objects.map(({ oid }) => `${oid}^{}`),
  );
  return peeled.map((object, index) => ({ ...object, name: names[index]! }));
}

export async function resolveCommits<Names extends string[]>(
  git: Git,
  names: [...Names],
): Promise<{ [Index in keyof Names]: Revision }> {
  return (await resolveObjects(git, names)).map(requireCommit) as { [Index in keyof Names]: Revision };
}

export function requireCommit({ name, oid, type }: GitObject): Revision {
  if (type === "commit") return { name, oid };
  throw new ThreedotError(
    "not-a-commit",
    `'${name}' is a ${type}, not a commit. Name a branch, tag or commit.`,
  );
}

/** Those of `oids` that the repository has. */
export async function existingObjects(git: Git, oids: string[]): Promise<Map<string, { size: number }>> {
  if (oids.length === 0) return new Map();
  const answers = await git.lines(["cat-file", "--batch-check"], { input: asInput(oids) });
  const found = answers.map((answer) => FOUND.exec(answer)).filter((match) => match !== null);
  return new Map(found.map(([, oid = "", , size]) => [oid, { size: Number(size) }]));
}

async function requireOneMeaning(git: Git, name: string): Promise<void> {
  const spellings = ["refs/", "refs/tags/", "refs/heads/", "refs/remotes/"].map((prefix) => prefix + name);
  const answers = await git.lines(["cat-file", "--batch-check"], {
    input: asInput(spellings.map((ref) => `${ref}^{}`)),
  });
  const oids = answers.map((answer) => FOUND.exec(answer)?.[1]);
  if (new Set(oids.filter(Boolean)).size < 2) return;
  const choices = spellings.filter((_, index) => oids[index]).join(" or ");
  throw new ThreedotError("ambiguous-revision", `Revision '${name}' is ambiguous. Write ${choices}.`);
}

/** A branch that has been fetched but never checked out is known only under its remote's name. */
async function notFound(git: Git, name: string): Promise<ThreedotError> {
  const onRemote = (await listBranches(git)).find(({ bareName }) => bareName === name);
  if (!onRemote) return unknownRevision(name);
  return new ThreedotError(
    "unknown-revision",
    `Unknown revision '${name}'. Write ${onRemote.name} for the remote's branch.`,
  );
}

function unknownRevision(name: string, cause?: string): ThreedotError {
  return new ThreedotError(
    "unknown-revision",
    `Unknown revision '${name}'${cause ? ` (${cause})` : ""}. Check the spelling, or fetch it with git fetch.`,
  );
}

export const isObjectId = (text: string): boolean => /^[0-9a-f]{40,64}$/.test(text);
