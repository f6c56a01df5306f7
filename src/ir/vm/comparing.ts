import { compareNumbers } from "../../formula/values/value-operators.js";
import { hasValue } from "../arithmetic.js";

/** Whether two numbers differ within their first 15 digits, as far as is quick to see. */
export function areApart(x: number, y: number): boolean {
  const gap = Math.abs(x - y);
  return gap > 1e-13 * Math.abs(x) && gap < Infinity;
}

/** x < y for a bound of 0, and x ≤ y for 1, as Excel compares. */
export const isWithin = (x: number, y: number, bound: number): number =>
  hasValue(x) && hasValue(y) ? +(compareNumbers(x, y) < bound) : NaN;
