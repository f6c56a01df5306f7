import { hasValue, operate } from "../arithmetic.js";
import { Op } from "../graph.js";
import { areApart, isWithin } from "./comparing.js";
import { Field, Fused, type Loop } from "./instruction.js";
import { comparedChoice, linear, lookup } from "./term-loops.js";

// An infinity is left to spread as NaN does, so only the operations that could hide one test for it.
// `| 0` spares the engine its checks for overflow.

// A field of an enum is looked up at each use, which short instructions would feel.
const { Kind, Count, Out, A, StrideA, B, StrideB, C, StrideC } = Field;

const unary: Loop = (v, code, at) => {
  const kind = code[at + Kind];
  const stride = code[at + StrideA];
  let out = code[at + Out];
  let a = code[at + A];
  const end = (out + code[at + Count]) | 0;
  if (kind === Op.Abs) for (; out < end; out++, a = (a + stride) | 0) v[out] = Math.abs(v[a]);
  else if (kind === Op.Sqrt) for (; out < end; out++, a = (a + stride) | 0) v[out] = Math.sqrt(v[a]);
  else for (; out < end; out++, a = (a + stride) | 0) v[out] = v[a] * v[a];
};

const exponential: Loop = (v, code, at) => {
  const isLn = code[at + Kind] === Op.Ln;
  const stride = code[at + StrideA];
  let out = code[at + Out];
  for (let a = code[at + A], end = (out + code[at + Count]) | 0; out < end; out++, a = (a + stride) | 0) {
    const x = v[a];
    v[out] = isLn ? Math.log(x) : Math.exp(x) + (x - x);
  }
};

const product: Loop = (v, code, at) => {
  const divides = code[at + Kind] === Op.Divide;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  for (
    const end = (out + code[at + Count]) | 0;
    out < end;
    out++, a = (a + strideA) | 0, b = (b + strideB) | 0
  ) {
    const y = v[b];
    v[out] = divides ? v[a] / y + (y - y) : v[a] * y;
  }
};

const extreme: Loop = (v, code, at) => {
  const sign = code[at + Kind] === Op.Max ? 1 : -1;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  const end = (out + code[at + Count]) | 0;
  if (strideB === 0 && v[b] === 0) {
    // MAX(x, 0) with no branch for the processor to guess wrongly.
    for (; out < end; out++, a = (a + strideA) | 0) v[out] = 0.5 * v[a] + 0.5 * sign * Math.abs(v[a]);
    return;
  }
  for (; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0) {
    const x = v[a];
    const y = v[b];
    v[out] = (sign * (x - y) > 0 ? x : y) + (x - x) + (y - y);
  }
};

const inequality: Loop = (v, code, at) => {
  const bound = code[at + Kind] === Op.Less ? 0 : 1;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  for (
    const end = (out + code[at + Count]) | 0;
    out < end;
    out++, a = (a + strideA) | 0, b = (b + strideB) | 0
  ) {
    const x = v[a];
    const y = v[b];
    v[out] = areApart(x, y) ? +(x < y) : isWithin(x, y, bound);
  }
};

const choice: Loop = (v, code, at) => {
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  const strideC = code[at + StrideC];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  let c = code[at + C];
  for (const end = (out + code[at + Count]) | 0; out < end; out++, a = (a + strideA) | 0) {
    const test = v[a];
    v[out] = v[(c + ((b - c) & (0 - +(test !== 0)))) | 0] + (test - test);
    b = (b + strideB) | 0;
    c = (c + strideC) | 0;
  }
};

const other: Loop = (v, code, at) => {
  const op = code[at + Kind];
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  for (const end = out + code[at + Count]; out < end; out++, a += strideA, b += strideB) {
    v[out] = operate(op, v[a], v[b], 0);
  }
};

function sumOfNeighbours(v: Float64Array, kind: number, slot: number, end: number): number {
  let sum = 0;
  if (kind === Fused.SumOfSizes) for (; slot < end; slot++) sum += Math.abs(v[slot]);
  else if (kind === Fused.SumOfSquares) for (; slot < end; slot++) sum += v[slot] * v[slot];
  else for (; slot < end; slot++) sum += v[slot];
  return sum;
}

const sumOfList: Loop = (v, code, at, { lists }) => {
  const kind = code[at + Kind];
  let item = code[at + A];
  const end = (item + code[at + Count]) | 0;
  let sum = 0;
  if (code[at + StrideA] === 1) sum = sumOfNeighbours(v, kind, lists[item], lists[end - 1] + 1);
  else if (kind === Fused.SumOfSizes) for (; item < end; item++) sum += Math.abs(v[lists[item]]);
  else if (kind === Fused.SumOfSquares) for (; item < end; item++) sum += v[lists[item]] * v[lists[item]];
  else for (; item < end; item++) sum += v[lists[item]];
  v[code[at + Out]] = sum;
};

const extremeOfList: Loop = (v, code, at, { lists }) => {
  const sign = code[at + Kind] === Fused.MaxAll ? 1 : -1;
  let best = -Infinity;
  for (let item = code[at + A], end = (item + code[at + Count]) | 0; item < end; item++) {
    const value = sign * v[lists[item]];
    if (!hasValue(value)) best = NaN;
    else if (value > best) best = value;
  }
  v[code[at + Out]] = sign * best;
};

function loopFor(kind: number): Loop {
  if (kind >= Fused.SumAll) return kind < Fused.MaxAll ? sumOfList : extremeOfList;
  if (kind === Fused.Square || kind === Op.Abs || kind === Op.Sqrt) return unary;
  if (kind >= Fused.IfLess) return comparedChoice;
  if (kind === Op.Steps) return lookup;
  if (kind >= Fused.Linear1) return linear;
  if (kind === Op.Exp || kind === Op.Ln) return exponential;
  if (kind === Op.Multiply || kind === Op.Divide) return product;
  if (kind === Op.Less || kind === Op.LessOrEqual) return inequality;
  return kind === Op.Max || kind === Op.Min ? extreme : kind === Op.If ? choice : other;
}

/** The loop for each kind of instruction but Call and General. */
export const LOOPS: readonly Loop[] = Array.from({ length: Fused.MinAll + 1 }, (_, kind) => loopFor(kind));
