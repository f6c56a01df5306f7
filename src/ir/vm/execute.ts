import { Op } from "../graph.js";
import type { Calls } from "./calls.js";
import { type Code, Field, Fused, WIDTH } from "./instruction.js";
import { LOOPS } from "./loops.js";

const { Kind, Count, Out, Extra, A, B, C, D } = Field;
const { Linear1, Linear4 } = Fused;
const { Multiply, Call, General } = Op;
const STEP = WIDTH;

/** Does each instruction in turn. A small model is all lone operations, so the commonest are done here. */
export function execute(whole: Code, calls: Calls, from = 0, to = whole.instructions.length): void {
  const { instructions: code, slots: v } = whole;
  for (let at = from; at < to; at += STEP) {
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
    else if (kind === Call || kind === General) calls.run(at);
    else LOOPS[kind](v, code, at, whole);
  }
}
