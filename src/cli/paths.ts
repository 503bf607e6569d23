import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { usageError } from "../errors.js";
import type { Repository } from "../git/repository.js";

type Here = Pick<Repository, "workTree" | "prefix" | "outside">;

/** A path as the user typed it, from the top of the repository. */
export function pathFromTop(here: Here | undefined, typed: string): string {
  const inWorkTree =
    here?.workTree && isAbsolute(typed) ? relative(here.workTree, realFolder(typed)) : undefined;
  const path = posix.normalize((inWorkTree ?? `${here?.prefix ?? ""}${typed}`).replaceAll(sep, "/"));
  if (/^(\.\.(\/|$)|\/)/.test(path))
    throw usageError(`${typed} is outside the repository. Give a path within it.`);
  return path.replace(/^\.(\/|$)|\/$/g, "");
}

/** The work tree's own path has no links in it. */
function realFolder(path: string): string {
  const folder = dirname(resolve(path));
  return existsSync(folder) ? join(realpathSync(folder), basename(path)) : path;
}

/** The reverse of `pathFromTop`. */
export function pathFromHere(here: Here | undefined, path: string): string {
  if (here?.workTree && here.outside) return join(here.workTree, path);
  return posix.relative(`/${here?.prefix ?? ""}`, `/${path}`) || ".";
}
