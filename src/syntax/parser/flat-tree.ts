/** A syntax tree as numbers, in document order, which passes between threads with no copy. */
export interface FlatTree {
  /** `SLOT.count` numbers for each node. */
  cells: Uint32Array;
  /** The grammar's names, by their numbers. */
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
  most: { depth: number; steps: number; ms: number };
}

export type ParseFailure = "too-deep" | "too-hard" | "too-slow" | "failed";
export type ParseResult = FlatTree | ParseFailure;

/** The grammar's names come only with its first tree. */
export type ParseAnswer = (Pick<FlatTree, "cells"> & Partial<FlatTree>) | ParseFailure;
