import { hasValue, numberOf } from "../arithmetic.js";
import { Op } from "../graph.js";
import type { Calls } from "./calls.js";
import { type Errors, Trials, Variances } from "./errors.js";
import { type Code, coefficientSlot, Field, FIRST_INPUT, Fused, ONE, WIDTH } from "./instruction.js";
import { SHALLOW } from "./levels.js";
import { termAt } from "./term-loops.js";
import { carryVariances } from "./variance-loops.js";

/** The most that one rounding moves a number, as a share of it. */
const UNIT = 2 ** -53;
const SAFETY = 3;
/** Library functions round more than once. */
const CALL_ROUNDINGS = 4;
/** A function's slope is taken over this many times its operand's error. */
const REACH = 8;
/** With more inexact operands than this, they are all moved at once. */
const MOST_SLOPES = 3;

const { Kind, Count, Out, A, StrideA, B, StrideB, C, StrideC } = Field;
const { Linear1, Linear4, IfLess, IfLessOrEqual, Square, SumAll, SumOfSquares } = Fused;
const { Multiply, Divide, Power, Abs, Sqrt, Exp, Ln, Max, Min, If, IfError, Call, General } = Op;

/** Estimates how far rounding has moved the values of a run, by carrying an error forward with each slot. */
export class Rounding {
  private readonly errors: Errors;

  constructor(
    private readonly code: Code,
    private readonly calls: Calls,
  ) {
    this.errors = new (code.depth > SHALLOW ? Trials : Variances)(code.slots.length);
    if (this.errors instanceof Variances) this.errors.start(ONE, 1);
  }

  estimate(estimates: Float64Array): void {
    const { instructions, slots, inputCount } = this.code;
    // An input that an equality fixes has been rounded itself.
    for (let slot = FIRST_INPUT; slot < FIRST_INPUT + inputCount; slot++)
      this.errors.start(slot, slots[slot]);
    for (let at = 0; at < instructions.length; at += WIDTH) this.carry(at);
    this.finish(estimates);
  }

  /** The error in the first output, given those in the first inputs. All are counted in roundings. */
  carryFrom(inputErrors: readonly number[]): number {
    inputErrors.forEach((error, input) => this.errors.start(FIRST_INPUT + input, error));
    for (let at = 0; at < this.code.instructions.length; at += WIDTH) this.carry(at);
    return this.errors.size(this.code.outputSlots[0]);
  }

  private finish(estimates: Float64Array): void {
    const { outputSlots, slots } = this.code;
    const { errors } = this;
    for (let at = 0; at < outputSlots.length; at++) {
      const value = Math.abs(slots[outputSlots[at]]);
      const size = errors.size(outputSlots[at]);
      // Squares overflow long before values do.
      const estimate =
        SAFETY * UNIT * (size === 0 ? 0 : hasValue(size) ? Math.max(size, value) : 300 * value);
      estimates[at] = hasValue(estimate) ? estimate : 0;
    }
  }

  private carry(at: number): void {
    if (this.errors instanceof Variances && carryVariances(this.code, at, this.errors.squares)) return;
    const kind = this.code.instructions[at + Kind];
    if (kind >= Linear1 && kind <= Linear4) this.carryLinear(at);
    else if (kind === IfLess || kind === IfLessOrEqual) this.carryComparedChoice(at);
    else if (kind >= SumAll) this.carryFold(at);
    else if (kind === Call || kind === General) this.carryCall(at);
    else this.carryOther(at);
  }

  private carryLinear(at: number): void {
    const { instructions: code, slots } = this.code;
    const { errors } = this;
    const terms = code[at + Kind] - Linear1 + 1;
    for (let row = 0; row < code[at + Count]; row++) {
      const out = code[at + Out] + row;
      errors.start(out, slots[out]);
      for (let term = 0, partial = 0; term < terms; term++) {
        const k = coefficientSlot(code, at, term, row);
        const slot = code[at + A + 2 * term] + row * code[at + StrideA + 2 * term];
        partial += slots[k] * slots[slot];
        errors.inherit(out, slot, slots[k]);
        if (term > 0 && term < terms - 1) errors.round(out, partial);
      }
    }
  }

  private carryComparedChoice(at: number): void {
    const { instructions: code, slots } = this.code;
    for (let row = 0; row < code[at + Count]; row++) {
      const out = code[at + Out] + row;
      const term = slots[out] === termAt(slots, code, at, 2, row) ? 2 : 3;
      const coefficient = slots[coefficientSlot(code, at, term, row)];
      const slot = code[at + A + 2 * term] + row * code[at + StrideA + 2 * term];
      this.errors.start(out, slot === ONE || coefficient === 1 ? 0 : slots[out]);
      if (slot !== ONE) this.errors.inherit(out, slot, coefficient);
    }
  }

  private carryFold(at: number): void {
    const { instructions: code, lists, slots } = this.code;
    const out = code[at + Out];
    const end = code[at + A] + code[at + Count];
    this.errors.start(out, 0);
    const kind = code[at + Kind];
    if (kind > SumOfSquares) {
      let noisiest = -1;
      for (let item = code[at + A]; item < end; item++)
        noisiest = this.noisier(noisiest, lists[item], slots[out]);
      if (noisiest >= 0) this.errors.inherit(out, noisiest, 1);
      return;
    }
    for (let item = code[at + A], partial = 0; item < end; item++) {
      const value = slots[lists[item]];
      const factor = kind === SumAll ? 1 : kind === SumOfSquares ? value : value < 0 ? -1 : 1;
      this.errors.inherit(out, lists[item], kind === SumOfSquares ? 2 * value : factor);
      this.errors.round(out, (partial += factor * value));
    }
  }

  /** A maximum or minimum has the largest error among the operands that rounding could have made the winner. */
  private noisier(soFar: number, slot: number, winner: number): number {
    const size = this.errors.size(slot);
    const isNear = Math.abs(this.code.slots[slot] - winner) <= 1000 * UNIT * size;
    return isNear && (soFar < 0 || size > this.errors.size(soFar)) ? slot : soFar;
  }

  private carryOther(at: number): void {
    const { instructions: code } = this.code;
    const kind = code[at + Kind];
    let a = code[at + A];
    let b = code[at + B];
    let c = code[at + C];
    for (let out = code[at + Out], end = out + code[at + Count]; out < end; out++) {
      if (kind > Ln || kind === Abs) {
        if (kind === Square) this.carryArithmetic(Multiply, out, a, a);
        else this.carryChoice(kind, out, a, b, c);
      } else this.carryArithmetic(kind, out, a, b);
      a += code[at + StrideA];
      b += code[at + StrideB];
      c += code[at + StrideC];
    }
  }

  /** These round nothing: they pass one operand on, or compare. */
  private carryChoice(kind: number, out: number, a: number, b: number, c: number): void {
    const { slots } = this.code;
    let source = -1;
    if (kind === Max || kind === Min) source = this.noisier(this.noisier(-1, a, slots[out]), b, slots[out]);
    else if (kind === If) source = slots[a] !== 0 ? b : c;
    else if (kind === IfError) source = hasValue(slots[a]) ? a : b;
    else if (kind === Abs) source = a;
    this.errors.start(out, 0);
    if (source >= 0) this.errors.inherit(out, source, kind === Abs && slots[a] < 0 ? -1 : 1);
  }

  private carryArithmetic(kind: number, out: number, a: number, b: number): void {
    const { errors } = this;
    const { slots } = this.code;
    const x = slots[a];
    const y = slots[b];
    const result = slots[out];
    errors.start(out, result);
    if (kind === Multiply) errors.inherit(out, a, a === b ? 2 * y : y);
    else if (kind === Divide) errors.inherit(out, a, 1 / y);
    else if (kind === Exp || kind === Ln) errors.inherit(out, a, kind === Exp ? result : 1 / x);
    else errors.inherit(out, a, this.powerSlope(a, kind === Sqrt ? 0.5 : y, result));
    if (kind === Multiply && a !== b) errors.inherit(out, b, x);
    else if (kind === Divide) errors.inherit(out, b, -result / y);
    else if (kind === Power && x !== 0 && errors.size(b) > 0)
      errors.inherit(out, b, result * Math.log(Math.abs(x)));
  }

  /** A root is infinitely steep at 0, so within the base's own error of 0 take the slope of a chord. */
  private powerSlope(base: number, exponent: number, result: number): number {
    const x = this.code.slots[base];
    const reach = UNIT * this.errors.size(base);
    return Math.abs(x) > reach ? (exponent * result) / x : reach === 0 ? 0 : reach ** (exponent - 1);
  }

  private carryCall(at: number): void {
    const { instructions: code, lists, slots } = this.code;
    const { errors } = this;
    const out = code[at + Out];
    const fold = this.calls.filledFoldAt(at);
    if (fold) {
      const values: number[] = [];
      const sizes: number[] = [];
      for (let item = code[at + A], end = item + code[at + Count]; item < end; item++) {
        values.push(slots[lists[item]] + 0);
        sizes.push(errors.size(lists[item]));
      }
      return errors.start(out, fold.errorAt(values, sizes));
    }
    errors.start(out, CALL_ROUNDINGS * slots[out] || 0);
    const inexact: number[] = [];
    for (let item = code[at + A], end = item + code[at + Count]; item < end; item++) {
      const size = errors.size(lists[item]);
      if (size > 0 && hasValue(size + slots[lists[item]])) inexact.push(lists[item]);
    }
    if (inexact.length > MOST_SLOPES) return errors.round(out, this.change(at, inexact));
    for (const slot of inexact) errors.inherit(out, slot, this.change(at, [slot]) / errors.size(slot));
  }

  /** The error in a call's result that these operands' errors make, as seen by moving them. */
  private change(at: number, operands: readonly number[]): number {
    const { instructions, slots } = this.code;
    const values = operands.map((slot) => slots[slot]);
    operands.forEach(
      (slot, position) => (slots[slot] += REACH * UNIT * this.errors.size(slot) * (position % 2 ? -0.7 : 1)),
    );
    try {
      const change = numberOf(this.calls.result(at)) - slots[instructions[at + Out]];
      return hasValue(change) ? change / (REACH * UNIT) : 0;
    } finally {
      operands.forEach((slot, position) => (slots[slot] = values[position]));
    }
  }
}
