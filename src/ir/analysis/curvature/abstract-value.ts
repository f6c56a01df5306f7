import { pointAt } from "../../interval.js";
import type { Operator } from "../../operators/operator.js";
import { ROUNDING } from "../combination.js";

/** What is known of one function within the inputs' bounds. False and NaN mean "not known". */
export interface AbstractValue {
  /** Its values lie between these. */
  low: number;
  high: number;
  /** The points where it has a value form a convex set. Every claim about its shape includes this one. */
  convexDomain: boolean;
  /** It has a value at every point. */
  total: boolean;
  smooth: boolean;
  convex: boolean;
  concave: boolean;
  /**
   * It is ≥ 0, and its p-th root is convex for this p ≥ 1 and any smaller one: 2 for a sum of squares.
   * Infinity means that its logarithm is convex.
   */
  convexRoot: number;
  /**
   * It is ≥ 0, and its p-th root is concave for this p and any larger one: 2 for a product of two positive
   * inputs. Infinity means that its logarithm is concave.
   */
  concaveRoot: number;
}

/** A function of these operands, of which nothing is known yet but its range. */
export function derived(low: number, high: number, a: AbstractValue, b: AbstractValue = a): AbstractValue {
  const result = bare(low, high, false);
  result.convexDomain = a.convexDomain && b.convexDomain;
  result.total = a.total && b.total;
  result.smooth = a.smooth && b.smooth;
  return result;
}

/** The same, with the range that the operator's record gives. */
export function applied(operator: Operator, a: AbstractValue, b?: AbstractValue): AbstractValue {
  const ranges = [{ lo: a.low, hi: a.high }];
  if (b) ranges.push({ lo: b.low, hi: b.high });
  const isKnown = isFixed(a) && (!b || isFixed(b));
  const { lo, hi } = isKnown
    ? pointAt(operator.value(ranges.map(({ lo }) => lo)))
    : operator.interval(ranges);
  return derived(lo, hi, a, b);
}

function bare(low: number, high: number, isPlain: boolean): AbstractValue {
  return {
    low,
    high,
    convexDomain: isPlain,
    total: isPlain,
    smooth: isPlain,
    convex: isPlain,
    concave: isPlain,
    convexRoot: NaN,
    concaveRoot: NaN,
  };
}

export const unknown = (): AbstractValue => bare(-Infinity, Infinity, false);

export const linear = (low: number, high: number): AbstractValue => completed(bare(low, high, true));
export const constant = (value: number): AbstractValue => linear(value, value);
export const isFixed = (facts: AbstractValue): boolean => facts.low === facts.high;
export const isConvexOrConcave = (facts: AbstractValue): boolean => facts.convex || facts.concave;
export const isAffine = (facts: AbstractValue): boolean => facts.convex && facts.concave;

/** Draws the conclusions that follow from what a rule has set. Every rule ends here. */
export function completed(facts: AbstractValue): AbstractValue {
  if (!(facts.low <= facts.high && facts.low < Infinity && facts.high > -Infinity)) return unknown();
  if (!facts.convexDomain) return derived(facts.low, facts.high, facts);
  if (isFixed(facts)) {
    facts.convex = facts.concave = facts.smooth = true;
    facts.convexRoot = facts.low >= 0 ? Infinity : NaN;
    facts.concaveRoot = facts.low >= 0 ? 0 : NaN;
    return facts;
  }
  // Exponents such as 0.1 + 0.2 + 0.7, or 3 × 1/3, are meant to come to 1.
  if (facts.convexRoot >= 1 - ROUNDING) facts.convex = true;
  if (facts.concaveRoot <= 1 + ROUNDING) facts.concave = true;
  if ((facts.convexRoot > 0 || facts.concaveRoot >= 0) && facts.low < 0) facts.low = 0;
  if (!(facts.convexRoot >= 1)) facts.convexRoot = facts.convex && facts.low >= 0 ? 1 : NaN;
  if (!(facts.concaveRoot <= 1) && facts.concave && facts.low >= 0) facts.concaveRoot = 1;
  return facts;
}

/** The same function, but with no value wherever `needed` has none. */
export function needing(facts: AbstractValue, needed: AbstractValue): AbstractValue {
  if (needed.total) return facts;
  return completed({ ...facts, total: false, convexDomain: facts.convexDomain && needed.convexDomain });
}

/** All that two rules have found of one function. */
export function together(a: AbstractValue, b: AbstractValue): AbstractValue {
  return completed({
    low: Math.max(a.low, b.low),
    high: Math.min(a.high, b.high),
    convexDomain: a.convexDomain || b.convexDomain,
    total: a.total || b.total,
    smooth: a.smooth || b.smooth,
    convex: a.convex || b.convex,
    concave: a.concave || b.concave,
    convexRoot: a.convexRoot > b.convexRoot || Number.isNaN(b.convexRoot) ? a.convexRoot : b.convexRoot,
    concaveRoot: a.concaveRoot < b.concaveRoot || Number.isNaN(b.concaveRoot) ? a.concaveRoot : b.concaveRoot,
  });
}
