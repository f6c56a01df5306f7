import { EXP, LN } from "../../operators/elementary.js";
import { ABS } from "../../operators/extremes.js";
import { parityOf, POWER } from "../../operators/power.js";
import { applied, completed, constant, type AbstractValue, isAffine, unknown } from "./abstract-value.js";
import { scaled } from "./scaling.js";

export function absolute(a: AbstractValue): AbstractValue {
  if (a.low >= 0) return a;
  if (a.high <= 0) return scaled(a, -1);
  const result = applied(ABS, a);
  result.smooth = false;
  result.convex = isAffine(a);
  return completed(result);
}

export function exponential(a: AbstractValue): AbstractValue {
  const result = applied(EXP, a);
  if (result.high === Infinity) {
    // It overflows where a is above about 710.
    result.total = false;
    result.convexDomain = a.convex;
  }
  if (a.convex) result.convexRoot = Infinity;
  if (a.concave) result.concaveRoot = Infinity;
  return completed(result);
}

export function logarithm(operand: AbstractValue): AbstractValue {
  const a = wherePositive(operand);
  const result = applied(LN, a);
  result.convex = a.convexRoot === Infinity;
  result.concave = a.concaveRoot >= 0;
  return completed(result);
}

export function power(base: AbstractValue, exponent: number): AbstractValue {
  if (exponent === 1) return base;
  if (base.low >= 0 || Number.isNaN(parityOf(exponent))) return powerOfPositive(base, exponent);
  if (parityOf(exponent) > 0) {
    const size = absolute(base);
    size.smooth = base.smooth;
    return powerOfPositive(size, exponent);
  }
  if (base.high <= 0) return scaled(powerOfPositive(scaled(base, -1), exponent), -1);
  if (exponent < 0) return unknown();
  const result = applied(POWER, base, constant(exponent));
  result.total &&= result.high - result.low < Infinity;
  return result;
}

function powerOfPositive(base: AbstractValue, exponent: number): AbstractValue {
  const a = exponent > 0 ? whereNotNegative(base) : wherePositive(base);
  const result = applied(POWER, a, constant(exponent));
  // A high power overflows within reach of the search; a square does not.
  if (Math.abs(exponent) > 2 && result.high === Infinity) result.total = false;
  if (exponent > 0) {
    result.convexRoot = a.convexRoot * exponent;
    result.concaveRoot = a.concaveRoot * exponent;
    // A distance has a kink where it is zero.
    if (exponent < 1 && a.low === 0 && !a.concave) result.smooth = false;
  } else {
    if (a.concaveRoot >= 0) result.convexRoot = Infinity;
    if (a.convexRoot === Infinity) result.concaveRoot = Infinity;
  }
  return completed(result);
}

/** The function with its negative part taken away. Unless it is concave, that may leave a hole. */
function whereNotNegative(a: AbstractValue): AbstractValue {
  return a.low >= 0 ? a : completed({ ...a, low: 0, total: false, convexDomain: a.concave });
}

function wherePositive(operand: AbstractValue): AbstractValue {
  const a = whereNotNegative(operand);
  if (a.low > 0) return a;
  const convexDomain = a.high > 0 && (a.concaveRoot >= 0 || a.convexRoot === Infinity);
  return completed({ ...a, total: false, convexDomain });
}
