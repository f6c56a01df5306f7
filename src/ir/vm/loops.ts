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

const { Kind, Count, Out, A, StrideA } = Field;

const square: Loop = (v, code, at) => {
  const stride = code[at + StrideA];
  let out = code[at + Out];
  for (let a = code[at + A], end = (out + code[at + Count]) | 0; out < end; out++, a = (a + stride) | 0)
    v[out] = v[a] * v[a];
};

function plusNeighbours(sum: number, v: Slots, kind: number, slot: number, end: number): number {
  if (kind === Instruction.SumOfSizes) for (; slot < end; slot++) sum += Math.abs(v[slot]);
  else if (kind === Instruction.SumOfSquares) for (; slot < end; slot++) sum += v[slot] * v[slot];
  else for (; slot < end; slot++) sum += v[slot];
  return sum;
}

const sumOfList: Loop = (v, code, at, { lists }) => {
  const kind = code[at + Kind];
  const neighbours = code[at + StrideA];
  let item = code[at + A];
  const end = (item + code[at + Count] - neighbours) | 0;
  let sum = 0;
  if (kind === Instruction.SumOfSizes) for (; item < end; item++) sum += Math.abs(v[lists[item]]);
  else if (kind === Instruction.SumOfSquares)
    for (; item < end; item++) sum += v[lists[item]] * v[lists[item]];
  else for (; item < end; item++) sum += v[lists[item]];
  v[code[at + Out]] =
    neighbours > 0 ? plusNeighbours(sum, v, kind, lists[end], lists[end] + neighbours) : sum;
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
