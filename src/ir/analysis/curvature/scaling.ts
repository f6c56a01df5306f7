import { completed, derived, type Facts } from "./abstract-value.js";

/** For the ends of ranges, where zero times an end at infinity is zero. */
export const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/** a × factor / divisor */
export function scaled(a: Facts, factor: number, divisor = 1): Facts {
  const first = times(a.low, factor) / divisor;
  const second = times(a.high, factor) / divisor;
  const keepsSign = factor > 0 === divisor > 0;
  const result = keepsSign ? derived(first, second, a) : derived(second, first, a);
  result.convex = keepsSign ? a.convex : a.concave;
  result.concave = keepsSign ? a.concave : a.convex;
  if (keepsSign) {
    result.convexRoot = a.convexRoot;
    result.concaveRoot = a.concaveRoot;
  }
  return completed(result);
}
