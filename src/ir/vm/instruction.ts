import type { Slots } from "../slots.js";
import type { Kernel, Operator } from "../operators/operator.js";

/**
 * A runner keeps every value in one array, and works through a list of instructions. Each instruction does
 * one operation to `count` neighbouring slots, so a filled-down column is one loop. Each of its operands
 * starts at some slot and moves on by some stride: 1 down a column, 0 for a cell that all the rows share.
 */
export enum Field {
  /** An `Instruction`, or `FIRST_APPLIED` plus a place in `Code.applied`. */
  Kind,
  Count,
  Out,
  /** The slot of the first coefficient, for the kinds that have them; the node of an `OfList`. */
  Extra,
  /** A bit for each operand whose coefficient differs from row to row. Any other's is stored only once. */
  Varying,
  /**
   * A slot and a stride for each operand. Where they come as a list, A is its start, Count its length, and
   * StrideA how many of the last are neighbours.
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

/** The operations that runners have besides the operators' own. Most stand for several nodes. */
export enum Instruction {
  /** LinearN adds up N terms, each a coefficient times an operand, in order. */
  Linear1,
  Linear2,
  Linear3,
  Linear4,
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
  /** A node that is opaque, or has too many operands for a kernel. */
  OfList,
}

const { Linear1, Linear2, Linear3, Linear4, IfLess, IfLessOrEqual } = Instruction;
const { SumAll, SumOfSizes, SumOfSquares, MaxAll, MinAll, OfList } = Instruction;

export const FIRST_APPLIED = 16;
/** The first operator of all code. */
export const PRODUCT = FIRST_APPLIED;
export const MOST_KERNEL_OPERANDS = 3;

export const LINEAR: readonly Instruction[] = [Linear1, Linear2, Linear3, Linear4];
export const isLinear = (kind: number): boolean =>
  kind === Linear1 || kind === Linear2 || kind === Linear3 || kind === Linear4;
export const isComparedChoice = (kind: number): boolean => kind === IfLess || kind === IfLessOrEqual;
export const isSum = (kind: number): boolean =>
  kind === SumAll || kind === SumOfSizes || kind === SumOfSquares;
export const takesList = (kind: number): boolean =>
  isSum(kind) || kind === MaxAll || kind === MinAll || kind === OfList;

/** How many operands have a coefficient: all or none. */
export const termsOf = (kind: number): number =>
  kind === Linear1
    ? 1
    : kind === Linear2
      ? 2
      : kind === Linear3
        ? 3
        : kind === Linear4 || isComparedChoice(kind)
          ? 4
          : 0;

/** An operator on so many operands. */
export interface Applied {
  readonly operator: Operator;
  readonly arity: number;
  readonly kernel: Kernel;
}

export const resultCount = (code: Int32Array, at: number): number =>
  takesList(code[at + Field.Kind]) ? 1 : code[at + Field.Count];

export const isVarying = (code: Int32Array, at: number, term: number): boolean =>
  ((code[at + Field.Varying] >> term) & 1) === 1;

export function coefficientSlot(code: Int32Array, at: number, term: number, row: number): number {
  let slot = code[at + Field.Extra];
  if (code[at + Field.Varying] === 0) return slot + term;
  for (let earlier = 0; earlier < term; earlier++)
    slot += isVarying(code, at, earlier) ? code[at + Field.Count] : 1;
  return isVarying(code, at, term) ? slot + row : slot;
}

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
  readonly slots: Slots;
  readonly applied: readonly Applied[];
  readonly inputCount: number;
  readonly outputSlots: Int32Array;
  /** How many operations the longest chain has. */
  readonly depth: number;
}

/** Does the instruction at `at` of `code` to the slots `v`. */
export type Loop = (v: Slots, code: Int32Array, at: number, whole: Code) => void;
