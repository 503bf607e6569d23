import { createReadStream, createWriteStream, lstatSync, mkdirSync, type Stats, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, isAbsolute, join, normalize, parse, resolve, sep } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { messageOf, ThreedotError, usageError } from "../errors.js";
import { type Diff, printFlags, type PrintOptions, readDiff, SAFE_DIFF } from "./diff.js";
import { isolatedEnvironment, NO_FILE } from "./environment.js";
import { Git } from "./run.js";
import { withScratch } from "./scratch.js";
import { requireGit } from "./version.js";

const NO_INDEX = ["diff", "--no-index", ...SAFE_DIFF];
const DIFFERENCES_ARE_FINE = { exits: [0, 1] };

async function gitOutsideRepositories(cwd: string, signal: AbortSignal): Promise<Git> {
  await requireGit();
  return new Git({ cwd, env: { ...isolatedEnvironment(), GIT_DIR: join(cwd, "no repository") }, signal });
}

/** Git's diff of two contents, always as text. */
export function diffContents(
  before: string | Uint8Array,
  after: string | Uint8Array,
  signal?: AbortSignal,
): Promise<Diff> {
  return withScratch(signal, async (dir, inner) => {
    await Promise.all([writeFile(join(dir, "before"), before), writeFile(join(dir, "after"), after)]);
    const args = [...NO_INDEX, "--text", "-z", "--raw", "-p", "before", "after"];
    return readDiff(await gitOutsideRepositories(dir, inner), args, DIFFERENCES_ARE_FINE);
  });
}

export interface FileDiffRequest extends PrintOptions {
  names: [string, string];
  cwd: string;
  stdin: Readable;
  signal?: AbortSignal;
}

/**
 * Git 2.39 compares a pipe or a symlink as such. So each content is copied under its own name into a
 * temporary directory, where git finds plain files and prints the names that the user gave.
 */
export function printFileDiff(
  request: FileDiffRequest,
  write: (output: AsyncIterable<Buffer>) => Promise<void>,
): Promise<void> {
  const { names } = request;
  if (names.every((name) => name === "-")) {
    throw usageError("Standard input can be only one side. Give a file for the other.");
  }
  return withScratch(request.signal, async (dir, signal) => {
    const climbs = names
      .join("/")
      .replaceAll(sep, "/")
      .split("/")
      .filter((part) => part === "..").length;
    const cwd = join(dir, "nested/".repeat(climbs));
    mkdirSync(cwd, { recursive: true });
    const copies = new Map([...new Set(names)].map((name) => [name, copyInto(cwd, name, request, signal)]));
    const args = await Promise.all(names.map((name) => copies.get(name)!));
    const git = await gitOutsideRepositories(cwd, signal);
    // Git reads `-` itself, and would not accept a file of that name.
    const input = names.includes("-") ? { input: createReadStream(join(cwd, "-")) } : {};
    await write(
      git.stream([...NO_INDEX, ...printFlags(request), "--", ...args], { ...DIFFERENCES_ARE_FINE, ...input }),
    );
  });
}

async function copyInto(
  dir: string,
  name: string,
  request: FileDiffRequest,
  signal: AbortSignal,
): Promise<string> {
  if (name === NO_FILE || (process.platform === "win32" && /^nul$/i.test(name))) return NO_FILE;
  const source = resolve(request.cwd, name);
  const fromStdin = name === "-" || name === "/dev/stdin";
  const stats = fromStdin ? undefined : inspect(source, name);
  if (stats && isAbsolute(name) && lstatSync(source).isFile()) return name;

  const copyName = isAbsolute(name) ? normalize(name).slice(parse(normalize(name)).root.length) : name;
  mkdirSync(`${dir}/${dirname(copyName)}`, { recursive: true });
  const mode = stats?.isFile() && stats.mode & 0o100 ? 0o700 : 0o600;
  const content = fromStdin ? request.stdin : createReadStream(source);
  await pipeline(content, createWriteStream(join(dir, copyName), { mode }), { signal }).catch(
    (error: unknown) => {
      throw unreadable(name, error);
    },
  );
  return copyName;
}

function inspect(path: string, name: string): Stats {
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch (error) {
    throw unreadable(name, error);
  }
  if (!stats.isDirectory()) return stats;
  throw usageError(`${name} is a directory. Give two files, or use git diff --no-index.`);
}

function unreadable(name: string, error: unknown): ThreedotError {
  const cause = messageOf(error).replace(/^\w+: |,.*$/gs, "");
  return usageError(`Cannot read ${name}: ${cause}. Give a readable file, a pipe or -.`);
}
