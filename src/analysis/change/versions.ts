import { acrossPatch } from "../../git/line-trace.js";
import { type Block, isRegularFile, originalPath } from "../../git/patch.js";
import type { Place } from "../../phrase.js";
import { allHunks, type ChangedFile, type FileHunk, type Hunk, MARK, type Note } from "../../report/model.js";
import { readingOrder } from "../../report/ranking.js";
import { started } from "../../started.js";
import { hasMarkup } from "../../syntax/components.js";
import { declarationsOf } from "../../syntax/outline.js";
import { languageOf } from "../../syntax/languages/index.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import { firstIndex } from "../../first-index.js";
import type { Source } from "../../syntax/source.js";
import { hasNoRun, type Token, TokenList } from "../../syntax/tokens/tokens.js";
import { type Comparison, shared } from "../comparison.js";
import { scriptExtensions } from "../files/scripts.js";
import { type Blob, readerOf } from "./reader.js";

export interface HunkBlock {
  hunk: Hunk;
  block: Block;
}

/** The old or the new side of a changed file, parsed, with its changed lines by number. */
export class Version {
  readonly blocks: HunkBlock[];
  /** The other side, unless the file is added or deleted. */
  other: Version | undefined;
  private readonly tokens = { sorted: new Map<Block, Token[]>(), plain: new Map<Block, Token[]>() };

  constructor(
    readonly file: ChangedFile,
    readonly side: "old" | "new",
    readonly source: Source,
  ) {
    this.blocks = file.hunks.flatMap((hunk) => hunk.blocks.map((block) => ({ hunk, block })));
  }

  /** A block's first line here, and the line after its last. */
  span(block: Block): [line: number, endLine: number] {
    return this.side === "old"
      ? [block.oldLine, block.oldLine + block.removed]
      : [block.newLine, block.newLine + block.added];
  }

  /** The tokens on a block's lines. Several rules ask for them. */
  tokensOf(block: Block, order: "sorted" | "plain" = "plain"): Token[] {
    const known = this.tokens[order].get(block);
    if (known) return known;
    const tokens = new TokenList(this.source, order).between(...this.span(block));
    this.tokens[order].set(block, tokens);
    if (order === "sorted" && hasNoRun(tokens)) this.tokens.plain.set(block, tokens);
    return tokens;
  }

  blockAt(line: number): HunkBlock | undefined {
    const found = this.blocks[this.firstBlockPast(line)];
    return found && this.span(found.block)[0] <= line ? found : undefined;
  }

  /** Changed, and still to be read. */
  isOpen(line: number): boolean {
    const found = this.blockAt(line);
    return found?.hunk.marks[this.indexOf(found.block, line)] === MARK.toRead;
  }

  /** Marks those lines from `line` to `lastLine` that are open, and counts them. Nothing is proved of markup. */
  mark(how: number, line: number, lastLine = line): number {
    let marked = 0;
    for (let at = line; at <= lastLine; at++) {
      if (!this.isOpen(at) || hasMarkup(this.source, at)) continue;
      const { hunk, block } = this.blockAt(at)!;
      hunk.marks[this.indexOf(block, at)] = how;
      marked++;
    }
    return marked;
  }

  blocksWithin(line: number, lastLine: number): HunkBlock[] {
    const end = firstIndex(this.blocks, ({ block }) => this.span(block)[0] > lastLine);
    return this.blocks.slice(this.firstBlockPast(line), end);
  }

  firstChanged(line: number, lastLine: number): number | undefined {
    for (let at = this.firstBlockPast(line); at < this.blocks.length; at++) {
      const [first, end] = this.span(this.blocks[at]!.block);
      if (first > lastLine) break;
      if (end > first) return Math.max(first, line);
    }
    return undefined;
  }

  /** Where an unchanged line is on the other side, or where a changed line's block starts there. */
  across(line: number): number {
    return this.other ? acrossPatch(this.file, line, this.side).line : line;
  }

  place(line: number, lastLine = line): Place {
    return { path: this.source.path, side: this.side, line, lastLine };
  }

  /** Puts the note on the hunk with the first changed line of the place. */
  note({ line, lastLine = line }: Place, note: Omit<Note, "at">): void {
    const at = this.firstChanged(line, lastLine);
    if (at !== undefined) this.blockAt(at)!.hunk.notes.push({ ...note, at: { side: this.side, line: at } });
  }

  private firstBlockPast(line: number): number {
    return firstIndex(this.blocks, ({ block }) => this.span(block)[1] > line);
  }

  private indexOf(block: Block, line: number): number {
    return block.index + (this.side === "new" ? block.removed : 0) + line - this.span(block)[0];
  }
}

export interface ParsedChange {
  /** An edited file is here only if both of its sides were parsed. */
  files: Map<ChangedFile, Partial<Sides<Version>>>;
  edited: Sides<Version>[];
  versions: Map<Source, Version>;
  /** The new sides by path. */
  current: Map<string, Version>;
}

const isSource = (file: ChangedFile): boolean => !file.generated && isRegularFile(file);

/** The hunks that notes are about: not in generated files, symlinks or submodules. */
export async function sourceHunks({ files }: Comparison): Promise<FileHunk[]> {
  return allHunks((await files).filter(isSource));
}

type Span = [line: number, endLine: number];

function blobsOf(file: ChangedFile): (Blob & { side: "old" | "new" })[] {
  const blocks = file.hunks.flatMap((hunk) => hunk.blocks);
  const old = {
    side: "old" as const,
    path: originalPath(file),
    oid: file.oldOid,
    lines: blocks.map(({ oldLine, removed }): Span => [oldLine, oldLine + removed]),
  };
  const current = {
    side: "new" as const,
    path: file.path,
    oid: file.newOid,
    lines: blocks.map(({ newLine, added }): Span => [newLine, newLine + added]),
  };
  return file.status === "A" ? [current] : file.status === "D" ? [old] : [old, current];
}

function toVersions(
  file: ChangedFile,
  blobs: { side: "old" | "new" }[],
  sources: (Source | undefined)[],
): Partial<Sides<Version>> | undefined {
  if (!sources.every((source) => source !== undefined)) return undefined;
  const sides: Partial<Sides<Version>> = {};
  blobs.forEach(({ side }, at) => (sides[side] = new Version(file, side, sources[at]!)));
  const { old, new: current } = sides;
  if (!old || !current) return sides;
  if (old.source.language.family !== current.source.language.family || old.source === current.source)
    return undefined;
  [old.other, current.other] = [current, old];
  return sides;
}

/** A function inside a body that only one side has skipped would seem to be added or removed. */
function skipAlike([old, current]: (Source | undefined)[]): boolean {
  const lengthsIn = ({ tree }: Source): string => tree.skipped.map(({ start, end }) => end - start).join();
  return !old || !current || lengthsIn(old) === lengthsIn(current);
}

/** The sides of each file, in the order in which they are parsed. */
const parseFiles = shared(async (comparison) => {
  const scripts = await scriptExtensions(comparison);
  const wanted = readingOrder(
    (await comparison.files).filter(
      (file) =>
        isSource(file) &&
        (file.hunks.length > 0 || (file.oldOid === file.newOid && file.additions !== null)) &&
        blobsOf(file).some(({ path, oid }) => languageOf(path, scripts.get(oid))),
    ),
  );
  const blobs = wanted.map((file) =>
    blobsOf(file).map((blob) => ({ ...blob, extension: scripts.get(blob.oid) })),
  );
  const loads = readerOf(comparison).load(blobs.flat());
  let taken = 0;
  return new Map(
    wanted.map((file, at) => {
      const sources = Promise.all(loads.slice(taken, (taken += blobs[at]!.length)));
      const whole = (): Promise<(Source | undefined)[]> =>
        Promise.all(
          readerOf(comparison).load(blobs[at]!.map((blob) => ({ ...blob, lines: [[1, Infinity]] }))),
        );
      const alike = sources.then((all) => (skipAlike(all) ? all : whole()));
      return [file, started(alike.then((all) => toVersions(file, blobs[at]!, all)))];
    }),
  );
});

/** The hunks that may have lines with no syntax tree, and a test for those: the file has none, or they are markup. */
export async function unparsedLines(comparison: Comparison): Promise<{
  hunks: FileHunk[];
  isUnparsed: (file: ChangedFile, side: "old" | "new", line: number) => boolean;
}> {
  const { files } = await parseChange(comparison);
  const mayHaveSome = ({ file }: FileHunk): boolean =>
    !files.has(file) || Object.values(files.get(file)!).some(({ source }) => source.language.component);
  return {
    hunks: (await sourceHunks(comparison)).filter(mayHaveSome),
    isUnparsed: (file, side, line) => !files.has(file) || hasMarkup(files.get(file)![side]!.source, line),
  };
}

/** For a rule that needs one file at a time, and so can work while the parser does. */
export async function* editedFiles(comparison: Comparison): AsyncGenerator<Sides<Version>, void> {
  for (const parsing of (await parseFiles(comparison)).values()) {
    const { old, new: current } = (await parsing) ?? {};
    if (old && current) yield { old, new: current };
  }
}

export const parseChange = shared(async (comparison): Promise<ParsedChange> => {
  const parsings = await parseFiles(comparison);
  // Every rule needs these, and this process would only be waiting.
  for (const parsing of parsings.values()) {
    for (const { source } of Object.values((await parsing) ?? {})) declarationsOf(source);
  }
  const change: ParsedChange = { files: new Map(), edited: [], versions: new Map(), current: new Map() };
  for (const file of await comparison.files) {
    const sides = await parsings.get(file);
    if (!sides) continue;
    const { old, new: current } = sides;
    change.files.set(file, sides);
    if (old && current) change.edited.push({ old, new: current });
    if (current) change.current.set(file.path, current);
    for (const version of Object.values(sides)) change.versions.set(version.source, version);
  }
  return change;
});
