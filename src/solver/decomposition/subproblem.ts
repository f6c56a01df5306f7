import { dot, dotSize } from "../../numerics/vectors.js";
import type { Point } from "../problem.js";
import type { Convexity, Solution } from "../result.js";
import type { Work } from "./split-problem.js";

/** The objective's weight (1, or 0 while only the links matter), then the multipliers. */
export type Weights = readonly number[];

/** A point of a block, or a direction in it, with the objective and then each share there. */
export interface Choice {
  readonly point: Point;
  readonly values: readonly number[];
}

/** A block's answer to some weights. */
export interface Reply {
  /** It meets the block's own constraints. */
  readonly choice: Choice;
  /** No point of the block has a lower weighted value. */
  readonly bound: number;
  /** A direction in which the weighted value falls for ever, with the change in each value along it. */
  readonly ray?: Choice;
}

/** One block's subproblem: minimise its objective and shares, weighted. */
export interface Subproblem {
  /** How far its bounds can be trusted, on the evidence so far. */
  readonly convexity: Convexity;
  /**
   * Aims for a bound within `tolerance` of its choice. A slow block replies through work that can be
   * paused, and that ends in a Solution where the block has no choice at all.
   */
  reply(weights: Weights, tolerance: number): Reply | Work<Reply | Solution>;
  /** Tests whatever convexity its replies took on trust, round its minimum for these weights. */
  confirm?(weights: Weights, tolerance: number): Work<void>;
}

/** A quick way to a true bound that works for some convex blocks, and gives null for the rest. */
export interface Shortcut {
  /** `start` meets the block's linear constraints. */
  reply(weights: Weights, tolerance: number, start: Point): Reply | null;
}

/** A slope below this share of the slopes that cancel in it is rounding, and counts as flat. */
export const FLAT = 1e-12;

/** With no bound in the way, a search goes this many times an input's scale and no further. */
export const REACH = 1e18;

/** The rounding taken to be in a value, as a share of it, where nothing better is known. */
export const ROUNDING = 4 * Number.EPSILON;

/** How steeply a ray falls, from 0 (flat) to 1, whatever its length and units. */
export function steepness(weights: Weights, ray: Choice): number {
  return -dot(weights, ray.values) / dotSize(weights, ray.values) || 0;
}
