// Snapping to round numbers: 40 and 0, not 39.9999999997 and 2E-13. A method takes a rounder point only once it has
// found it feasible and no worse.
import { slab } from "../geometry/half-space.js";
import type { Region } from "../geometry/region.js";
import type { Point } from "./problem.js";

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 13];

export const toDigits = (x: number, digits: number): number => Number(x.toPrecision(digits)) + 0;

/** A short number in place of one that is within this share of it, as arithmetic leaves 39.99999999999994 for 40. */
export function shortened(x: number, digits: number, share: number): number {
  if (Number.isInteger(x)) return x;
  const short = toDigits(x, digits);
  return Math.abs(x - short) <= share * Math.abs(x) ? short : x;
}

/**
 * The points that differ from this one in the digits of some inputs, roundest first. Those come first in which an
 * input that is smaller than its `dust` is 0.
 */
export function* roundingsOf(
  point: Point,
  inputs: readonly number[],
  dust: (input: number) => number,
  fewestDigits = 1,
): Generator<Point> {
  const hasDust = inputs.some((i) => point[i] !== 0 && Math.abs(point[i]) < dust(i));
  let last = point;
  for (const dropsDust of hasDust ? [true, false] : [false]) {
    for (const digits of DIGITS.filter((count) => count >= fewestDigits)) {
      const rounded = [...point];
      for (const i of inputs)
        rounded[i] = dropsDust && Math.abs(point[i]) < dust(i) ? 0 : toDigits(point[i], digits);
      if (inputs.every((i) => rounded[i] === point[i])) return;
      if (inputs.some((i) => rounded[i] !== last[i])) yield (last = rounded);
    }
  }
}

/** The number with the fewest digits from low to high; of several, the one nearest `near`. */
export function roundestBetween(low: number, high: number, near = (low + high) / 2): number {
  if (low <= 0 && high >= 0) return 0;
  const size = Math.max(Math.abs(low), Math.abs(high));
  for (let digits = 1, place = 10 ** Math.floor(Math.log10(size)); digits <= 15; digits++, place /= 10) {
    // Writing digits out is slow, so first see whether a multiple of this place could lie between.
    if (Math.floor(high / place + 0.01) < Math.ceil(low / place - 0.01)) continue;
    for (const x of [near, (low + high) / 2]) {
      const rounded = toDigits(Math.round(x / place) * place, 15);
      if (rounded >= low && rounded <= high) return rounded;
    }
  }
  return near;
}

/** The least and greatest of one input over a region. */
export function extentOf(region: Region, input: number): [number, number] {
  return region.range(slab(region.frame.space.size, input, 0, 0)[1]);
}

/** A point whose free inputs are each the roundest that the region's extent allows. */
export function roundestWithin(region: Region): Point {
  const { space } = region.frame;
  return space.lift(space.free.map((input) => roundestBetween(...extentOf(region, input))));
}
