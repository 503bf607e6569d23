import { type Declaration, declarationsOf, lineOfName } from "../../syntax/outline.js";
import type { Comparison } from "../comparison.js";
import { likeness, nameLikeness, printOf } from "./likeness.js";
import type { Pairs } from "./pairs.js";
import type { ParsedChange, Version } from "../change/versions.js";

const CONTEXT = 8;
const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/gu;

/** What speaks for an old declaration having become a new one. */
export interface Evidence {
  likeness: number;
  nameLikeness: number;
  /** The shorter one's length. */
  tokens: number;
  /** Git shows the one replaced by the other. */
  inPlace: boolean;
  /** Somewhere a use of the old name gave way to one of the new. */
  followed: boolean;
}

/** For each name, the blocks of changed lines that use it, each with what stands before it on its line. */
type Uses = Map<string, Set<string>>;

export class Witness {
  private readonly uses: Record<"old" | "new", Uses> = { old: new Map(), new: new Map() };

  private constructor(private readonly change: ParsedChange) {}

  static async of(change: ParsedChange, candidates: Declaration[]): Promise<Witness> {
    const witness = new Witness(change);
    const names = new Set(candidates.map(({ shortName }) => shortName));
    for (const sides of names.size > 0 ? change.edited : []) {
      witness.noteUses(sides.old, names);
      witness.noteUses(sides.new, names);
    }
    return witness;
  }

  about(old: Declaration, current: Declaration): Evidence {
    const [from, to] = [old, current].map(
      (one) => this.change.versions.get(one.source)!.blockAt(lineOfName(one))?.block,
    );
    return {
      likeness: likeness(old, current),
      nameLikeness: nameLikeness(old, current),
      tokens: Math.min(printOf(old).length, printOf(current).length),
      inPlace: from !== undefined && from === to,
      followed: this.isFollowed(old.shortName, current.shortName),
    };
  }

  private isFollowed(oldName: string, newName: string): boolean {
    const gained = this.uses.new.get(newName);
    for (const place of (gained && this.uses.old.get(oldName)) ?? [])
      if (gained!.has(place) && !this.uses.new.get(oldName)?.has(place)) return true;
    return false;
  }

  private noteUses(version: Version, names: Set<string>): void {
    const uses = this.uses[version.side];
    const declared = new Set(
      declarationsOf(version.source).map((one) => `${lineOfName(one)} ${one.shortName}`),
    );
    for (const { block } of version.blocks) {
      for (let [line, end] = version.span(block); line < end; line++) {
        const text = version.source.line(line);
        for (const { 0: word, index } of text.matchAll(WORD)) {
          if (!names.has(word) || declared.has(`${line} ${word}`)) continue;
          const before = text.slice(Math.max(index - CONTEXT, 0), index).trim();
          const place = `${version.file.path}\0${block.oldLine} ${before}`;
          uses.set(word, (uses.get(word) ?? new Set<string>()).add(place));
        }
      }
    }
  }
}

/** The class of the one names that of the other before its body, as a subclass does. */
export function areRelated(pairs: Pairs, old: Declaration, current: Declaration): boolean {
  if (!old.parent || !current.parent) return false;
  const family = (one: Declaration): Declaration[] => [
    one,
    pairs.newOf.get(one) ?? pairs.oldOf.get(one) ?? one,
  ];
  const names = ({ source, nameNode, body }: Declaration, { shortName }: Declaration): boolean =>
    Boolean(nameNode && body && source.text.slice(nameNode.end, body.start).match(WORD)?.includes(shortName));
  return family(old.parent).some((one) =>
    family(current.parent!).some((other) => names(one, other) || names(other, one)),
  );
}
