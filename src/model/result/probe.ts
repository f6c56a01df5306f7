import type { Point } from "../../solver/problem.js";
import type { Comparison } from "../constraints/rule.js";

/** A constraint that depends on the inputs, as it was read. Addresses include their sheet. */
export interface Limit {
  /** Its label and address among an answer's prices. */
  readonly label: string;
  readonly address: string;
  /** The words for the side that moves, where the other side is fixed. */
  readonly subject: string | null;
  /** Between the side that moves and the other, so that "10 ≤ Price" is held as "Price ≥ 10". */
  readonly relation: Comparison;
  readonly reversed: boolean;
  /** Whether it is a test that only holds or fails, such as an OR. */
  readonly isTest: boolean;
  /** The input that it bounds, if it does no more than that. */
  readonly input: number | null;
  /** The cell that holds a fixed side, if one does. */
  readonly limitCell: string | null;
}

/** The model at one point. NaN where there is no value. */
export interface Reading {
  readonly objective: number;
  /** For each limit, the value of the side that moves, and of the side that it is held to. */
  readonly used: readonly number[];
  readonly allowed: readonly number[];
}

/** A compiled model, to be recalculated at points that the solver didn't choose. */
export interface Probe {
  /** What the input cells hold now. */
  readonly start: Point;
  readonly whole: readonly boolean[];
  readonly target: number | null;
  readonly limits: readonly Limit[];
  at(point: Point): Reading;
}

/** By how much a limit is passed. An equality's is signed. */
export function excessOf(limits: readonly Pick<Limit, "relation">[], reading: Reading, at: number): number {
  return (limits[at].relation === ">=" ? -1 : 1) * (reading.used[at] - reading.allowed[at]);
}

export const sizeOf = ({ used, allowed }: Reading, at: number): number =>
  Math.abs(used[at]) + Math.abs(allowed[at]);

/** The limits that don't hold, by more than an answer's own rounding. */
export function brokenLimits(limits: readonly Pick<Limit, "relation">[], reading: Reading): number[] {
  return [...limits.keys()].filter((at) => {
    const excess = excessOf(limits, reading, at);
    return !((limits[at].relation === "=" ? Math.abs(excess) : excess) <= 1e-8 * (1 + sizeOf(reading, at)));
  });
}
