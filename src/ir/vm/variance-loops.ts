import { NEAR_TIE } from "./errors.js";
import { ABS, MAX, MIN } from "../operators/extremes.js";
import {
  type Code,
  coefficientSlot,
  Field,
  FIRST_APPLIED,
  Instruction,
  isLinear,
  isSum,
  isVarying,
  termsOf,
  ZERO,
} from "./instruction.js";

const { Kind, Count, Out, A, StrideA, B, StrideB } = Field;

/** Carries variances through the instructions that long columns are mostly made of. Says whether it did. */
export function carryVariances(code: Code, at: number, squares: Float64Array): boolean {
  const kind = code.instructions[at + Kind];
  const operator = kind >= FIRST_APPLIED ? code.applied[kind - FIRST_APPLIED].operator : null;
  if (isLinear(kind)) linear(code, at, squares);
  else if (kind === Instruction.Square || operator === ABS) unary(code, at, squares);
  else if (operator === MAX || operator === MIN) extreme(code, at, squares);
  else if (isSum(kind)) sum(code, at, squares);
  else return false;
  return true;
}

/**
 * No product or partial sum is much larger than the terms, each of which brings one rounding with it already.
 * So those need no counting, as long as the slot of 1, for constant terms, counts as rounded too.
 */
function linear({ instructions: code, slots: v }: Code, at: number, squares: Float64Array): void {
  const first = code[at + Out];
  const end = (first + code[at + Count]) | 0;
  // Two terms in each pass. A missing one is the slot of 0, which has no error.
  for (let term = 0, terms = termsOf(code[at + Kind]); term < terms; term += 2) {
    const next = Math.min(term + 1, terms - 1);
    const strideA = code[at + StrideA + 2 * term];
    const strideB = next > term ? code[at + StrideA + 2 * next] : 0;
    const stepJ = Number(isVarying(code, at, term));
    const stepK = Number(isVarying(code, at, next));
    let j = coefficientSlot(code, at, term, 0);
    let k = coefficientSlot(code, at, next, 0);
    let a = code[at + A + 2 * term];
    let b = next > term ? code[at + A + 2 * next] : ZERO;
    for (let out = first; out < end; out++, j = (j + stepJ) | 0, k = (k + stepK) | 0) {
      const p = v[j];
      const q = v[k];
      const own = term === 0 ? v[out] : 0;
      squares[out] = (term === 0 ? own * own : squares[out]) + p * p * squares[a] + q * q * squares[b];
      a = (a + strideA) | 0;
      b = (b + strideB) | 0;
    }
  }
}

function unary({ instructions: code, slots: v }: Code, at: number, squares: Float64Array): void {
  const isAbs = code[at + Kind] !== Instruction.Square;
  const stride = code[at + StrideA];
  let out = code[at + Out];
  for (let a = code[at + A], end = (out + code[at + Count]) | 0; out < end; out++, a = (a + stride) | 0) {
    squares[out] = isAbs ? squares[a] : v[out] * (4 * squares[a] + v[out]);
  }
}

/** The loser's error counts only if rounding could have made it the winner. */
function extreme({ instructions: code, slots: v }: Code, at: number, squares: Float64Array): void {
  for (let row = 0; row < code[at + Count]; row++) {
    const out = code[at + Out] + row;
    const a = code[at + A] + row * code[at + StrideA];
    const b = code[at + B] + row * code[at + StrideB];
    const loser = v[out] === v[a] ? b : a;
    const isNear = (v[a] - v[b]) ** 2 <= NEAR_TIE * NEAR_TIE * squares[loser];
    squares[out] = Math.max(squares[a + b - loser], isNear ? squares[loser] : 0);
  }
}

function sum({ instructions: code, lists, slots: v }: Code, at: number, squares: Float64Array): void {
  const takesSizes = code[at + Kind] === Instruction.SumOfSizes;
  const takesSquares = code[at + Kind] === Instruction.SumOfSquares;
  let partial = 0;
  let square = 0;
  let inStep = 0;
  for (let item = code[at + A], end = item + code[at + Count]; item < end; item++) {
    const value = v[lists[item]];
    const variance = takesSquares ? 4 * value * value * squares[lists[item]] : squares[lists[item]];
    partial += takesSizes ? Math.abs(value) : takesSquares ? value * value : value;
    square += variance + partial * partial;
    inStep += (takesSizes || takesSquares ? 1 - 2 * +(value < 0) : 1) * Math.sqrt(variance);
  }
  // The rows of a column often share the source of their errors, which then add up in step.
  squares[code[at + Out]] = Math.max(square, (inStep / 4) ** 2);
}
