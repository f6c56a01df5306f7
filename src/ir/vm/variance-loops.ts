import { ABS, MAX, MIN } from "../operators/extremes.js";
import type { Slots } from "../slots.js";
import { NEAR_TIE } from "./errors.js";
import {
  type Code,
  coefficientSlot,
  Field,
  FIRST_APPLIED,
  Instruction,
  isComparedChoice,
  isLinear,
  isSum,
  isVarying,
  ONE,
  PRODUCT,
  termsOf,
  ZERO,
} from "./instruction.js";

const { Kind, Count, Out, A, StrideA, B, StrideB, C, StrideC, D, StrideD } = Field;

/** Carries variances through the instructions that long columns are mostly made of. Says whether it did. */
export function carryVariances(code: Code, at: number, squares: Slots): boolean {
  const kind = code.instructions[at + Kind];
  const operator = kind >= FIRST_APPLIED ? code.applied[kind - FIRST_APPLIED].operator : null;
  if (isLinear(kind)) linear(code, at, squares);
  else if (kind === Instruction.Square || operator === ABS) unary(code, at, squares);
  else if (operator === MAX || operator === MIN) extreme(code, at, squares);
  else if (isComparedChoice(kind)) comparedChoice(code, at, squares);
  else if (kind === PRODUCT) product(code, at, squares);
  else if (isSum(kind)) squares[code.instructions[at + Out]] = sum(code, at, squares);
  else return false;
  return true;
}

/**
 * No product or partial sum is much larger than the terms, each of which brings one rounding with it already.
 * So those need no counting, as long as the slot of 1, for constant terms, counts as rounded too.
 */
function linear({ instructions: code, slots: v }: Code, at: number, squares: Slots): void {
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

function unary({ instructions: code, slots: v }: Code, at: number, squares: Slots): void {
  const isAbs = code[at + Kind] !== Instruction.Square;
  const stride = code[at + StrideA];
  let out = code[at + Out];
  let a = code[at + A];
  const end = (out + code[at + Count]) | 0;
  if (isAbs) for (; out < end; out++, a = (a + stride) | 0) squares[out] = squares[a];
  else for (; out < end; out++, a = (a + stride) | 0) squares[out] = v[out] * (4 * squares[a] + v[out]);
}

function product({ instructions: code, slots: v }: Code, at: number, squares: Slots): void {
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let a = code[at + A];
  let b = code[at + B];
  for (let out = code[at + Out], end = (out + code[at + Count]) | 0; out < end; out++) {
    const value = v[out];
    const x = v[a];
    const y = v[b];
    squares[out] = value * value + y * y * squares[a] + x * x * squares[b];
    a = (a + strideA) | 0;
    b = (b + strideB) | 0;
  }
}

function comparedChoice({ instructions: code, slots: v }: Code, at: number, squares: Slots): void {
  const strideC = code[at + StrideC];
  const strideD = code[at + StrideD];
  const stepJ = Number(isVarying(code, at, 2));
  const stepK = Number(isVarying(code, at, 3));
  let j = coefficientSlot(code, at, 2, 0);
  let k = coefficientSlot(code, at, 3, 0);
  let c = code[at + C];
  let d = code[at + D];
  for (let out = code[at + Out], end = (out + code[at + Count]) | 0; out < end; out++) {
    const value = v[out];
    const isFirst = value === v[j] * v[c];
    const factor = v[isFirst ? j : k];
    const slot = isFirst ? c : d;
    squares[out] = slot === ONE ? 0 : (factor === 1 ? 0 : value * value) + factor * factor * squares[slot];
    j = (j + stepJ) | 0;
    k = (k + stepK) | 0;
    c = (c + strideC) | 0;
    d = (d + strideD) | 0;
  }
}

/** The loser's error counts only if rounding could have made it the winner. */
function extreme({ instructions: code, slots: v }: Code, at: number, squares: Slots): void {
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  const near = NEAR_TIE * NEAR_TIE;
  let a = code[at + A];
  let b = code[at + B];
  for (let out = code[at + Out], end = (out + code[at + Count]) | 0; out < end; out++) {
    const x = v[a];
    const gap = x - v[b];
    const loser = v[out] === x ? b : a;
    const ofWinner = squares[(a + b - loser) | 0];
    const ofLoser = squares[loser];
    squares[out] = gap * gap <= near * ofLoser && ofLoser > ofWinner ? ofLoser : ofWinner;
    a = (a + strideA) | 0;
    b = (b + strideB) | 0;
  }
}

function sum({ instructions: code, lists, slots: v }: Code, at: number, squares: Slots): number {
  const takesSizes = code[at + Kind] === Instruction.SumOfSizes;
  const takesSquares = code[at + Kind] === Instruction.SumOfSquares;
  let partial = 0;
  let square = 0;
  let inStep = 0;
  let result = 0;
  for (let item = code[at + A], end = item + code[at + Count]; item < end; item++) {
    const value = v[lists[item]];
    const variance = takesSquares ? 4 * value * value * squares[lists[item]] : squares[lists[item]];
    partial += takesSizes ? Math.abs(value) : takesSquares ? value * value : value;
    square += variance + partial * partial;
    inStep += (takesSizes || takesSquares ? 1 - 2 * +(value < 0) : 1) * Math.sqrt(variance);
    // The rows of a column often share the source of their errors, which then add up in step.
    const shared = (inStep * inStep) / 16;
    result = square < shared ? shared : square;
  }
  return result;
}
