import { posix } from "node:path";
import { readBlobs } from "../../git/blobs.js";
import { narrowTo } from "../../git/diff.js";
import { filesIn } from "../../git/tree-entry.js";
import { groupBy } from "../../group-by.js";
import { LIMITS } from "../../limits.js";
import type { ChangedFile } from "../../report/model.js";
import { type Comparison, shared } from "../comparison.js";
import { withoutSecrets } from "./addresses.js";
import { type Format, formatOf } from "./formats.js";
import type { Package } from "./package.js";

// The largest monorepos fit in these. Each file is parsed whole, in memory.
const MOST_FILES = 200;
const MOST_FILE_MIB = 16;
const MOST_MIB = 64;

/** A file's packages before and after the change. */
export interface Sides {
  path: string;
  format: Format;
  before: Package[];
  after: Package[];
}

interface Version {
  path: string;
  oid: string;
  commit: string;
  format: Format;
}

type Pair = { old: Version | undefined; current: Version | undefined };

/** Leaves out a file of which either side cannot be read, as the other side alone would mislead. */
export const readSides = shared(async (comparison): Promise<Sides[]> => {
  const { sandbox, partial } = comparison;
  const all = pairsIn(await comparison.files, comparison);
  if (all.length > MOST_FILES) partial.add(`Only ${MOST_FILES} files were read for changes to dependencies.`);
  const pairs = all.slice(0, MOST_FILES);
  const versions = pairs.flatMap(({ old, current }) => [old ?? [], current ?? []].flat());
  const manifests = await manifestsBeside(versions, comparison);
  const byOid = groupBy(versions, ({ oid }) => oid);

  const packages = new Map<Version, Package[]>();
  const unreached = new Set(versions);
  let bytesLeft = MOST_MIB * 2 ** 20;
  for await (const [oid, content] of readBlobs(sandbox.git, byOid.keys(), MOST_FILE_MIB * 2 ** 20)) {
    for (const version of byOid.get(oid) ?? []) {
      if ((bytesLeft -= content.length) < 0) break;
      unreached.delete(version);
      try {
        const found = await version.format.read({ text: decode(content), manifest: manifests.get(version) });
        packages.set(version, found.map(safeToShow));
      } catch {
        partial.add(
          `A ${version.format.name} file could not be read, so its dependencies were not compared.`,
        );
      }
    }
  }
  for (const { format } of unreached) {
    partial.add(
      `A ${format.name} file is past the limit of ${MOST_FILE_MIB} MiB, or ${MOST_MIB} MiB for all such files, so its dependencies were not compared.`,
    );
  }
  return pairs.flatMap(({ old, current }) => {
    const [before, after] = [old, current].map((version) => (version ? packages.get(version) : []));
    const { path, format } = (current ?? old)!;
    return before && after ? { path, format, before, after } : [];
  });
});

/** The packages in an ecosystem's files that the change leaves alone. */
export async function readUntouched(
  comparison: Comparison,
  ecosystem: Format["ecosystem"],
): Promise<Package[]> {
  const { sandbox, head, partial } = comparison;
  const compared = new Set((await readSides(comparison)).map(({ path }) => path));
  const formats = new Map<string, Format>();
  for (const [path, oid] of await filesIn(sandbox.git, head.oid, [])) {
    const format = formatOf(path);
    if (format?.ecosystem === ecosystem && !compared.has(path)) formats.set(oid, format);
  }
  if (formats.size > MOST_FILES)
    partial.add(`Only ${MOST_FILES} unchanged files were read to tell whether a dependency is new or gone.`);
  const packages: Package[][] = [];
  for await (const [oid, content] of readBlobs(
    sandbox.git,
    [...formats.keys()].slice(0, MOST_FILES),
    LIMITS.blobBytes,
  )) {
    const { name, read } = formats.get(oid)!;
    try {
      packages.push((await read({ text: decode(content), manifest: undefined })).map(safeToShow));
    } catch {
      partial.add(`A ${name} file could not be read, so its dependencies were not compared.`);
    }
  }
  return packages.flat();
}

function pairsIn(files: ChangedFile[], { from, head }: Comparison): Pair[] {
  const version = (path: string, oid: string, mode: string, commit: string): Version | undefined => {
    const format = mode.startsWith("100") ? formatOf(path) : undefined;
    return format && { path, oid, commit, format };
  };
  const pairs = files
    .map((file) => ({
      old: version(file.oldPath ?? file.path, file.oldOid, file.oldMode, from),
      current: version(file.path, file.newOid, file.newMode, head.oid),
    }))
    .filter(({ old, current }) => old?.oid !== current?.oid);

  // A lock file that takes another's place, as when a project moves from Yarn to pnpm, is its new side.
  const placeOf = ({ old, current }: Pair): string => {
    const { path, format } = (current ?? old)!;
    return `${format.ecosystem} ${format.role} ${posix.dirname(path)}`;
  };
  return [...groupBy(pairs, placeOf).values()].flatMap((group) => {
    const [gone, come] = [group.filter(({ current }) => !current), group.filter(({ old }) => !old)];
    if (gone.length !== 1 || come.length !== 1) return group;
    const [{ old }, { current }] = [gone[0]!, come[0]!];
    return [...group.filter((pair) => pair.old && pair.current), { old, current }];
  });
}

async function manifestsBeside(
  versions: Version[],
  { sandbox: { git } }: Comparison,
): Promise<Map<Version, string>> {
  const pathOf = ({ path, format }: Version): string => posix.join(posix.dirname(path), format.manifest!);
  const asking = versions.filter(({ format }) => format.manifest);
  const oids = new Map<string, Map<string, string>>();
  for (const [commit, group] of groupBy(asking, (version) => version.commit))
    oids.set(commit, await filesIn(git, commit, narrowTo(group.map(pathOf))));
  const byOid = groupBy(asking, (version) => oids.get(version.commit)!.get(pathOf(version)) ?? "");
  byOid.delete("");
  const texts = new Map<Version, string>();
  for await (const [oid, content] of readBlobs(git, byOid.keys(), LIMITS.blobBytes))
    for (const version of byOid.get(oid)!) texts.set(version, decode(content));
  return texts;
}

/** `pip freeze >` writes UTF-16 in PowerShell. The decoder drops a byte order mark. */
const decode = (content: Buffer): string =>
  new TextDecoder(content[0] === 0xff && content[1] === 0xfe ? "utf-16le" : "utf-8").decode(content);

function safeToShow(copy: Package): Package {
  if (!copy.name.includes(":") && !copy.version.includes(":")) return copy;
  return { ...copy, name: withoutSecrets(copy.name), version: withoutSecrets(copy.version) };
}
