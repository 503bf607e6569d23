import type { Place } from "../../phrase.js";
import type { Node } from "../../syntax/node.js";
import { type Declaration, declarationAt } from "../../syntax/outline.js";
import type { Sides } from "../../syntax/tokens/segments.js";
import type { Version } from "../change/versions.js";
import type { Pairs } from "./pairs.js";

/** Neighbouring nodes at one end of a move. */
export interface End {
  version: Version;
  nodes: Node[];
}

export type Move = Sides<End>;

export function placeOf({ version, nodes }: End): Place & { lastLine: number } {
  const lastLine = version.source.lastLineOf(nodes.at(-1)!);
  return { ...version.place(version.source.lineOf(nodes[0]!.start)), lastLine };
}

/** The declaration around it. */
export function ownerOf({ version, nodes }: End): Declaration | undefined {
  let owner = declarationAt(version.source, nodes[0]!.start);
  while (owner && owner.start >= nodes[0]!.start) owner = owner.parent;
  return owner;
}

export const staysInFile = (move: Move): boolean => move.old.version.other === move.new.version;

/** Both ends are in one declaration, or at the top of one file. */
export function staysInOwner(pairs: Pairs, move: Move): boolean {
  const [from, to] = [ownerOf(move.old), ownerOf(move.new)];
  return from ? to !== undefined && pairs.newOf.get(from) === to : !to && staysInFile(move);
}
