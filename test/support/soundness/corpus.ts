import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { languageOf } from "../../../src/syntax/languages/index.js";
import { git, gitBytes } from "../repo.js";

const LEAST_BYTES = 100;

/** Files with a grammar: those of a repository's HEAD, or all under any other folder. */
export function filesIn(dir, mostBytes) {
  const isRepository = existsSync(join(dir, ".git")) || existsSync(join(dir, "HEAD"));
  return (isRepository ? committedFiles(dir) : plainFiles(dir))
    .filter(({ path, bytes }) => bytes >= LEAST_BYTES && bytes <= mostBytes && !/\.min\./.test(path))
    .map((file) => ({ ...file, origin: `${basename(dir)}/${file.path}`, language: languageOf(file.path) }));
}

function committedFiles(dir) {
  const entries = git(dir, "ls-tree", "-r", "-l", "-z", "HEAD").matchAll(
    /100\d+ blob (\w+) +(\d+)\t([^\0]+)/g,
  );
  return [...entries]
    .map(([, oid, size, path]) => ({
      path,
      bytes: Number(size),
      read: () => gitBytes(dir, ["cat-file", "blob", oid]).toString(),
    }))
    .filter(({ path }) => languageOf(path));
}

function plainFiles(dir) {
  return readdirSync(dir, { recursive: true, encoding: "utf8" })
    .filter((path) => languageOf(path))
    .sort()
    .flatMap((path) => {
      const stat = statSync(join(dir, path), { throwIfNoEntry: false });
      return stat?.isFile()
        ? { path, bytes: stat.size, read: () => readFileSync(join(dir, path), "utf8") }
        : [];
    });
}
