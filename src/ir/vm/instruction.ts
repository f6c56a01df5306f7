import { Op } from "../graph.js";
import type { Steps } from "../steps.js";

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
  /** The slot of the first coefficient, for the kinds that have them; the node of a Call or General. */
  Extra,
  /** A bit for each operand whose coefficient differs from row to row. Any other's is stored only once. */
  Varying,
  /**
   * A slot and a stride for each operand. Where they come as a list, A is its start, Count its length, and
   * StrideA 1 only if they are neighbours.
   */
  A,
  StrideA,
  B,
  StrideB,
  C,
  StrideC,
  D,
  StrideD,
}
export const WIDTH = 13;
export const MOST_TERMS = 4;

/** Operations that only runners have. They follow on from `Op`. */
export enum Fused {
  /** Linear1 + n adds up n + 1 terms, each a coefficient times an operand, in order. */
  Linear1 = 24,
  Linear4 = 27,
  /** Each has four terms as those do, and gives the third if the first is below the second, else the fourth. */
  IfLess,
  IfLessOrEqual,
  Square,
  /** These fold all their operands into one slot. */
  SumAll,
  SumOfSizes,
  SumOfSquares,
  MaxAll,
  MinAll,
}

/** How many operands have a coefficient: all or none. That of Steps is the number of its table. */
export function termsOf(kind: number): number {
  if (kind < Fused.Linear1 || kind > Fused.IfLessOrEqual) return kind === Op.Steps ? 1 : 0;
  return Math.min(kind - Fused.Linear1 + 1, MOST_TERMS);
}

export const isVarying = (code: Int32Array, at: number, term: number): boolean =>
  ((code[at + Field.Varying] >> term) & 1) === 1;

export function coefficientSlot(code: Int32Array, at: number, term: number, row: number): number {
  let slot = code[at + Field.Extra];
  if (code[at + Field.Varying] === 0) return slot + term;
  for (let earlier = 0; earlier < term; earlier++)
    slot += isVarying(code, at, earlier) ? code[at + Field.Count] : 1;
  return isVarying(code, at, term) ? slot + row : slot;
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
  readonly tables: readonly Steps[];
  readonly inputCount: number;
  readonly outputSlots: Int32Array;
  /** How many operations the longest chain has. */
  readonly depth: number;
}

/** Does the instruction at `at` of `code` to the slots `v`. */
export type Loop = (v: Float64Array, code: Int32Array, at: number, whole: Code) => void;
