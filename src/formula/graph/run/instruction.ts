import { Op } from "../graph.js";

/**
 * A runner keeps every value in one array, and works through a list of instructions. Each instruction does
 * one operation to `count` neighbouring slots, so a filled-down column is one loop. Each of its operands
 * starts at some slot and moves on by some stride: 1 down a column, 0 for a cell that all the rows share.
 */
export enum Field {
  /** An `Op`, or one of `Fused`. */
  Kind,
  Count,
  Out,
  /** The slot of the first coefficient of a linear combination; the node of a Call or General. */
  Extra,
  /** A slot and a stride for each operand. Where they come as a list, A is its start, and Count its length. */
  A,
  StrideA,
  B,
  StrideB,
  C,
  StrideC,
  D,
  StrideD,
}
export const WIDTH = 12;
export const MOST_TERMS = 4;

/** Operations that only runners have. They follow on from `Op`. */
export enum Fused {
  /** Linear1 + n adds up n + 1 terms, each a coefficient times an operand, in order. */
  Linear1 = 24,
  Linear4 = 27,
  Square,
  /** These fold all their operands into one slot. */
  SumAll,
  SumOfSizes,
  SumOfSquares,
  MaxAll,
  MinAll,
}

export const takesList = (kind: number): boolean =>
  kind >= Fused.SumAll || kind === Op.Call || kind === Op.General;

/** The slot that holds 1, for the constant terms of linear combinations. */
export const ONE = 0;
/** The slot that holds 0. */
export const ZERO = 1;
export const FIRST_INPUT = 2;

export interface Code {
  readonly instructions: Int32Array;
  /** The operands' slots of the instructions that take a list. */
  readonly lists: Int32Array;
  /** With the constants in place. */
  readonly slots: Float64Array;
  readonly inputCount: number;
  readonly outputSlots: Int32Array;
  /** How many operations the longest chain has. */
  readonly depth: number;
}
