import { hasValue } from "../arithmetic.js";
import { Op } from "../graph.js";
import type { Calls } from "./calls.js";
import { type Code, Field, Fused, WIDTH } from "./instruction.js";
import { LOOPS } from "./loops.js";

const { Kind, Count, Out, Extra, A, B, C, D } = Field;
const { Linear1, Linear4, SumAll, SumOfSizes, SumOfSquares, MaxAll } = Fused;
const { Multiply, Call, General } = Op;
const STEP = WIDTH;

/** Does each instruction in turn. A chain down the rows is all lone operations, so the commonest are done here. */
export function execute({ instructions: code, lists, slots: v }: Code, calls: Calls): void {
  for (let at = 0; at < code.length; at += STEP) {
    const kind = code[at + Kind];
    const isLone = code[at + Count] === 1;
    if (isLone && kind >= Linear1 && kind <= Linear4) {
      const k = code[at + Extra];
      let sum = v[k] * v[code[at + A]];
      if (kind > Linear1) sum += v[k + 1] * v[code[at + B]];
      if (kind > Linear1 + 1) sum += v[k + 2] * v[code[at + C]];
      if (kind === Linear4) sum += v[k + 3] * v[code[at + D]];
      v[code[at + Out]] = sum;
    } else if (isLone && kind === Multiply) v[code[at + Out]] = v[code[at + A]] * v[code[at + B]];
    else if (kind >= SumAll) {
      const from = code[at + A];
      const to = from + code[at + Count];
      v[code[at + Out]] =
        kind < MaxAll
          ? sumOf(v, lists, from, to, kind)
          : extremeOf(v, lists, from, to, kind === MaxAll ? 1 : -1);
    } else if (kind === Call || kind === General) calls.run(at);
    else LOOPS[kind](v, code, at);
  }
}

function sumOf(v: Float64Array, lists: Int32Array, from: number, to: number, kind: number): number {
  let sum = 0;
  if (kind === SumOfSizes) for (let at = from; at < to; at++) sum += Math.abs(v[lists[at]]);
  else if (kind === SumOfSquares) for (let at = from; at < to; at++) sum += v[lists[at]] * v[lists[at]];
  else for (let at = from; at < to; at++) sum += v[lists[at]];
  return sum;
}

function extremeOf(v: Float64Array, lists: Int32Array, from: number, to: number, sign: number): number {
  let best = -Infinity;
  for (let at = from; at < to; at++) {
    const value = sign * v[lists[at]];
    if (!hasValue(value)) return NaN;
    if (value > best) best = value;
  }
  return sign * best;
}
