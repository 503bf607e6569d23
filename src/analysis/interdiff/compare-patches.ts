import { diffTrees, narrowTo } from "../../git/diff.js";
import { diffContents } from "../../git/no-index.js";
import {
  blocksOf,
  type FilePatch,
  linesOf,
  MODES,
  NO_NEWLINE,
  originalPath,
  pathsOf,
} from "../../git/patch.js";
import type { Git } from "../../git/run.js";

type Span = [from: string, to: string];

/** Each takes a git process. */
const MOST_FILES = 100;

/** For each path, the diff between what the old version does to it and what the new one does. */
export async function comparePatches(
  git: Git,
  paths: string[],
  oldSpan: Span,
  newSpan: Span,
  partial: string[],
): Promise<FilePatch[]> {
  if (paths.length === 0) return [];
  const { files: onBase } = await diffTrees(git, oldSpan[0], newSpan[0], { detail: "names" });
  const conflicting = new Set(paths);
  const renamed = new Map(
    onBase
      .filter(({ status, path }) => status === "R" && conflicting.has(path))
      .map((file) => [originalPath(file), file.path]),
  );
  const wanted = new Set([...paths, ...renamed.keys()]);
  const read = async (span: Span): Promise<FilePatch[]> => {
    const { files } = await diffTrees(git, ...span, { pathspecs: narrowTo(wanted) });
    return files.filter((file) => pathsOf([file]).some((path) => wanted.has(path)));
  };
  const [oldFiles, newFiles, baseFiles] = await Promise.all([
    read(oldSpan),
    read(newSpan),
    read([oldSpan[0], newSpan[0]]),
  ]);
  const unsettled = new Set(linesOf(baseFiles).map((line) => ` ${line.slice(1)}`));
  const nameOf = ({ path }: FilePatch): string => renamed.get(path) ?? path;
  const names = [...new Set([...newFiles, ...oldFiles].map(nameOf))];
  if (names.length > MOST_FILES)
    partial.push(`Patches were compared in only ${MOST_FILES} of the conflicting files.`);

  const compared: FilePatch[] = [];
  for (const path of names.slice(0, MOST_FILES)) {
    const [before, after] = [oldFiles, newFiles].map((files) => files.find((file) => nameOf(file) === path));
    const { files } = await diffContents(
      patchText(before, unsettled),
      patchText(after, unsettled),
      git.setup.signal,
    );
    for (const { additions, deletions, hunks } of files) {
      compared.push({
        ...(after ?? before)!,
        path,
        status: "M",
        oldPath: undefined,
        additions,
        deletions,
        hunks,
      });
    }
  }
  return compared;
}

/** Line numbers are left out. The line before each block tells its place instead, unless the base changed that line. */
function patchText(file: FilePatch | undefined, unsettled: Set<string>): Buffer {
  if (!file) return Buffer.alloc(0);
  const facts = [
    ...(file.oldPath ? [`renamed from ${Buffer.from(file.oldPath).toString("latin1")}`] : []),
    ...(file.oldMode !== file.newMode
      ? [file.newMode === MODES.absent ? "deleted" : `mode ${file.newMode}`]
      : []),
    ...(file.additions === null ? [`binary ${file.newOid}`] : []),
  ];
  const blocks = file.hunks.flatMap((hunk) =>
    blocksOf(hunk).flatMap(({ index, removed, added }) =>
      hunk.lines.slice(Math.max(index - 1, 0), index + removed + added),
    ),
  );
  const lines = [...facts, ...blocks.filter((line) => !unsettled.has(line))];
  return Buffer.from(
    lines.map((line) => (line.endsWith(NO_NEWLINE) ? `${line}\\\n` : `${line}\n`)).join(""),
    "latin1",
  );
}
