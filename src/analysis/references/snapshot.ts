import { readBlob } from "../../git/blobs.js";
import { entryAt } from "../../git/tree-entry.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import { importsOf, moduleOf, nodesNamed, resolve } from "../../syntax/names/bindings.js";
import { isBuiltIn } from "../../syntax/names/built-ins.js";
import { type Declaration, declarationsOf } from "../../syntax/outline.js";
import type { Node } from "../../syntax/node.js";
import { addressOf, targetsOf } from "../../syntax/names/references.js";
import { parseSource, type Source } from "../../syntax/source.js";
import { findSources, type Search } from "../change/search.js";
import type { Comparison } from "../comparison.js";

/** A name where it stands in a file. */
export interface Use {
  source: Source;
  node: Node;
}

/** Re-exports can form a ring. */
const MOST_REEXPORTS = 4;

/** The files of one tree that hold some names. It is no index: it knows nothing of other names. */
export class Snapshot {
  private readonly byModule: Map<string, Source[]>;
  private byName: Map<string, Declaration[]> | undefined;

  constructor(
    readonly sources: Source[],
    /** No file that holds one of the names was left out. */
    readonly isWhole: boolean,
    /** What the project calls itself in imports, and the addresses that this stands for. */
    private readonly ownNames: [prefix: string, root: string][],
  ) {
    this.byModule = groupBy(sources, moduleOf);
  }

  occurrences(name: string, family: string): Use[] {
    return this.sources.flatMap((source) =>
      source.language.family === family ? nodesNamed(source, name).map((node) => ({ source, node })) : [],
    );
  }

  declarationsNamed(name: string, family: string): Declaration[] {
    this.byName ??= groupBy(this.sources.flatMap(declarationsOf), ({ shortName }) => shortName);
    return (this.byName.get(name) ?? []).filter(({ source }) => source.language.family === family);
  }

  declarationsAt(address: string, family: string): Declaration[] {
    return this.declarationsNamed(address.slice(address.lastIndexOf("/") + 1), family).filter(
      (one) => addressOf(one) === address,
    );
  }

  filesOf(module: string): Source[] {
    return this.byModule.get(module) ?? [];
  }

  /** The addresses that a use may stand for, with each one that re-exports lead to. */
  targetsOf({ source, node }: Use): string[] {
    const found = new Set<string>();
    const follow = (address: string, steps: number): void => {
      if (found.has(address) || steps > MOST_REEXPORTS) return;
      found.add(address);
      for (const [prefix, root] of this.ownNames)
        if (address.startsWith(prefix)) follow(root + address.slice(prefix.length), steps);
      if (source.language.names!.sharesModule) return;
      for (
        let cut = address.lastIndexOf("/"), tries = 0;
        cut > 0 && tries < 2;
        cut = address.lastIndexOf("/", cut - 1), tries++
      ) {
        const [name = "", ...rest] = address.slice(cut + 1).split("/");
        for (const home of this.filesOf(address.slice(0, cut)))
          for (const target of reexports(home, name)) follow([target, ...rest].join("/"), steps + 1);
      }
    };
    for (const target of targetsOf(source, node)) follow(target, 0);
    // It may have meant something that its own file no longer has.
    if (source.language.family === "c" && found.has(`/${node.text}`))
      found.add(`${source.path}/${node.text}`);
    if (found.has(`:${node.text}`) && !isBuiltIn(source, node.text) && !resolve(source, node))
      found.add(`${moduleOf(source)}/${node.text}`);
    return [...found];
  }
}

/** Where a file may have a name from, if it does not declare it. */
export function reexports(source: Source, name: string): string[] {
  if (declarationsOf(source).some((one) => one.name === name)) return [];
  return importsOf(source).flatMap((one) =>
    (one.exported ?? one.name) === "*"
      ? `${one.target}/${name}`
      : (one.exported ?? one.name) === name
        ? one.target
        : [],
  );
}

/** A merge with conflicts gives two: one that takes each side wherever they clash. */
export async function takeSnapshots(
  comparison: Comparison,
  search: Search,
  conflicted: string[] = [],
): Promise<Snapshot[]> {
  const [{ sources, isWhole }, ownNames] = await Promise.all([
    findSources(comparison, search),
    ownNamesIn(comparison, search),
  ]);
  if (!sources.some(({ path }) => conflicted.includes(path)))
    return [new Snapshot(sources, isWhole, ownNames)];
  return Promise.all(
    [0, 1].map(async (side) => {
      const settled = await Promise.all(
        sources.map(async (source) => (conflicted.includes(source.path) ? settle(source, side) : source)),
      );
      const parsed = settled.filter((source) => typeof source !== "string");
      return new Snapshot(parsed, isWhole && parsed.length === settled.length, ownNames);
    }),
  );
}

/** Lines keep their numbers. */
function settle({ path, language, text }: Source, side: number): ReturnType<typeof parseSource> {
  const blank = (lines: string): string => lines.replace(/[^\n]/g, "");
  const settled = text.replace(
    /^<{7} .*\n([^]*?)^={7}\r?\n([^]*?)^>{7} .*/gm,
    (_, ours: string, theirs: string) =>
      side === 0 ? `\n${ours}\n${blank(theirs)}` : `\n${blank(ours)}\n${theirs}`,
  );
  return parseSource(path, language, Buffer.from(settled));
}

const MANIFESTS = [
  { family: "go", path: "go.mod", name: /^module\s+(\S+)/m, roots: ["./", ""] },
  { family: "rust", path: "Cargo.toml", name: /^name\s*=\s*"([^"]+)"/m, roots: ["src/"] },
];

async function ownNamesIn(
  { sandbox: { git } }: Comparison,
  { tree, families, words }: Search,
): Promise<[string, string][]> {
  const own: [string, string][] = [];
  for (const { family, path, name, roots } of words.length > 0 ? MANIFESTS : []) {
    const entry = families.has(family) ? await entryAt(git, tree, path) : undefined;
    const written =
      entry && name.exec((await readBlob(git, entry.oid, LIMITS.blobBytes))?.toString() ?? "")?.[1];
    for (const root of written ? roots : [])
      own.push([`:${family === "rust" ? written!.replaceAll("-", "_") : written}/`, root]);
  }
  // Before 2018, Rust's imports started at the crate's top.
  return families.has("rust") ? [...own, [":", "src/"]] : own;
}
