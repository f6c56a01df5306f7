import { hasValue, numberOf } from "../arithmetic.js";
import { Op } from "../graph.js";
import type { Calls } from "./calls.js";
import { type Code, Field, FIRST_INPUT, Fused, ONE, WIDTH } from "./instruction.js";
import { SHALLOW } from "./levels.js";

/** The most that one rounding moves a number, as a share of it. Errors below are counted in this unit. */
const UNIT = 2 ** -53;
const SAFETY = 3;
/** Library functions round more than once. */
const CALL_ROUNDINGS = 4;
const TRIALS = 3;

const { Kind, Count, Out, Extra, A, StrideA, B, StrideB, C, StrideC } = Field;
const { Linear1, Linear4, Square, SumAll } = Fused;
const { Multiply, Divide, Power, Abs, Sqrt, Exp, Ln, Max, Min, If, IfError, Call, General } = Op;

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/**
 * Estimates how far rounding has moved the values of a run, by carrying an error forward with each slot.
 *
 * As a rule the errors are variances, and add up as if independent. Down a long chain they are not: those of
 * s + α(y − s) would grow row by row where in truth they cancel. There, a few trials carry signed errors instead.
 */
export class Rounding {
  private readonly errors: Float64Array;
  /** 0 while the errors are variances, else the number of the trial. */
  private trial = 0;

  constructor(
    private readonly code: Code,
    private readonly calls: Calls,
  ) {
    this.errors = new Float64Array(code.slots.length);
  }

  estimate(estimates: Float64Array): void {
    const { outputSlots, slots, depth } = this.code;
    const isDeep = depth > SHALLOW;
    estimates.fill(0, 0, outputSlots.length);
    for (this.trial = isDeep ? 1 : 0; this.trial <= (isDeep ? TRIALS : 0); this.trial++) {
      this.carry();
      for (let at = 0; at < outputSlots.length; at++) estimates[at] += this.size(outputSlots[at]) ** 2;
    }
    for (let at = 0; at < outputSlots.length; at++) {
      const value = Math.abs(slots[outputSlots[at]]);
      const estimate = SAFETY * UNIT * Math.max(Math.sqrt(estimates[at]), estimates[at] > 0 ? value : 0);
      // Squares overflow long before values do.
      estimates[at] = hasValue(estimates[at]) ? estimate : 1e-13 * value;
      if (!hasValue(estimates[at])) estimates[at] = 0;
    }
  }

  private carry(): void {
    const { instructions, slots, inputCount } = this.code;
    // An input that an equality fixes has been rounded itself.
    for (let slot = FIRST_INPUT; slot < FIRST_INPUT + inputCount; slot++)
      this.errors[slot] = this.fresh(slots[slot]);
    for (let at = 0; at < instructions.length; at += WIDTH) {
      const kind = instructions[at + Kind];
      if (kind >= Linear1 && kind <= Linear4) this.carryLinear(at);
      else if (kind === SumAll) this.carrySum(at);
      else if (kind > SumAll) this.carryExtreme(at);
      else if (kind === Call || kind === General) this.carryCall(at);
      else this.carryOther(at);
    }
  }

  private size(slot: number): number {
    return this.trial === 0 ? Math.sqrt(this.errors[slot]) : Math.abs(this.errors[slot]);
  }

  /** An operand's error as it shows in a result with this slope. */
  private scaled(slope: number, error: number): number {
    return error === 0 ? 0 : this.trial === 0 ? slope * slope * error : slope * error;
  }

  /** The error of rounding to this value. A trial's sign follows from the value, as a true error does. */
  private fresh(value: number): number {
    if (this.trial === 0) return value * value;
    bits[0] = value;
    const hash = Math.imul(words[0] ^ Math.imul(words[1] + this.trial, 0x9e3779b1), 0x85ebca6b);
    return (value * Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35)) / 2 ** 31;
  }

  private carryLinear(at: number): void {
    const { instructions: code, slots } = this.code;
    const { errors } = this;
    const terms = code[at + Kind] - Linear1 + 1;
    for (let row = 0, k = code[at + Extra]; row < code[at + Count]; row++) {
      let sum = 0;
      let error = 0;
      for (let term = 0, field = at + A; term < terms; term++, field += 2, k++) {
        const slot = code[field] + row * code[field + 1];
        const coefficient = slots[k];
        const product = coefficient * slots[slot];
        sum += product;
        error += this.scaled(coefficient, errors[slot]);
        if (slot !== ONE && coefficient * coefficient !== 1) error += this.fresh(product);
        if (term > 0) error += this.fresh(sum);
      }
      errors[code[at + Out] + row] = error;
    }
  }

  private carrySum(at: number): void {
    const { instructions: code, slots } = this.code;
    const { errors } = this;
    let sum = 0;
    let error = 0;
    let inStep = 0;
    for (let left = code[at + Count], a = code[at + A]; left > 0; left--, a += code[at + StrideA]) {
      sum += slots[a];
      error += errors[a] + this.fresh(sum);
      inStep += this.size(a);
    }
    // The rows of a column often share the source of their errors, which then add up in step.
    if (this.trial === 0) error = Math.max(error, (inStep / 4) ** 2);
    const out = code[at + Out];
    errors[out] = error + (code[at + B] === out ? errors[out] + this.fresh(slots[out]) : 0);
  }

  private carryExtreme(at: number): void {
    const { instructions: code, slots } = this.code;
    const out = code[at + Out];
    let error = code[at + B] === out ? this.errors[out] : 0;
    for (let left = code[at + Count], a = code[at + A]; left > 0; left--, a += code[at + StrideA]) {
      error = this.contended(error, a, slots[out]);
    }
    this.errors[out] = error;
  }

  /** The error of a maximum or minimum: the largest among the operands that rounding could have made the winner. */
  private contended(error: number, slot: number, winner: number): number {
    const isLarger = Math.abs(this.errors[slot]) > Math.abs(error);
    const isNear = isLarger && Math.abs(this.code.slots[slot] - winner) <= 1000 * UNIT * this.size(slot);
    return isNear ? this.errors[slot] : error;
  }

  private carryOther(at: number): void {
    const { instructions: code, slots } = this.code;
    const kind = code[at + Kind];
    let a = code[at + A];
    let b = code[at + B];
    let c = code[at + C];
    for (let out = code[at + Out], end = out + code[at + Count]; out < end; out++) {
      this.errors[out] =
        kind === Abs
          ? this.scaled(slots[a] < 0 ? -1 : 1, this.errors[a])
          : this.errorOf(kind, slots[out], a, b, c);
      a += code[at + StrideA];
      b += code[at + StrideB];
      c += code[at + StrideC];
    }
  }

  private errorOf(kind: number, result: number, a: number, b: number, c: number): number {
    const { errors } = this;
    const x = this.code.slots[a];
    const y = this.code.slots[b];
    switch (kind) {
      case Square:
        return this.scaled(2 * x, errors[a]) + this.fresh(result);
      case Multiply:
        return this.scaled(y, errors[a]) + this.scaled(x, errors[b]) + this.fresh(result);
      case Divide:
        return this.scaled(1 / y, errors[a]) + this.scaled(-result / y, errors[b]) + this.fresh(result);
      case Exp:
        return this.scaled(result, errors[a]) + this.fresh(result);
      case Ln:
        return this.scaled(1 / x, errors[a]) + this.fresh(result);
      case Sqrt:
        return this.scaled(this.powerSlope(a, 0.5, result), errors[a]) + this.fresh(result);
      case Power: {
        const ofExponent =
          x === 0 || errors[b] === 0 ? 0 : this.scaled(result * Math.log(Math.abs(x)), errors[b]);
        return this.scaled(this.powerSlope(a, y, result), errors[a]) + ofExponent + this.fresh(result);
      }
      case Max:
      case Min:
        return this.contended(this.contended(0, a, result), b, result);
      case If:
        return errors[x !== 0 ? b : c];
      case IfError:
        return errors[hasValue(x) ? a : b];
      default:
        return 0;
    }
  }

  /** A root is infinitely steep at 0, so within the base's own error of 0 take the slope of a chord. */
  private powerSlope(base: number, exponent: number, result: number): number {
    const x = this.code.slots[base];
    const reach = UNIT * this.size(base);
    return Math.abs(x) > reach ? (exponent * result) / x : reach === 0 ? 0 : reach ** (exponent - 1);
  }

  /** Sees what the function makes of operands that are off by some times their errors. */
  private carryCall(at: number): void {
    const { instructions: code, lists, slots } = this.code;
    const magnified = 8;
    const operands = [...new Set(lists.subarray(code[at + A], code[at + A] + code[at + Count]))];
    const inexact = operands.filter(
      (slot) => this.errors[slot] !== 0 && hasValue(this.errors[slot] + slots[slot]),
    );
    const values = inexact.map((slot) => slots[slot]);
    inexact.forEach((slot, position) => {
      const error = this.trial === 0 ? this.size(slot) * (position % 2 ? -0.7 : 1) : this.errors[slot];
      slots[slot] += magnified * UNIT * error;
    });
    const result = slots[code[at + Out]];
    const moved = inexact.length > 0 ? (numberOf(this.calls.result(at)) - result) / (magnified * UNIT) : 0;
    inexact.forEach((slot, position) => (slots[slot] = values[position]));
    const inherited = !hasValue(moved) ? 0 : this.trial === 0 ? moved * moved : moved;
    this.errors[code[at + Out]] = hasValue(result) ? inherited + this.fresh(CALL_ROUNDINGS * result) : 0;
  }
}
