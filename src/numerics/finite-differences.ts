// Derivatives of a black box. Formulas that we can read are differentiated exactly instead.
import type { Matrix } from "./matrices.js";
import { scaled, unit, withLast, type Vector } from "./vectors.js";

const cornersByDimension: Matrix[] = [];

/** m + 1 directions of length 1 that add up to nothing. */
export function simplexCorners(dimension: number): Matrix {
  if (dimension === 1) return [unit(1, 0, -1), unit(1, 0)];
  const across = Math.sqrt(1 - 1 / dimension ** 2);
  return (cornersByDimension[dimension] ??= [
    ...simplexCorners(dimension - 1).map((corner) => withLast(scaled(corner, across), -1 / dimension)),
    unit(dimension, dimension - 1),
  ]);
}

/** By how much the values at a stencil's probes exceed the first, at its centre, in all. It is not negative for a convex function. */
export function secondDifference(values: Vector): number {
  return values.reduce((sum, value) => sum + (value - values[0]), 0);
}

/** One value of a function along a line. */
export interface Probe {
  readonly place: number;
  readonly value: number;
}

/**
 * The central difference, and how far a convex function's slope at the centre can be from it: every subgradient
 * lies between the backward and the forward difference, on a kink or off it. `noise` is that of one value.
 */
export function bracketedSlope(
  behind: Probe,
  centre: Probe,
  ahead: Probe,
  noise = 0,
): { slope: number; error: number } {
  const least = (centre.value - behind.value - 2 * noise) / (centre.place - behind.place);
  const most = (ahead.value - centre.value + 2 * noise) / (ahead.place - centre.place);
  return { slope: (most + least) / 2, error: Math.abs(most - least) / 2 };
}
