import type { ErrorValue } from "../formula/values/scalar.js";

/** A function of one number that changes only at some rising keys, as a lookup in a table of tiers does. */
export class Steps {
  readonly keys: Float64Array;
  /** The first four. One that is missing is NaN, which nothing reaches. */
  readonly fourKeys = new Float64Array(4).fill(NaN);
  /** The results as numbers, with NaN for an error. */
  readonly values: Float64Array;

  /** @param results below the first key, and then from each key on. */
  constructor(
    keys: ArrayLike<number>,
    readonly results: readonly (number | ErrorValue)[],
  ) {
    this.keys = Float64Array.from(keys);
    this.fourKeys.set(this.keys.subarray(0, 4));
    this.values = Float64Array.from(results, (result) => (typeof result === "number" ? result : NaN));
  }

  /** How many keys are not above x, which is the place of its result. */
  placeOf(x: number): number {
    let low = 0;
    for (let high = this.keys.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.keys[middle] <= x) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
