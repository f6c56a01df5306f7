import { ROUNDOFF } from "../../numerics/vectors.js";
import { hasValue, numberOf } from "../as-number.js";
import type { Operator } from "../operators/operator.js";
import type { Calls } from "./calls.js";
import { type Errors, NEAR_TIE, SignedErrors, Variances } from "./errors.js";
import {
  type Code,
  coefficientSlot,
  Field,
  FIRST_APPLIED,
  FIRST_INPUT,
  Instruction,
  isComparedChoice,
  isLinear,
  isSum,
  ONE,
  PRODUCT,
  termsOf,
  WIDTH,
} from "./instruction.js";
import { SHALLOW } from "./levels.js";
import { termAt } from "./term-loops.js";
import { carryVariances } from "./variance-loops.js";

const SAFETY = 3;
/** An opaque function rounds more than once. */
const CALL_ROUNDINGS = 4;
/** A function's slope is taken over this many times its operand's error. */
const REACH = 8;
/** The square root is steeper than this within a rounding of 0, for numbers of ordinary size. */
const STEEP = 1e3;
/** A number whose error is this share of it is lost in rounding. */
const LOST = 1e-3;
/** With more inexact operands than this, they are all moved at once. */
const MOST_SLOPES = 3;

const { Kind, Count, Out, A, StrideA, B, StrideB } = Field;
const { Square, SumAll, SumOfSquares, OfList } = Instruction;

interface Room {
  /** The operands' slots. */
  readonly places: Int32Array;
  readonly values: Float64Array;
  readonly partials: Float64Array;
}

/** Estimates how far rounding has moved the values of a run, by carrying an error forward with each slot. */
export class Rounding {
  private readonly errors: Errors;
  /** For one operation's operands, by their number. */
  private readonly rooms: Room[] = [];

  constructor(
    private readonly code: Code,
    private readonly calls: Calls | null,
  ) {
    this.errors = new (code.depth > SHALLOW ? SignedErrors : Variances)(code.slots.length);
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
      // Squares overflow long before values do, and a pole has no estimate.
      const estimate =
        SAFETY * ROUNDOFF * (size === 0 ? 0 : hasValue(size) ? Math.max(size, value) : 300 * value);
      estimates[at] = hasValue(estimate) ? estimate : 0;
    }
  }

  private carry(at: number): void {
    if (this.errors instanceof Variances && carryVariances(this.code, at, this.errors.squares)) return;
    const kind = this.code.instructions[at + Kind];
    if (isLinear(kind)) this.carryLinear(at);
    else if (isComparedChoice(kind)) this.carryComparedChoice(at);
    else if (kind === Square || kind === PRODUCT) this.carryProduct(at);
    else if (kind >= FIRST_APPLIED) this.carryColumn(at);
    else if (kind === OfList) this.carryCall(at);
    else this.carryFold(at);
  }

  private carryLinear(at: number): void {
    const { instructions: code, slots } = this.code;
    const { errors } = this;
    const terms = termsOf(code[at + Kind]);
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
    if (!isSum(kind)) {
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
    const isNear = Math.abs(this.code.slots[slot] - winner) <= NEAR_TIE * size;
    return isNear && (soFar < 0 || size > this.errors.size(soFar)) ? slot : soFar;
  }

  private carryProduct(at: number): void {
    const { instructions: code, slots } = this.code;
    const isSquare = code[at + Kind] === Square;
    for (let row = 0; row < code[at + Count]; row++) {
      const out = code[at + Out] + row;
      const a = code[at + A] + row * code[at + StrideA];
      const b = isSquare ? a : code[at + B] + row * code[at + StrideB];
      this.errors.start(out, slots[out]);
      this.errors.inherit(out, a, a === b ? 2 * slots[b] : slots[b]);
      if (a !== b) this.errors.inherit(out, b, slots[a]);
    }
  }

  private carryColumn(at: number): void {
    const { instructions: code, applied } = this.code;
    const { operator, arity } = applied[code[at + Kind] - FIRST_APPLIED];
    const room = this.roomFor(arity);
    const { slots } = this.code;
    const { values, partials } = room;
    const squares = this.errors instanceof Variances && arity === 1 ? this.errors.squares : null;
    const roundings = operator.roundings ?? 1;
    for (let row = 0; row < code[at + Count]; row++) {
      // The quick way for a curve, away from the edges of its domain.
      const out = code[at + Out] + row;
      if (squares && hasValue(slots[out])) {
        const a = code[at + A] + row * code[at + StrideA];
        values[0] = slots[a];
        operator.partials(values, slots[out], partials);
        squares[out] = (roundings * slots[out]) ** 2 + partials[0] ** 2 * squares[a];
        if (Math.abs(partials[0]) <= STEEP && squares[out] >= 0) continue;
      }
      for (let k = 0; k < arity; k++)
        room.places[k] = code[at + A + 2 * k] + row * code[at + StrideA + 2 * k];
      this.carryOperator(operator, out, room);
    }
  }

  /** Its own roundings, and its operands' errors times its partials. */
  private carryOperator(operator: Operator, out: number, { places, values, partials }: Room): void {
    const { errors } = this;
    const { slots } = this.code;
    const result = slots[out];
    errors.start(out, (operator.roundings ?? 1) * result || 0);
    if (!hasValue(result)) return;
    if (operator.kinks && places.length > 1) {
      let noisiest = -1;
      for (let k = 0; k < places.length; k++) noisiest = this.noisier(noisiest, places[k], result);
      if (noisiest >= 0) errors.inherit(out, noisiest, 1);
      return;
    }
    for (let k = 0; k < places.length; k++) values[k] = slots[places[k]];
    operator.partials(values, result, partials);
    for (let k = 0; k < places.length; k++) {
      if (isAtPole(values[k], ROUNDOFF * errors.size(places[k]), partials[k], result))
        return errors.start(out, Infinity);
      // A root is infinitely steep at the edge of its domain, so there take a chord as long as the operand's error.
      const reach = Math.abs(partials[k]) > STEEP && !operator.jumps ? ROUNDOFF * errors.size(places[k]) : 0;
      const slope = (reach > 0 && chordSlope(operator, values, k, reach, result)) || partials[k];
      if (slope !== 0 && hasValue(slope)) errors.inherit(out, places[k], slope);
    }
  }

  private roomFor(count: number): Room {
    return (this.rooms[count] ??= {
      places: new Int32Array(count),
      values: new Float64Array(count),
      partials: new Float64Array(count),
    });
  }

  private carryCall(at: number): void {
    const { instructions: code, lists, slots } = this.code;
    const { errors } = this;
    const out = code[at + Out];
    const operands: number[] = [];
    for (let k = 0; k < code[at + Count]; k++) operands.push(lists[code[at + A] + k]);
    const operator = this.calls!.operatorAt(at);
    if (operator) {
      const room = this.roomFor(operands.length);
      room.places.set(operands);
      return this.carryOperator(operator, out, room);
    }
    const column = this.calls!.filledColumnAt(at);
    if (column) {
      const values = operands.map((slot) => slots[slot] + 0);
      const sizes = operands.map((slot) => errors.size(slot));
      return errors.start(out, column.errorAt(values, sizes));
    }
    errors.start(out, CALL_ROUNDINGS * slots[out] || 0);
    const inexact = operands.filter(
      (slot) => errors.size(slot) > 0 && hasValue(errors.size(slot) + slots[slot]),
    );
    if (inexact.length > MOST_SLOPES) return errors.round(out, this.change(at, inexact));
    for (const slot of inexact) errors.inherit(out, slot, this.change(at, [slot]) / errors.size(slot));
  }

  /** The error in a call's result that these operands' errors make, as seen by moving them. */
  private change(at: number, operands: readonly number[]): number {
    const { instructions, slots } = this.code;
    const values = operands.map((slot) => slots[slot]);
    operands.forEach(
      (slot, position) =>
        (slots[slot] += REACH * ROUNDOFF * this.errors.size(slot) * (position % 2 ? -0.7 : 1)),
    );
    try {
      const change = numberOf(this.calls!.result(at)) - slots[instructions[at + Out]];
      return hasValue(change) ? change / (REACH * ROUNDOFF) : 0;
    } finally {
      operands.forEach((slot, position) => (slots[slot] = values[position]));
    }
  }
}

/**
 * Whether an operand that is lost in its own rounding blows the result up, as a divisor next to 0 does. The estimate
 * would be as vast as the result, and would excuse any value at all, so the result is taken as it stands.
 */
function isAtPole(operand: number, error: number, partial: number, result: number): boolean {
  const growsTowardsZero = Math.sign(partial) * Math.sign(operand) * Math.sign(result) < 0;
  return (
    growsTowardsZero &&
    error > LOST * Math.abs(operand) &&
    Math.abs(partial) * error > LOST * Math.abs(result)
  );
}

/** The slope of a chord along one operand, on a side where the operator has a value; NaN or 0 if none shows. */
function chordSlope(
  operator: Operator,
  operands: Float64Array,
  k: number,
  length: number,
  value: number,
): number {
  const x = operands[k];
  const slopeTo = (end: number) => ((operands[k] = end), (operator.value(operands) - value) / (end - x));
  const slope = slopeTo(x + length) || slopeTo(x - length);
  operands[k] = x;
  return slope;
}
