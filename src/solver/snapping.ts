import { slab } from "../geometry/half-space.js";
import type { Region } from "../geometry/region.js";
import type { Point } from "./problem.js";

/** The number with the fewest digits from low to high; of several, the one nearest `near`. */
export function roundestBetween(low: number, high: number, near = (low + high) / 2): number {
  if (low <= 0 && high >= 0) return 0;
  const size = Math.max(Math.abs(low), Math.abs(high));
  for (let digits = 1, place = 10 ** Math.floor(Math.log10(size)); digits <= 15; digits++, place /= 10) {
    // Writing digits out is slow, so first see whether a multiple of this place could lie between.
    if (Math.floor(high / place + 0.01) < Math.ceil(low / place - 0.01)) continue;
    for (const x of [near, (low + high) / 2]) {
      const rounded = Number((Math.round(x / place) * place).toPrecision(15));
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
