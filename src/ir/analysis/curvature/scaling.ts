import { DIVIDE, MULTIPLY } from "../../operators/algebraic.js";
import { applied, completed, constant, type AbstractValue } from "./abstract-value.js";

/** a × factor / divisor */
export function scaled(a: AbstractValue, factor: number, divisor = 1): AbstractValue {
  const keepsSign = factor > 0 === divisor > 0;
  const result = applied(DIVIDE, applied(MULTIPLY, a, constant(factor)), constant(divisor));
  result.convex = keepsSign ? a.convex : a.concave;
  result.concave = keepsSign ? a.concave : a.convex;
  if (keepsSign) {
    result.convexRoot = a.convexRoot;
    result.concaveRoot = a.concaveRoot;
  }
  return completed(result);
}
