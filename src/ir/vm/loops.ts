import type { Slots } from "../slots.js";
import { hasValue } from "../as-number.js";
import {
  Field,
  FIRST_APPLIED,
  Instruction,
  isComparedChoice,
  isLinear,
  isSum,
  type Loop,
} from "./instruction.js";
import { comparedChoice, linear } from "./term-loops.js";

// The loops of the runners' own instructions. Like kernels, they leave an infinity to spread as NaN does.
// A long loop ends its function: an engine may compile it before it has seen what follows, and would then throw that
// code away at each call.

const { Kind, Count, Out, A, StrideA } = Field;
const { SumAll, SumOfSizes } = Instruction;

const square: Loop = (v, code, at) => {
  const stride = code[at + StrideA];
  let out = code[at + Out];
  for (let a = code[at + A], end = (out + code[at + Count]) | 0; out < end; out++, a = (a + stride) | 0)
    v[out] = v[a] * v[a];
};

type Summation = (sum: number, v: Slots, slot: number, end: number) => number;

const plusAll: Summation = (sum, v, slot, end) => {
  for (; slot < end; slot++) sum += v[slot];
  return sum;
};

const plusSizes: Summation = (sum, v, slot, end) => {
  for (; slot < end; slot++) sum += Math.abs(v[slot]);
  return sum;
};

const plusSquares: Summation = (sum, v, slot, end) => {
  for (; slot < end; slot++) sum += v[slot] * v[slot];
  return sum;
};

function sumOfScattered(v: Slots, kind: number, lists: Int32Array, item: number, end: number): number {
  let sum = 0;
  for (; item < end; item++) {
    const value = v[lists[item]];
    sum += kind === SumAll ? value : kind === SumOfSizes ? Math.abs(value) : value * value;
  }
  return sum;
}

const sumOfList: Loop = (v, code, at, { lists }) => {
  const kind = code[at + Kind];
  const neighbours = code[at + StrideA];
  const end = code[at + A] + code[at + Count] - neighbours;
  const sum = sumOfScattered(v, kind, lists, code[at + A], end);
  const plus = kind === SumAll ? plusAll : kind === SumOfSizes ? plusSizes : plusSquares;
  v[code[at + Out]] = neighbours > 0 ? plus(sum, v, lists[end], lists[end] + neighbours) : sum;
};

const extremeOfList: Loop = (v, code, at, { lists }) => {
  const sign = code[at + Kind] === Instruction.MaxAll ? 1 : -1;
  let best = -Infinity;
  for (let item = code[at + A], end = (item + code[at + Count]) | 0; item < end; item++) {
    const value = sign * v[lists[item]];
    if (!hasValue(value)) best = NaN;
    else if (value > best) best = value;
  }
  v[code[at + Out]] = sign * best;
};

function loopFor(kind: number): Loop {
  if (isLinear(kind)) return linear;
  if (isComparedChoice(kind)) return comparedChoice;
  return kind === Instruction.Square ? square : isSum(kind) ? sumOfList : extremeOfList;
}

/** The loop for each `Instruction` but `OfList`. */
export const LOOPS: readonly Loop[] = Array.from({ length: FIRST_APPLIED }, (_, kind) => loopFor(kind));
