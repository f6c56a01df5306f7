import { Op } from "../graph.js";
import { type Code, Field, Fused } from "./instruction.js";

const { Kind, Count, Out, Extra, A, StrideA, B, StrideB, C, StrideC, D, StrideD } = Field;

/** Carries variances through the instructions that long columns are mostly made of. Says whether it did. */
export function carryVariances(code: Code, at: number, squares: Float64Array): boolean {
  const kind = code.instructions[at + Kind];
  if (kind >= Fused.Linear1 && kind <= Fused.Linear4) linear(code, at, squares);
  else if (kind === Op.Abs || kind === Fused.Square) unary(code, at, squares);
  else if (kind >= Fused.SumAll && kind <= Fused.SumOfSquares) sum(code, at, squares);
  else return false;
  return true;
}

/**
 * No product or partial sum is much larger than the terms, each of which brings one rounding with it already.
 * So those need no counting, as long as the slot of 1, for constant terms, counts as rounded too.
 */
function linear({ instructions: code, slots: v }: Code, at: number, squares: Float64Array): void {
  const terms = code[at + Kind] - Fused.Linear1 + 1;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  const strideC = code[at + StrideC];
  const strideD = code[at + StrideD];
  let out = code[at + Out];
  let k = code[at + Extra];
  let a = code[at + A];
  let b = code[at + B];
  let c = code[at + C];
  let d = code[at + D];
  for (const end = (out + code[at + Count]) | 0; out < end; out++, k = (k + terms) | 0) {
    let square = v[out] * v[out] + v[k] * v[k] * squares[a];
    a = (a + strideA) | 0;
    if (terms > 1) square += v[(k + 1) | 0] * v[(k + 1) | 0] * squares[b];
    b = (b + strideB) | 0;
    if (terms > 2) {
      square += v[(k + 2) | 0] * v[(k + 2) | 0] * squares[c];
      c = (c + strideC) | 0;
      if (terms > 3) square += v[(k + 3) | 0] * v[(k + 3) | 0] * squares[d];
      d = (d + strideD) | 0;
    }
    squares[out] = square;
  }
}

function unary({ instructions: code, slots: v }: Code, at: number, squares: Float64Array): void {
  const isAbs = code[at + Kind] === Op.Abs;
  const stride = code[at + StrideA];
  let out = code[at + Out];
  for (let a = code[at + A], end = (out + code[at + Count]) | 0; out < end; out++, a = (a + stride) | 0) {
    squares[out] = isAbs ? squares[a] : v[out] * (4 * squares[a] + v[out]);
  }
}

function sum({ instructions: code, lists, slots: v }: Code, at: number, squares: Float64Array): void {
  const takesSizes = code[at + Kind] === Fused.SumOfSizes;
  const takesSquares = code[at + Kind] === Fused.SumOfSquares;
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
