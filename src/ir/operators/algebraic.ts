import {
  addDown,
  addUp,
  below,
  above,
  contains,
  down,
  type Interval,
  isEmpty,
  isPoint,
  leastProduct,
  negated,
  over,
  plus,
  pointAt,
  restrict,
  restrictToEither,
  times,
  up,
} from "../interval.js";
import { enclosure, finite, type Operator, unlessOverflow } from "./operator.js";

const SMOOTH = { jumps: false, kinks: false };
const affine = () => "affine" as const;

/** The exact results that round into a range. */
const unrounded = ({ lo, hi }: Interval): Interval => ({ lo: down(lo), hi: up(hi) });

/** Narrows a and b to where a + sign × b rounds into [lo, hi]. Only a sum of 0 rounds to 0. */
function narrowSum(lo: number, hi: number, a: Interval, b: Interval, sign: number): void {
  const least = below(lo, 0);
  const most = above(hi, 0);
  if (sign > 0) {
    restrict(a, addDown(least, -b.hi), addUp(most, -b.lo));
    restrict(b, addDown(least, -a.hi), addUp(most, -a.lo));
  } else {
    restrict(a, addDown(least, b.lo), addUp(most, b.hi));
    restrict(b, addDown(a.lo, -most), addUp(a.hi, -least));
  }
}

/** Narrows a factor to where its product with the other lies in a range. */
function narrowFactor(factor: Interval, other: Interval, product: Interval): void {
  if (isEmpty(other) || (contains(other, 0) && contains(product, 0))) return;
  if (other.lo < 0 && other.hi > 0)
    return restrictToEither(
      factor,
      over(product, { lo: other.lo, hi: 0 }),
      over(product, { lo: 0, hi: other.hi }),
    );
  const { lo, hi } = over(product, other);
  restrict(factor, lo, hi);
}

export const ADD: Operator = {
  name: "+",
  ...SMOOTH,
  value: (x) => finite(x[0] + x[1]),
  partials(_x, _value, out) {
    out[0] = out[1] = 1;
  },
  interval: (r) => unlessOverflow(addDown(r[0].lo, r[1].lo), addUp(r[0].hi, r[1].hi), r),
  slopes: () => [pointAt(1), pointAt(1)],
  bend: affine,
  narrow: ({ lo, hi }, r) => narrowSum(lo, hi, r[0], r[1], 1),
};

export const SUBTRACT: Operator = {
  name: "-",
  ...SMOOTH,
  value: (x) => finite(x[0] - x[1]),
  partials(_x, _value, out) {
    out[0] = 1;
    out[1] = -1;
  },
  interval: (r) => unlessOverflow(addDown(r[0].lo, -r[1].hi), addUp(r[0].hi, -r[1].lo), r),
  slopes: () => [pointAt(1), pointAt(-1)],
  bend: affine,
  narrow: ({ lo, hi }, r) => narrowSum(lo, hi, r[0], r[1], -1),
};

export const NEGATE: Operator = {
  name: "negation",
  ...SMOOTH,
  value: (x) => finite(-x[0]),
  partials(_x, _value, out) {
    out[0] = -1;
  },
  interval: (r) => enclosure(0 - r[0].hi, 0 - r[0].lo, false, r),
  slopes: () => [pointAt(-1)],
  bend: affine,
  narrow: ({ lo, hi }, r) => restrict(r[0], 0 - hi, 0 - lo),
};

/** Adds from left to right, as Excel does. */
export const SUM: Operator = {
  name: "SUM",
  ...SMOOTH,
  value(x) {
    let sum = 0;
    for (let at = 0; at < x.length; at++) sum += x[at];
    return finite(sum);
  },
  partials(x, _value, out) {
    out.fill(1, 0, x.length);
  },
  interval(r) {
    let lo = 0;
    let hi = 0;
    for (let at = 0; at < r.length; at++) {
      lo = addDown(lo, r[at].lo);
      hi = addUp(hi, r[at].hi);
    }
    return unlessOverflow(lo, hi, r);
  },
  slopes: (r) => r.map(() => pointAt(1)),
  bend: affine,
  narrow(result, r) {
    const before = [pointAt(0)];
    for (let at = 1; at < r.length; at++) before.push(plus(before[at - 1], r[at - 1]));
    for (let at = r.length - 1, sum = result; at >= 0; sum = before[at--]) {
      if (isEmpty(sum)) return restrict(r[at], Infinity, -Infinity);
      narrowSum(sum.lo, sum.hi, before[at], r[at], 1);
    }
  },
};

export const MULTIPLY: Operator = {
  name: "*",
  ...SMOOTH,
  value: (x) => finite(x[0] * x[1]),
  kernel(v, out, end, a, strideA, b, strideB) {
    for (; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0) v[out] = v[a] * v[b];
  },
  partials(x, _value, out) {
    out[0] = x[1];
    out[1] = x[0];
  },
  interval(r) {
    const a = r[0];
    const b = r[1];
    return unlessOverflow(
      leastProduct(a.lo, a.hi, b.lo, b.hi),
      0 - leastProduct(-a.hi, -a.lo, b.lo, b.hi),
      r,
    );
  },
  slopes: (r) => [
    { lo: r[1].lo, hi: r[1].hi },
    { lo: r[0].lo, hi: r[0].hi },
  ],
  bend: (r) => (isPoint(r[0]) || isPoint(r[1]) ? "affine" : null),
  narrow(result, r) {
    const product = unrounded(result);
    narrowFactor(r[0], r[1], product);
    narrowFactor(r[1], r[0], product);
  },
};

export const DIVIDE: Operator = {
  name: "/",
  ...SMOOTH,
  value: (x) => finite(x[0] / x[1] + (x[1] - x[1])),
  kernel(v, out, end, a, strideA, b, strideB) {
    for (; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0)
      v[out] = v[a] / v[b] + (v[b] - v[b]);
  },
  partials(x, value, out) {
    out[0] = 1 / x[1];
    out[1] = -value / x[1];
  },
  partialsKernel(v, to, count, out, _a, _strideA, b, strideB) {
    for (const end = to + count; to < end; to++, out++, b = (b + strideB) | 0) {
      const divisor = v[b];
      v[to] = 1 / divisor;
      v[(to + count) | 0] = -v[out] / divisor;
    }
    return false;
  },
  interval(r) {
    const { lo, hi } = over(r[0], r[1]);
    return enclosure(lo, hi, contains(r[1], 0) || lo === -Infinity || hi === Infinity, r);
  },
  slopes: (r) => (contains(r[1], 0) ? null : [over(pointAt(1), r[1]), negated(over(over(r[0], r[1]), r[1]))]),
  bend(r) {
    const a = r[0];
    const b = r[1];
    if (isPoint(b)) return "affine";
    if (!isPoint(a) || (b.lo < 0 && b.hi > 0)) return null;
    return a.lo === 0 ? "affine" : a.lo > 0 === b.lo >= 0 ? "convex" : "concave";
  },
  bendsSteadily: (r) => !contains(r[1], 0),
  narrow(result, r) {
    const quotient = unrounded(result);
    const { lo, hi } = times(quotient, r[1]);
    restrict(r[0], lo, hi);
    if (!isEmpty(r[0])) narrowFactor(r[1], quotient, r[0]);
  },
};
