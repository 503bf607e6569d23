import { isName, moduleOf, resolve } from "../../../syntax/names/bindings.js";
import type { Node } from "../../../syntax/node.js";
import type { Segment } from "../../../syntax/tokens/segments.js";
import type { Move } from "../../matching/move.js";
import { modeOf } from "./build-context.js";

/** Roles of a name that is stored to. */
const STORED = /assignment\w*\.left$|^update_expression\./;

const isStored = (node: Node): boolean =>
  STORED.test(node.role) || (/pattern/.test(node.type + node.parent!.type) && isStored(node.parent!));

/** The lines of moved code that a difference between its two files could touch. */
export function linesTouchedByFile(move: Move, segments: Segment[]): number[] {
  const [from, to] = [move.old.version.source, move.new.version.source];
  const { names, moves } = to.language;
  if (!names || !moves || from.path === to.path) return [];
  const patterns = [
    from.language.moves && modeOf(from) === modeOf(to) ? undefined : moves.modeSpecific,
    moves.needsLostImport?.(from, to),
  ];
  const leavesModule = moduleOf(from) !== moduleOf(to);
  const oldHome = move.old.version.other?.source;
  const isInside = (node: Node): boolean => move.new.nodes.some((outer) => outer.holds(node));
  const needsOldModule = (node: Node): boolean => {
    const binding = isName(node) && names.isVariable(node) ? resolve(to, node) : undefined;
    if (binding && isInside(binding.node)) return false;
    return (binding?.imported !== undefined && isStored(node)) || Boolean(moves.isPrivate?.(node, oldHome));
  };
  return segments
    .flatMap((segment) => (segment.same ? segment.new : []))
    .filter(
      ({ node, line, shape }) =>
        shape !== 0 &&
        (patterns.some((pattern) => pattern?.test(to.line(line))) ||
          (leavesModule && node !== undefined && needsOldModule(node))),
    )
    .map(({ line }) => line);
}
