import { posix } from "node:path";
import { moduleOf } from "../../syntax/names/bindings.js";
import { targetsOf } from "../../syntax/names/references.js";
import type { Source } from "../../syntax/source.js";
import type { Mention } from "./mentions.js";

/** A module's path without its file's extension, which C's has and others' do not. */
const pathOf = (source: Source): string => (moduleOf(source) || source.path).replace(/\.\w{1,3}$/, "");

/** The last part of a module's path, which every way to write that path has. */
export const stemOf = (source: Source): string => posix.basename(pathOf(source));

const folderOf = (path: string): string => posix.basename(posix.dirname(path));

/** Whether a mention of a moved module's stem may be its old path. `paths` are the head's files. */
export function mayBeOldPath(mention: Mention, old: Source, current: Source, paths: string[]): boolean {
  const { source, node, imported, before, after } = mention;
  const [module, stem] = [moduleOf(old), stemOf(old)];
  if (imported?.module === module) return true;
  if (imported?.module === moduleOf(current)) return false;
  if (mention.isName && !imported && source!.language.family === old.language.family)
    return targetsOf(source!, node!).includes(module);
  if (/\w-$/.test(before) || /^-\w/.test(after)) return false;

  const [, folder, separator] = /(?:(?<![\w@$#-])([\w-]+))?(\/|\\|\.|::)$/.exec(before) ?? [];
  if (separator === "." && folder) return folder === folderOf(pathOf(old));
  const isPath = imported || separator || /^(\.\w|:\w|::)/.test(after) || /\b(import|from|-m) $/.test(before);
  if (!isPath) return false;
  const isThere = (path: string): boolean => {
    const bare = path.replace(/\.\w+$/, "");
    if (folder) return `/${bare}/`.includes(`/${folder}/${stem}/`);
    const beside = posix.join(posix.dirname(mention.path), /(\.\.?\/)*$/.exec(before)![0], stem);
    return `${bare}/`.startsWith(`${beside}/`);
  };
  return !paths.some((path) => path.includes(stem) && isThere(path));
}
