import { ROUNDOFF } from "../../numerics/vectors.js";
import { type Slots, slotsOf } from "../slots.js";

/** Rounding could have changed the order of two numbers that differ by less than this times an error. */
export const NEAR_TIE = 1000 * ROUNDOFF;

/** An error for each slot, counted in roundings: 1 is the most that rounding moves a number of size 1. */
export interface Errors {
  /** Gives a slot the error of rounding to this value, and no other. */
  start(slot: number, value: number): void;
  /** Adds the error of rounding to this value. */
  round(slot: number, value: number): void;
  /** Adds what an operand's error makes of a result with this slope. */
  inherit(slot: number, operand: number, slope: number): void;
  size(slot: number): number;
}

/** Errors that add up as if they were independent. */
export class Variances implements Errors {
  readonly squares: Slots;

  constructor(slotCount: number) {
    this.squares = slotsOf(slotCount);
  }

  start(slot: number, value: number): void {
    this.squares[slot] = value * value;
  }

  round(slot: number, value: number): void {
    this.squares[slot] += value * value;
  }

  inherit(slot: number, operand: number, slope: number): void {
    if (this.squares[operand] !== 0) this.squares[slot] += slope * slope * this.squares[operand];
  }

  size(slot: number): number {
    return Math.sqrt(this.squares[slot]);
  }
}

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/**
 * Three trials of signed errors, side by side. Down a long chain errors are far from independent: as variances,
 * those of s + α(y − s) would grow row by row, where in truth they cancel.
 */
export class SignedErrors implements Errors {
  private readonly errors: Slots;

  constructor(slotCount: number) {
    this.errors = slotsOf(3 * slotCount);
  }

  start(slot: number, value: number): void {
    this.errors[3 * slot] = this.errors[3 * slot + 1] = this.errors[3 * slot + 2] = 0;
    this.round(slot, value);
  }

  /** The signs follow from the value, as a true error does, so rows that repeat a rounding repeat its error. */
  round(slot: number, value: number): void {
    bits[0] = value;
    const mixed = Math.imul(words[0] ^ Math.imul(words[1], 0x9e3779b1), 0x85ebca6b);
    const hash = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
    const share = value * 2 ** -31;
    this.errors[3 * slot] += share * hash;
    this.errors[3 * slot + 1] += share * (hash << 8);
    this.errors[3 * slot + 2] += share * (hash << 16);
  }

  inherit(slot: number, operand: number, slope: number): void {
    const { errors } = this;
    if (errors[3 * operand] === 0) return;
    errors[3 * slot] += slope * errors[3 * operand];
    errors[3 * slot + 1] += slope * errors[3 * operand + 1];
    errors[3 * slot + 2] += slope * errors[3 * operand + 2];
  }

  size(slot: number): number {
    const { errors } = this;
    return Math.sqrt(errors[3 * slot] ** 2 + errors[3 * slot + 1] ** 2 + errors[3 * slot + 2] ** 2);
  }
}
