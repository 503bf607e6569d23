/** A syntax tree as numbers, in document order, which passes between processes at the cost of one copy. */
export interface FlatTree {
  /** `SLOT.count` numbers for each node. */
  cells: Uint32Array;
  types: string[];
  fields: string[];
}

/** `after` is the first node that is not inside this one. Offsets count UTF-16 units. */
export const SLOT = { kind: 0, start: 1, end: 2, parent: 3, after: 4, count: 5 } as const;

/** A kind holds the type's number in its low 16 bits, then the field's, then these. */
export const FLAG = { named: 1 << 28, hasError: 1 << 29 } as const;

export interface ParseRequest {
  grammar: string;
  text: string;
  /** Where text was taken out, and how much up to there. Offsets in the answer are those of the whole. */
  cuts: [at: number, total: number][];
  mostDepth: number;
  mostMs: number;
}

export type ParseResult = FlatTree | "too-deep" | "too-slow" | "failed";
