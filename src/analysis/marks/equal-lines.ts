import type { Block } from "../../git/patch.js";
import type { Segment, Sides } from "../../syntax/tokens/segments.js";
import { TokenList } from "../../syntax/tokens/tokens.js";
import type { Version } from "../change/versions.js";

/** The runs of neighbouring segments that pass the test. */
export function runsOf(segments: Segment[], passes: (segment: Segment) => boolean): Segment[][] {
  const runs: Segment[][] = [];
  segments.forEach((segment, at) => {
    if (!passes(segment)) return;
    if (runs.at(-1)?.at(-1) === segments[at - 1] && at > 0) runs.at(-1)!.push(segment);
    else runs.push([segment]);
  });
  return runs;
}

export function linesOf(run: Segment[], side: "old" | "new"): [line: number, lastLine: number] {
  return [run[0]![side][0]!.line, run.at(-1)![side].at(-1)!.lastLine];
}

/** In a rewritten block, a brace that happens to match is part of the rewrite. */
export const hasWords = (run: Segment[]): boolean =>
  run.some(({ old }) => old.some(({ text }) => /\w/.test(text)));

/** The code after a block parses as it did. A line break after `return` changes nothing but that. */
export function goesOnAlike(versions: Sides<Version>, block: Block): boolean {
  const [one, other] = [versions.old, versions.new].map((version) => {
    const token = new TokenList(version.source, "plain").codeFrom(version.span(block)[1]);
    return { token, isChanged: token && version.blockAt(token.line) };
  });
  if (one!.token?.trusted === false || other!.token?.trusted === false) return false;
  // A changed line answers for itself.
  return Boolean(one!.isChanged || other!.isChanged) || one!.token?.shape === other!.token?.shape;
}
