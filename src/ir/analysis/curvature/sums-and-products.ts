import { ADD, MULTIPLY } from "../../operators/algebraic.js";
import { MAX, MIN } from "../../operators/extremes.js";
import { power } from "./powers-and-logs.js";
import { applied, completed, type AbstractValue, isFixed, needing } from "./abstract-value.js";
import { scaled } from "./scaling.js";

export function sum(a: AbstractValue, b: AbstractValue): AbstractValue {
  if (isFixed(b) && b.low === 0) return needing(a, b);
  if (isFixed(a) && a.low === 0) return needing(b, a);
  const result = applied(ADD, a, b);
  result.convex = a.convex && b.convex;
  result.concave = a.concave && b.concave;
  // The p-norm of convex functions is convex for p ≥ 1, and that of concave ones is concave for p ≤ 1.
  result.convexRoot = Math.min(a.convexRoot, b.convexRoot);
  if (a.concaveRoot <= 1 && b.concaveRoot <= 1) result.concaveRoot = Math.max(a.concaveRoot, b.concaveRoot);
  return completed(result);
}

export const difference = (a: AbstractValue, b: AbstractValue): AbstractValue => sum(a, scaled(b, -1));

export function product(a: AbstractValue, b: AbstractValue): AbstractValue {
  if (isFixed(a)) return needing(scaled(b, a.low), a);
  if (isFixed(b)) return needing(scaled(a, b.low), b);
  const result = applied(MULTIPLY, a, b);
  if (a.convexRoot === Infinity && b.convexRoot === Infinity) result.convexRoot = Infinity;
  // A weighted geometric mean of concave functions is concave.
  result.concaveRoot = a.concaveRoot + b.concaveRoot;
  return completed(result);
}

export function quotient(a: AbstractValue, b: AbstractValue): AbstractValue {
  if (isFixed(b) && b.low !== 0) return needing(scaled(a, 1, b.low), b);
  const result = product(a, power(b, -1));
  // u^p / v^(p − 1) is convex, rises with u and falls with v: a square over a linear function, for one.
  const root = a.convexRoot - b.concaveRoot;
  if (!(root > 0) || result.convexRoot >= root) return result;
  return completed({ ...result, convexRoot: root });
}

export function maximum(a: AbstractValue, b: AbstractValue): AbstractValue {
  if (b.high <= a.low) return needing(a, b);
  if (a.high <= b.low) return needing(b, a);
  const result = applied(MAX, a, b);
  result.smooth = false;
  result.convex = a.convex && b.convex;
  result.convexRoot = Math.min(a.convexRoot, b.convexRoot);
  return completed(result);
}

export function minimum(a: AbstractValue, b: AbstractValue): AbstractValue {
  if (a.high <= b.low) return needing(a, b);
  if (b.high <= a.low) return needing(b, a);
  const result = applied(MIN, a, b);
  result.smooth = false;
  result.concave = a.concave && b.concave;
  result.concaveRoot = Math.max(a.concaveRoot, b.concaveRoot);
  return completed(result);
}
