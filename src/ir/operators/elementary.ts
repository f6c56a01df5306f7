import { above, below, over, pointAt, restrict } from "../interval.js";
import { curve } from "./curve.js";
import { enclosure, failure, finite, type Operator } from "./operator.js";

const NOT_NEGATIVE = { lo: 0, hi: Infinity };

export const SQRT = curve({
  name: "SQRT",
  at: Math.sqrt,
  slope: (_x, value) => 0.5 / value,
  bending: () => -1,
  isSteady: true,
  domain: NOT_NEGATIVE,
  range: NOT_NEGATIVE,
  inverse: (value) => value * value,
  error: Number.EPSILON,
  isExactAt: (x) => x < 2 ** 40 && Number.isInteger(x) && Number.isInteger(Math.sqrt(x)),
  kernel(v, out, end, a, strideA) {
    for (; out < end; out++, a = (a + strideA) | 0) v[out] = Math.sqrt(v[a]);
  },
});

export const EXP = curve({
  name: "EXP",
  at: Math.exp,
  slope: (_x, value) => value,
  bending: () => 1,
  isSteady: true,
  range: NOT_NEGATIVE,
  inverse: Math.log,
  isExactAt: (x) => x === 0,
  kernel(v, out, end, a, strideA) {
    for (; out < end; out++, a = (a + strideA) | 0) v[out] = Math.exp(v[a]) + (v[a] - v[a]);
  },
});

export const LN = curve({
  name: "LN",
  at: Math.log,
  slope: (x) => 1 / x,
  bending: () => -1,
  isSteady: true,
  domain: NOT_NEGATIVE,
  inverse: Math.exp,
  kernel(v, out, end, a, strideA) {
    for (; out < end; out++, a = (a + strideA) | 0) v[out] = Math.log(v[a]);
  },
});

export const EXPM1 = curve({
  name: "exp − 1",
  at: Math.expm1,
  slope: Math.exp,
  bending: () => 1,
  isSteady: true,
  range: { lo: -1, hi: Infinity },
  inverse: Math.log1p,
});

export const LOG1P = curve({
  name: "ln of 1 +",
  at: Math.log1p,
  slope: (x) => 1 / (1 + x),
  bending: () => -1,
  isSteady: true,
  domain: { lo: -1, hi: Infinity },
  inverse: Math.expm1,
});

/** Passes on a number from `least` up, and is an error below: how a function checks an argument. */
function guard(name: string, least: number): Operator {
  return {
    name,
    jumps: false,
    kinks: false,
    roundings: 0,
    value: (x) => (x[0] >= least ? finite(x[0]) : NaN),
    partials(_x, _value, out) {
      out[0] = 1;
    },
    interval: (r) =>
      r[0].hi < least ? failure() : enclosure(Math.max(0, r[0].lo), r[0].hi, r[0].lo < least, r),
    slopes: (r) => (r[0].lo < least ? null : [pointAt(1)]),
    bend: () => "affine",
    narrow: ({ lo, hi }, r) => restrict(r[0], Math.max(0, lo), hi),
  };
}

export const IF_POSITIVE = guard("if positive", Number.MIN_VALUE);
export const UNLESS_NEGATIVE = guard("unless negative", 0);

/** Concave, and rising in each of its operands, which must be positive. */
export const GEOMEAN: Operator = {
  name: "GEOMEAN",
  jumps: false,
  kinks: false,
  roundings: 4,
  value: (x) => (Array.prototype.every.call(x, (item) => item > 0) ? finite(geometricMean(x)) : NaN),
  partials(x, value, out) {
    for (let at = 0; at < x.length; at++) out[at] = value / x[at] / x.length;
  },
  interval(r) {
    if (r.some(({ hi }) => hi <= 0)) return failure();
    const mayFail = r.some(({ lo }) => lo <= 0);
    const [lo, hi] = [r.map(({ lo }) => Math.max(0, lo)), r.map(({ hi }) => hi)].map(geometricMean);
    // The rounding of the logarithms' sum becomes a share of the result.
    const logs = r.flatMap(({ lo, hi }) => [lo, hi]).map((end) => finite(Math.abs(Math.log(end))) || 0);
    const error = (r.length + 8) * Number.EPSILON * logs.reduce((a, b) => Math.max(a, b), 1);
    return enclosure(Math.max(0, below(lo, error)), above(hi, error), mayFail, r);
  },
  slopes(r) {
    const mean = GEOMEAN.interval(r);
    return mean.mayFail ? null : r.map((range) => over(over(mean, range), pointAt(r.length)));
  },
  bend: () => "concave",
  narrow: (_result, r) => r.forEach((range) => restrict(range, 0, NaN)),
};

function geometricMean(x: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < x.length; at++) sum += Math.log(x[at]);
  return Math.exp(sum / x.length);
}
