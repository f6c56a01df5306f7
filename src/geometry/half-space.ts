import { filled, unit, type Vector } from "../numerics/vectors.js";

/**
 * The points with normal · (x − through) ≤ offset. Measuring from a nearby point keeps a cut accurate
 * when the region is tiny and far from the origin.
 */
export interface HalfSpace {
  readonly normal: Vector;
  readonly through: Vector;
  readonly offset: number;
}

/** normal · x ≤ limit */
export function atMost(normal: Vector, limit: number): HalfSpace {
  return { normal, through: filled(normal.length), offset: limit };
}

/** The two half-spaces that hold one coordinate between limits. */
export function slab(length: number, axis: number, lower: number, upper: number): [HalfSpace, HalfSpace] {
  return [atMost(unit(length, axis, -1), -lower), atMost(unit(length, axis), upper)];
}

/** Positive outside the half-space. */
export function excess({ normal, through, offset }: HalfSpace, point: Vector): number {
  let sum = 0;
  for (let i = 0; i < normal.length; i++) sum += normal[i] * (point[i] - through[i]);
  return sum - offset;
}
