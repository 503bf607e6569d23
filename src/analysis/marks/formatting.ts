import { addedLines, type Block, removedLines } from "../../git/patch.js";
import { count, say } from "../../phrase.js";
import { MARK } from "../../report/model.js";
import { segmentsOf, type Sides } from "../../syntax/tokens/segments.js";
import { isCode, isSameToken, type Token, TokenList } from "../../syntax/tokens/tokens.js";
import { goesOnAlike, hasWords, linesOf, runsOf } from "./equal-lines.js";
import { editedFiles, type HunkBlock, type Version } from "../change/versions.js";
import type { Comparison } from "../comparison.js";

/** Git may pair one brace with another, so that only several blocks together have the same tokens. */
const MOST_BLOCKS_IN_RUN = 60;
/** So many lines of new code nearly always have a rare word, which spares the code its tokens. */
const SAMPLED_LINES = 5;
/** Fewer formatted lines are quicker to read than a comment about them. */
const LEAST_WORTH_A_COMMENT = 6;

export async function noteFormatting(comparison: Comparison): Promise<void> {
  for await (const versions of editedFiles(comparison)) {
    const { blocks, file } = versions.old;
    markAcrossWrapper(versions);
    for (let at = 0; at < blocks.length;) {
      const end = endOfSameRun(versions, at);
      if (end === undefined) markWithinBlock(versions, blocks[at]!.block);
      else
        for (const version of [versions.old, versions.new])
          for (const { block } of blocks.slice(at, end))
            version.mark(MARK.whitespace, version.span(block)[0], version.span(block)[1] - 1);
      at = end ?? at + 1;
    }
    for (const hunk of file.hunks) {
      const saves = hunk.marks.filter((how) => how === MARK.whitespace).length;
      if (saves === 0) continue;
      const whole = saves === hunk.additions + hunk.deletions;
      hunk.notes.push({
        kind: "whitespace",
        weight: whole || saves >= LEAST_WORTH_A_COMMENT ? "shortcut" : "echo",
        text: whole
          ? say`Only formatting changed.`
          : say`Only formatting changed in ${count(saves, "line")}.`,
      });
    }
  }
}

/** When a namespace gains or loses its braces, git pairs each line with one of another depth, so blocks are no use. */
function markAcrossWrapper(versions: Sides<Version>): void {
  const both = [versions.old, versions.new];
  const [before, after] = both.map(({ source: { root, language } }) =>
    language.isFlat ? root.children.filter((node) => language.isFlat!(node)).map(({ type }) => type) : [],
  );
  if (before!.length !== 1 || after!.length !== 1 || before![0] === after![0]) return;
  const tokens = both.map(({ source }) => new TokenList(source, "sorted").between(1, Infinity));
  const braces = both.map(({ source: { language } }, at) =>
    tokens[at]!.filter(
      ({ text, node }) => /^[{}]$/.test(text) && node?.parent && language.isFlat!(node.parent),
    ),
  );
  // Code after the last brace was outside the namespace.
  if (braces.some((own, at) => own.length > 2 || (own.length > 0 && own[1] !== tokens[at]!.findLast(isCode))))
    return;
  const [old, current] = tokens.map((all, at) => all.filter((token) => !braces[at]!.includes(token)));
  const segments = segmentsOf(old!, current!);
  const edited = both.map(({ side }) => segments.flatMap((segment) => (segment.same ? [] : segment[side])));
  // An edit on a line that git shows as unchanged would show nowhere.
  if (both.some((version, at) => edited[at]!.some(({ line }) => !version.blockAt(line)))) return;
  both.forEach((version, at) => {
    const toRead = new Set<number>();
    for (const { line, lastLine } of [...edited[at]!, ...braces[at]!])
      for (let one = line; one <= lastLine; one++) toRead.add(one);
    for (const { block } of version.blocks)
      for (let line = version.span(block)[0]; line < version.span(block)[1]; line++)
        if (!toRead.has(line)) version.mark(MARK.whitespace, line);
  });
}

function tokensIn(version: Version, first: Block, last: Block): Token[] {
  if (first === last) return version.tokensOf(first, "sorted");
  return new TokenList(version.source, "sorted").between(version.span(first)[0], version.span(last)[1]);
}

/** The end of the shortest run of blocks, from `from` on, that has the same tokens on both sides. */
function endOfSameRun(versions: Sides<Version>, from: number): number | undefined {
  const { blocks } = versions.old;
  if (hasWordOfItsOwn(blocks, from)) return undefined;
  for (let at = from; at < Math.min(blocks.length, from + MOST_BLOCKS_IN_RUN); at++) {
    const [first, last, next] = [blocks[from]!.block, blocks[at]!.block, blocks[at + 1]?.block];
    const [old, current] = [tokensIn(versions.old, first, last), tokensIn(versions.new, first, last)];
    if (!startAlike(old, current)) return undefined;
    // Sorted imports are one token, which several blocks may share.
    const reachesNext =
      next &&
      old.length > 0 &&
      (old.at(-1)!.lastLine >= next.oldLine || (current.at(-1)?.lastLine ?? 0) >= next.newLine);
    if (old.length === current.length && !reachesNext)
      return goesOnAlike(versions, last) && isInSoundCode(versions, first) ? at + 1 : undefined;
    // The code up to a distant block may not even be parsed yet, and its first lines nearly always tell.
    if (next && next.oldLine > last.oldLine + last.removed + SAMPLED_LINES) {
      const longer = { ...last, removed: last.removed + SAMPLED_LINES, added: last.added + SAMPLED_LINES };
      if (!startAlike(tokensIn(versions.old, first, longer), tokensIn(versions.new, first, longer)))
        return undefined;
    }
  }
  return undefined;
}

const startAlike = (old: Token[], current: Token[]): boolean =>
  old.every(
    (token, at) =>
      at >= current.length || (isSameToken(token, current[at]!) && token.trusted && current[at]!.trusted),
  );

/** It only adds or removes, and no block that could share its run has its longest word on the other side. */
function hasWordOfItsOwn(blocks: HunkBlock[], from: number): boolean {
  const { hunk, block } = blocks[from]!;
  if (block.removed > 0 && block.added > 0) return false;
  const [own, opposite] = block.added > 0 ? [addedLines, removedLines] : [removedLines, addedLines];
  const words =
    own(hunk, block)
      .slice(0, SAMPLED_LINES)
      .join(" ")
      .match(/\b[a-z_]\w*/gi) ?? [];
  const word = words.reduce((longest, one) => (one.length > longest.length ? one : longest), "");
  const hasWord = (other: HunkBlock): boolean =>
    opposite(other.hunk, other.block).some((line) => line.includes(word));
  return word !== "" && !blocks.slice(from + 1, from + MOST_BLOCKS_IN_RUN).some(hasWord);
}

/** Blank lines have no tokens to be distrusted. */
function isInSoundCode(versions: Sides<Version>, block: Block): boolean {
  return [versions.old, versions.new].every((version) => {
    const [line] = version.span(block);
    let above = Math.max(line - 1, 1);
    while (above > 1 && !version.source.line(above).trim()) above--;
    return new TokenList(version.source, "plain").between(above, line).at(-1)?.trusted !== false;
  });
}

function markWithinBlock(versions: Sides<Version>, block: Block): void {
  if (block.removed === 0 || block.added === 0) return;
  const segments = segmentsOf(tokensIn(versions.old, block, block), tokensIn(versions.new, block, block));
  const last = segments.at(-1);
  for (const run of runsOf(
    segments,
    (segment) => segment.same && (segment !== last || goesOnAlike(versions, block)),
  )) {
    if (!hasWords(run)) continue;
    for (const version of [versions.old, versions.new]) {
      const [start, end] = version.span(block);
      const [line, lastLine] = linesOf(run, version.side);
      version.mark(
        MARK.whitespace,
        run[0] === segments[0] ? start : Math.max(line, start),
        run.at(-1) === last ? end - 1 : Math.min(lastLine, end - 1),
      );
    }
  }
}
