import type { Slots } from "../../slots.js";
import {
  type Code,
  coefficientSlot,
  Field,
  Instruction,
  isLinear,
  isVarying,
  ONE,
  resultCount,
  termsOf,
} from "../../vm/instruction.js";

const { Kind, Out, A, StrideA } = Field;

/** For each term of the instruction in hand: the first slots of its coefficient and operand, and their strides. */
const terms = new Int32Array(16);

/** Writes, for each result of an instruction, the sum of the sizes of the numbers that it rounds. */
export function findRoundedSizes({ instructions: code, slots: v }: Code, at: number, sizes: Slots): void {
  const kind = code[at + Kind];
  const out = code[at + Out];
  const count = resultCount(code, at);
  const termCount = isLinear(kind) ? termsOf(kind) : 0;
  if (termCount < 2) {
    // These two round their terms as well, which add up to the result.
    const times = kind === Instruction.SumOfSizes || kind === Instruction.SumOfSquares ? 2 : 1;
    for (let row = 0; row < count; row++) sizes[out + row] = times * Math.abs(v[out + row]);
    return;
  }
  for (let term = 0; term < termCount; term++) {
    terms[4 * term] = coefficientSlot(code, at, term, 0);
    terms[4 * term + 1] = +isVarying(code, at, term);
    terms[4 * term + 2] = code[at + A + 2 * term];
    terms[4 * term + 3] = code[at + StrideA + 2 * term];
  }
  for (let row = 0; row < count; row++) {
    let sum = 0;
    let size = 0;
    for (let term = 0; term < 4 * termCount; term += 4) {
      const coefficient = v[terms[term] + row * terms[term + 1]];
      const product = coefficient * v[terms[term + 2] + row * terms[term + 3]];
      sum += product;
      if (term > 0) size += Math.abs(sum);
      if (terms[term + 2] !== ONE && Math.abs(coefficient) !== 1) size += Math.abs(product);
    }
    sizes[out + row] = size;
  }
}
