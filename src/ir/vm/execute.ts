import { marginOfTie, orderOfValues } from "../operators/switches.js";
import { type Code, Field, FIRST_APPLIED, Instruction, PRODUCT, WIDTH } from "./instruction.js";
import { LOOPS } from "./loops.js";

// A field of an enum is looked up at each use, which short instructions would feel.
const { Kind, Count, Out, Extra, A, StrideA, B, StrideB, C, StrideC, D } = Field;
const { Linear1, Linear2, Linear3, Linear4, IfLess, IfLessOrEqual, OfList } = Instruction;
const [STEP, APPLIED, MULTIPLY] = [WIDTH, FIRST_APPLIED, PRODUCT];

/** Does the `OfList` instructions. */
export interface ListRunner {
  run(at: number): void;
}

/** Does each instruction in turn. A small model is all lone operations, so the commonest are done here. */
export function execute(
  whole: Code,
  lists: ListRunner | null,
  from = 0,
  to = whole.instructions.length,
): void {
  const { instructions: code, slots: v, applied } = whole;
  for (let at = from; at < to; at += STEP) {
    const kind = code[at + Kind];
    const out = code[at + Out];
    const isLone = code[at + Count] === 1;
    if (isLone && (kind === Linear1 || kind === Linear2 || kind === Linear3 || kind === Linear4)) {
      const k = code[at + Extra];
      let sum = v[k] * v[code[at + A]];
      if (kind !== Linear1) sum += v[k + 1] * v[code[at + B]];
      if (kind === Linear3 || kind === Linear4) sum += v[k + 2] * v[code[at + C]];
      if (kind === Linear4) sum += v[k + 3] * v[code[at + D]];
      v[out] = sum;
    } else if (isLone && kind === MULTIPLY) v[out] = v[code[at + A]] * v[code[at + B]];
    else if (isLone && (kind === IfLess || kind === IfLessOrEqual)) {
      const k = code[at + Extra];
      const x = v[k] * v[code[at + A]];
      const y = v[k + 1] * v[code[at + B]];
      const order = Math.abs(x - y) > marginOfTie(x, x - y) ? x - y : orderOfValues(x, y);
      const holds = order < 0 || (order === 0 && kind === IfLessOrEqual);
      v[out] = (holds ? v[k + 2] * v[code[at + C]] : v[k + 3] * v[code[at + D]]) + (order - order);
    } else if (kind >= APPLIED) {
      const { kernel } = applied[kind - APPLIED];
      const end = out + code[at + Count];
      kernel(
        v,
        out,
        end,
        code[at + A],
        code[at + StrideA],
        code[at + B],
        code[at + StrideB],
        code[at + C],
        code[at + StrideC],
      );
    } else if (kind === OfList) lists!.run(at);
    else LOOPS[kind](v, code, at, whole);
  }
}
