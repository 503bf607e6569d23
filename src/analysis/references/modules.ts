import { posix } from "node:path";
import { type FilePatch, originalPath } from "../../git/patch.js";
import { importsOf } from "../../syntax/names/bindings.js";
import type { Language } from "../../syntax/language.js";
import { c } from "../../syntax/languages/c/index.js";
import { languageOf } from "../../syntax/languages/index.js";
import { javascript } from "../../syntax/languages/javascript/index.js";
import type { Side } from "./side.js";
import type { Snapshot, Use } from "./snapshot.js";
import { isGuarded } from "./supplied.js";

/** A file that others import by its path, and that a side has moved or deleted. */
export interface LostFile {
  file: FilePatch;
  family: string;
  /** What an import of it must hold. */
  word: string;
}

function importerOf(path: string): Language | undefined {
  if (/\.(json|s?css|svg|vue|svelte)$/.test(path)) return javascript;
  const language = languageOf(path);
  return path.endsWith(".h")
    ? c
    : language?.family === "python" || language?.family === "javascript"
      ? language
      : undefined;
}

const addressOf = (path: string): string | undefined =>
  path.endsWith(".h") ? path : importerOf(path)?.names!.moduleOf(path, undefined as never);

/** The file is that module, or a part of it. */
export const isWithin = (path: string, module: string): boolean =>
  path === module || `${addressOf(path) ?? path}/`.startsWith(`${module}/`);

export function filesLostBy({ files }: Side): LostFile[] {
  return files.flatMap((file) => {
    const path = originalPath(file);
    const language = (file.status === "D" || file.status === "R") && importerOf(path);
    if (!language || (file.status === "R" && addressOf(path) === addressOf(file.path))) return [];
    const word = posix.basename(addressOf(path)!);
    return /\w/.test(word) ? { file, family: language.family, word } : [];
  });
}

/** `listTree` gives every path of the tree. It is called only when there is an import to judge. */
export async function importsOfLost(
  snapshot: Snapshot,
  { file, family }: LostFile,
  listTree: () => Promise<string[]>,
): Promise<Use[]> {
  const address = addressOf(originalPath(file))!;
  const uses = new Map(
    snapshot.sources.flatMap((source) =>
      (source.language.family === family ? importsOf(source) : [])
        .filter(
          ({ module, target, path }) =>
            module === address ||
            (family === "python" && target === address) ||
            (family === "c" && path.text.slice(1, -1) === address),
        )
        .map(({ path: node }) => [node, { source, node }] as const),
    ),
  );
  if (uses.size === 0) return [];
  // Another extension, a folder with an index, or a header on the include path will do as well.
  const paths = await listTree();
  const isSupplied = ({ node }: Use): boolean =>
    family === "c"
      ? paths.some(
          (path) =>
            `/${path}`.endsWith(`/${posix.normalize(node.text.slice(1, -1)).replace(/^(\.\.\/)+/, "")}`) ||
            path.startsWith(`${address}.`),
        )
      : paths.some(
          (path) =>
            path.includes(posix.basename(address)) &&
            (addressOf(path) === address ||
              (family === "python" && addressOf(path)?.startsWith(`${address}/`))),
        );
  return [...uses.values()].filter((use) => !isSupplied(use) && !isGuarded(use));
}
