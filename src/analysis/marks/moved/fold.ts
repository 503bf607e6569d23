import { MARK } from "../../../report/model.js";
import type { Node } from "../../../syntax/node.js";
import { type Segment, segmentsOf } from "../../../syntax/tokens/segments.js";
import { tokensOf } from "../../../syntax/tokens/tokens.js";
import { hasWords, linesOf, runsOf } from "../equal-lines.js";
import { type End, type Move, placeOf } from "../../matching/move.js";

/** Compares the two ends. `export` before one of them changes only its own line. */
export function compareEnds(move: Move): Segment[] {
  const [old, current] = [move.old, move.new].map((end) => {
    const { source } = end.version;
    const unwrap = (node: Node): Node[] =>
      source.language.wrappers?.has(node.type) ? node.children.flatMap(unwrap) : [node];
    return tokensOf(source, withTrailingComment(end).flatMap(unwrap));
  });
  return segmentsOf(old!, current!);
}

function withTrailingComment({ version: { source }, nodes }: End): Node[] {
  const last = nodes.at(-1)!;
  const next = last.sibling(last.sibling(1)?.type === "," ? 2 : 1);
  return next?.isComment && source.lineOf(next.start) === source.lastLineOf(last) ? [...nodes, next] : nodes;
}

/** Marks the lines that are the same at both ends, but for `toRead` at the new one, and counts them. */
export function fold(move: Move, segments: Segment[], toRead: Set<number>): number {
  const isWhole = segments.every(({ same }) => same);
  let marked = 0;
  for (const end of [move.old, move.new]) {
    const { version } = end;
    const shared = linesSharedWithOtherCode(end);
    for (const run of runsOf(segments, ({ same }) => same)) {
      if (!isWhole && !hasWords(run) && run.at(-1) !== segments.at(-1)) continue;
      const [first, last] = isWhole ? [placeOf(end).line, placeOf(end).lastLine] : linesOf(run, version.side);
      for (let line = first; line <= last; line++)
        if (!shared.includes(line) && !(version.side === "new" && toRead.has(line)))
          marked += version.mark(MARK.moved, line);
    }
    for (const line of slidLines(end).values()) marked += version.mark(MARK.moved, line);
    for (const [edge, step] of edgesOf(end))
      for (let at = edge + step; isBlankAndChanged(end, at); at += step) version.mark(MARK.moved, at);
  }
  return marked;
}

function linesSharedWithOtherCode(end: End): number[] {
  const { source } = end.version;
  const nodes = withTrailingComment(end);
  const { line, lastLine } = placeOf(end);
  const before = source.text.slice(source.offsetOf(line), nodes[0]!.start);
  const after = source.text.slice(nodes.at(-1)!.end, source.offsetOf(lastLine + 1));
  return [...(before.trim() ? [line] : []), ...(/[^\s,;]/.test(after) ? [lastLine] : [])];
}

/**
 * Git may keep the moved code's last `}` or first `/**`, and change its neighbour's instead.
 * For each such line that it kept, this gives the equal line that it changed.
 */
function slidLines(end: End): Map<number, number> {
  const { version } = end;
  const { source } = version;
  const { line, lastLine } = placeOf(end);
  const slid = new Map<number, number>();
  for (const [otherEdge, step] of edgesOf(end)) {
    const edge = step > 0 ? line : lastLine;
    let kept = 0;
    while (kept <= lastLine - line && !version.blockAt(edge + step * kept)) kept++;
    let start = otherEdge + step;
    while (isBlankAndChanged(end, start)) start += step;
    const offsets = Array.from({ length: kept }, (_, at) => step * at);
    if (
      offsets.every((by) => version.blockAt(start + by) && source.line(start + by) === source.line(edge + by))
    )
      for (const by of offsets) slid.set(edge + by, start + by);
  }
  return slid;
}

/** Its last and first lines, each with the step that leads away from it. */
function edgesOf(end: End): [line: number, step: number][] {
  const { line, lastLine } = placeOf(end);
  return [
    [lastLine, 1],
    [line, -1],
  ];
}

const isBlankAndChanged = ({ version }: End, line: number): boolean =>
  version.blockAt(line) !== undefined && !version.source.line(line).trim();

/** The lines of an end that git shows as unchanged, and has no equal changed line for. */
export function keptLines(end: End): number[] {
  const { line, lastLine } = placeOf(end);
  const slid = slidLines(end);
  const all = Array.from({ length: lastLine - line + 1 }, (_, offset) => line + offset);
  return all.filter((at) => !end.version.blockAt(at) && !slid.has(at) && end.version.source.line(at).trim());
}
