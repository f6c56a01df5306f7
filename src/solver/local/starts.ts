import { evenly } from "../../numerics/low-discrepancy.js";
import type { Point } from "../problem.js";
import type { Box } from "./box.js";

/** The k-th of a sequence of points that lie within this share of each input's size from a centre. */
export function scatteredPoint(box: Box, centre: Point, share: number, k: number): Point {
  return box.clip(
    centre.map((x, i) => {
      const move = share * box.size(centre, i) * (2 * evenly(k, i) - 1);
      return x + move < box.lower[i] || x + move > box.upper[i] ? x - move : x + move;
    }),
  );
}

/** Turns a share into a factor: half of them within so many decades of 1, and a few much farther. */
export function factorOf(share: number, decades: number): number {
  return (share / (1 - share)) ** (2.1 * decades);
}

/** The k-th of a sequence of points spread over the bounds, and over many scales where there are none. */
export function spreadPoint(box: Box, k: number): Point {
  return box.start.map((_, i) => spreadValue(box, i, k));
}

export function spreadValue(box: Box, i: number, k: number): number {
  const count = box.start.length;
  const [share, side, way] = [evenly(k, i), evenly(k, count + i), evenly(k, 2 * count + i)];
  const [lower, upper, start] = [box.lower[i], box.upper[i], box.start[i]];
  const anywhere = lower + share * (upper - lower);
  const isBoxed = box.width(i) < Infinity;
  const size = Math.abs(start) || (isBoxed ? Math.min(box.width(i), 1) : 1);
  // Bounds far wider than the present value are a guess, and say little of where the answer lies.
  if (isBoxed && way < (box.width(i) > 100 * size ? 0.35 : 0.85)) return anywhere;

  const bound = box.isOpen(i, -1) ? upper : lower;
  if (!isBoxed && way < 0.2 && bound !== 0 && Math.abs(bound) < 1e20)
    return bound + (bound === lower ? 0.3 : -0.3) * Math.abs(bound) * factorOf(share, 0.8);

  const sign = side < 0.8 === start >= 0 ? 1 : -1;
  // Values of 0 and 1 are what people type when they have no idea.
  const isHint = start !== 0 && start !== 1;
  const isNear = way > (isHint ? 0.6 : 0.9);
  // Inputs in the same unit, such as a peak's place and width, are out by much the same factor.
  const factor =
    k % 3 === 0 ? factorOf(evenly(k, 3 * count), 0.9) * factorOf(share, 0.35) : factorOf(share, 1.2);
  const value = isNear ? start + 2 * size * (2 * share - 1) : sign * size * factor;
  const reflected = value < lower ? 2 * lower - value : value > upper ? 2 * upper - value : value;
  return reflected >= lower && reflected <= upper ? reflected : anywhere;
}
