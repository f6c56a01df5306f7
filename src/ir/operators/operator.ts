import type { Interval } from "../interval.js";
import type { Slots } from "../slots.js";

/** The values that a node takes over a box; empty if it is an error throughout. */
export interface Enclosure extends Interval {
  /** Whether it may be an error somewhere, an overflow included. */
  mayFail: boolean;
}

/** An operand's values. Where `mayFail` is left out, IFERROR assumes that it may, and the rest that it can't. */
export type Range = Interval & { mayFail?: boolean };

export type Bend = "convex" | "concave" | "affine";

/** A function that is constant between rising edges. */
export interface Staircase {
  /** Set if place 0 holds x = 0, and the edges and values on each side of it go up in equal steps. */
  readonly even?: true;
  /** A whole number that never falls as x rises, exactly as the sheet calculates. */
  placeOf(x: number): number;
  /** NaN for an error. */
  valueOf(place: number): number;
  /** Where the place starts, to 15 digits; −Infinity for the first, and Infinity past the last. */
  edgeOf(place: number): number;
}

/** How the operands move along the one direction that breaks all of a graph's ties. */
export interface Drift {
  readonly rates: ArrayLike<number>;
  /** How far rounding may have moved each. Two that are closer than that are tied. */
  readonly noise: ArrayLike<number>;
}

/**
 * Calculates a column: the slots from `out` up to `end` of `v`. Each operand starts at a slot and moves on by a
 * stride. An infinity may be left for an error, so only what could hide one tests for it.
 */
export type Kernel = (
  v: Slots,
  out: number,
  end: number,
  a: number,
  strideA: number,
  b: number,
  strideB: number,
  c: number,
  strideC: number,
) => void;

/**
 * Writes the partials of `count` rows from the slot `to` on: a column for each operand, or none if the operator is flat.
 * Their values start at `out`. It may stop short by giving true, which it must if some row is near a tie.
 */
export type PartialsKernel = (
  v: Slots,
  to: number,
  count: number,
  out: number,
  a: number,
  strideA: number,
  b: number,
  strideB: number,
  c: number,
  strideC: number,
) => boolean;

/**
 * Whether rounding could have closed a gap between numbers of this size. Those that differ within nine digits are
 * never taken as tied.
 */
export const isNearTie = (gap: number, size: number): boolean => gap <= 2e-9 * (1 + size);

/** All that is known of one operation on numbers. See docs/graph.md. */
export interface Operator {
  /** No two that differ have the same name. */
  readonly name: string;
  /** Whether it can be discontinuous. */
  readonly jumps: boolean;
  /** Whether its slope can be, where its value is not. */
  readonly kinks: boolean;
  /** Set if it only jumps: all its partials are 0. */
  readonly isFlat?: boolean;
  /** Set if it can have a value though an operand has none. */
  readonly skipsErrors?: boolean;
  /** Set if it is the so-manyth smallest of its operands, from 1. */
  readonly rank?: number;
  /** Set if its logarithm is concave; its complement is 1 less it. */
  readonly logConcave?: "alone" | "with its complement";
  /** The sheet's own result; NaN for an error. `operands` has exactly one item for each. */
  value(operands: ArrayLike<number>): number;
  /** A quicker way than `value` down a column, for up to three operands. `| 0` spares the engine its overflow checks. */
  readonly kernel?: Kernel;
  /** How many roundings its own result has. Default: 1. */
  readonly roundings?: number;
  /** Where it has a value. At a kink they are those of the side that the drift leads to, or else of any side. */
  partials(operands: ArrayLike<number>, value: number, out: Float64Array, drift?: Drift): void;
  /** A quicker way than `partials` and `gapToTie` down a column. */
  readonly partialsKernel?: PartialsKernel;
  /** For what has kinks or a `valueBeyond`: how far its operands are from a tie. */
  gapToTie?(operands: ArrayLike<number>, value: number): number;
  /** For what jumps: the value on the side that the drift leads to. */
  valueBeyond?(operands: ArrayLike<number>, drift: Drift): number;
  /** Encloses every value taken, rounded outward. Empty ranges and `mayFail` spread as errors do. */
  interval(ranges: readonly Range[]): Enclosure;
  /**
   * Encloses the partials over a box, at kinks too; null if it may jump or fail there, overflow apart. That of an
   * operand whose range is one point may be given as 0.
   */
  slopes?(ranges: readonly Range[]): Interval[] | null;
  /**
   * Its shape over the part of a box where it has a value, which must then be convex. An operand whose range is one
   * point counts as fixed.
   */
  bend?(ranges: readonly Range[]): Bend | null;
  /**
   * For a box in which one operand moves: whether the second derivative there only rises or only falls, and values
   * and partials are right to a few roundings.
   */
  bendsSteadily?(ranges: readonly Range[]): boolean;
  /** Shrinks the ranges, in place and perhaps to nothing, to where it has a value within `result`. */
  narrow?(result: Interval, ranges: Range[]): void;
  /** For what is piecewise constant in its first operand, when the others are fixed at these values. */
  staircase?(operands: ArrayLike<number>): Staircase;
}

/** A worksheet function's operator on its first argument, at these fixed values of the others, if it has one. */
export type Binder = (first?: number, second?: number) => Operator | undefined;

export const failure = (): Enclosure => ({ lo: Infinity, hi: -Infinity, mayFail: true });

/** The enclosure of a result that is an error wherever an operand is. */
export function enclosure(lo: number, hi: number, mayFail: boolean, ranges: readonly Range[]): Enclosure {
  for (let at = 0; at < ranges.length; at++) {
    if (ranges[at].lo > ranges[at].hi) return failure();
    if (ranges[at].mayFail) mayFail = true;
  }
  return lo > hi ? failure() : { lo, hi, mayFail };
}

/** The same for a result that overflows where it has no limit. */
export const unlessOverflow = (lo: number, hi: number, ranges: readonly Range[]): Enclosure =>
  enclosure(lo, hi, lo === -Infinity || hi === Infinity, ranges);

/** NaN for an infinity, and 0 for −0. */
export const finite = (value: number): number => value + (value - value);

export const opposite = (bend: Bend | null): Bend | null =>
  bend === "convex" ? "concave" : bend === "concave" ? "convex" : bend;

/** Negative, 0 or positive as operand i is below, at or above operand j, once the drift has broken any tie. */
export function orderOf(operands: ArrayLike<number>, i: number, j: number, drift?: Drift): number {
  const gap = operands[i] - operands[j];
  if (!drift || Math.abs(gap) > drift.noise[i] + drift.noise[j]) return gap;
  return drift.rates[i] - drift.rates[j] || gap;
}

/** The slopes of what doesn't move. */
export const flat = (count: number): Interval[] => Array.from({ length: count }, () => ({ lo: 0, hi: 0 }));

/** An operator's way down a column: its own, or else one that calls `value` for each row. */
export function kernelOf(operator: Operator, arity: number): Kernel {
  if (operator.kernel) return operator.kernel;
  const operands = new Float64Array(arity);
  return (v, out, end, a, strideA, b, strideB, c, strideC) => {
    for (; out < end; out++, a += strideA, b += strideB, c += strideC) {
      operands[0] = v[a];
      if (arity > 1) operands[1] = v[b];
      if (arity > 2) operands[2] = v[c];
      v[out] = operator.value(operands);
    }
  };
}
