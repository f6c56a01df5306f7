import { above, below, down, type Interval, restrict, up } from "../interval.js";
import { type Bend, enclosure, failure, finite, type Kernel, type Operator } from "./operator.js";

/** A smooth function of one number. Each part must give its limit at an open or infinite end of the domain. */
export interface Curve {
  readonly name: string;
  at(x: number): number;
  slope(x: number, value: number): number;
  /** Anything with the sign of the second derivative. */
  bending(x: number): number;
  /** Closed. Default: all numbers. */
  readonly domain?: Interval;
  /** What it never leaves, whatever the rounding. */
  readonly range?: Interval;
  /** Where it turns or changes its bend, rising. */
  readonly breaks?: readonly number[];
  /** For a wave: it has a break at every multiple of this, and repeats after four. */
  readonly quarter?: number;
  /** Set if its second derivative only rises, or only falls. A wave's does so between breaks. */
  readonly isSteady?: true;
  /** For a curve that never turns. It need only be close, since what it gives is checked. */
  inverse?(value: number): number;
  /** The error in a value or slope, as a share of it. */
  readonly error?: number;
  /** For a rising curve: where its value has no error. A value of 0 never has. */
  isExactAt?(x: number): boolean;
  readonly kernel?: Kernel;
}

const ALL: Interval = { lo: -Infinity, hi: Infinity };
/** JavaScript doesn't promise the last bits of its functions. */
const LIBRARY_ERROR = 4 * Number.EPSILON;

/** The operator of a curve. Between breaks both it and its slope are monotone, so their extremes are at breaks or ends. */
export function curve(shape: Curve): Operator {
  const { name, at, slope, bending, inverse, quarter, isSteady, isExactAt } = shape;
  const { domain = ALL, range = ALL, breaks = [], error = LIBRARY_ERROR } = shape;
  const slopeAt = (x: number) => slope(x, at(x));

  const valueAt = (x: number) => (x >= domain.lo && x <= domain.hi ? finite(at(x) + (x - x)) : NaN);
  const kernel: Kernel = (v, out, end, a, strideA) => {
    for (; out < end; out++, a = (a + strideA) | 0) v[out] = valueAt(v[a]);
  };

  /** The first break above x; Infinity if there is none. */
  function breakAfter(x: number): number {
    if (quarter) {
      const next = (Math.floor(x / quarter) + 1) * quarter;
      return next > x ? next : next + quarter;
    }
    for (let k = 0; k < breaks.length; k++) if (breaks[k] > x) return breaks[k];
    return Infinity;
  }

  function hull(of: (x: number) => number, from: number, to: number): Interval {
    const end = quarter ? Math.min(to, from + 5 * quarter) : to;
    let lo = of(to);
    let hi = lo;
    for (let x = from; x < end; x = breakAfter(x)) {
      const y = of(x);
      if (y < lo) lo = y;
      if (y > hi) hi = y;
    }
    return lo <= hi ? { lo: below(lo, error), hi: above(hi, error) } : { ...ALL };
  }

  /** A point beyond which, on this side, every value is beyond the limit; NaN if none is found. */
  function cutOff(limit: number, side: number, rises: boolean): number {
    const guess = inverse!(limit);
    const outward = side > 0 === rises ? 1 : -1;
    for (let share = 8 * error; share < 1e-3; share *= 64) {
      const x = guess + side * share * (Math.abs(guess) || 1);
      const y = at(x);
      if (outward > 0 ? below(y, 2 * error) > limit : above(y, 2 * error) < limit) return x;
    }
    return NaN;
  }

  return {
    name,
    jumps: false,
    kinks: false,
    value: (x) => valueAt(x[0]),
    kernel: shape.kernel ?? kernel,
    roundings: shape.kernel ? 1 : 4,
    partials(x, value, out) {
      out[0] = x[0] >= domain.lo && x[0] <= domain.hi ? slope(x[0], value) : NaN;
    },
    partialsKernel(v, to, count, out, a, strideA) {
      for (const end = to + count; to < end; to++, out++, a = (a + strideA) | 0) {
        const value = v[out];
        v[to] = value - value === 0 ? slope(v[a], value) : NaN;
      }
      return false;
    },
    interval(r) {
      const from = Math.max(r[0].lo, domain.lo);
      const to = Math.min(r[0].hi, domain.hi);
      if (from > to) return failure();
      const values = hull(at, from, to);
      if (isExactAt?.(from)) values.lo = at(from);
      if (isExactAt?.(to)) values.hi = at(to);
      const { lo, hi } = values;
      const mayFail = from > r[0].lo || to < r[0].hi || lo === -Infinity || hi === Infinity;
      return enclosure(Math.max(lo, range.lo), Math.min(hi, range.hi), mayFail, r);
    },
    slopes(r) {
      const { lo, hi } = r[0];
      if (lo < domain.lo || hi > domain.hi) return null;
      const isOpen = (end: number) => Number.isFinite(end) && !Number.isFinite(at(end));
      if ((lo === domain.lo && isOpen(lo)) || (hi === domain.hi && isOpen(hi))) return null;
      const slopes = hull(slopeAt, lo + 0, hi + 0);
      // A slope that has underflowed is not 0.
      return [
        { lo: slopes.lo < 0 ? down(slopes.lo) : slopes.lo, hi: slopes.hi > 0 ? up(slopes.hi) : slopes.hi },
      ];
    },
    bend(r) {
      const to = Math.min(r[0].hi, domain.hi);
      let bend: Bend = "affine";
      for (let x = Math.max(r[0].lo, domain.lo); x < to; x = breakAfter(x)) {
        const here = bending(between(x, Math.min(to, breakAfter(x)))) > 0 ? "convex" : "concave";
        if (bend !== "affine" && bend !== here) return null;
        bend = here;
      }
      return bend;
    },
    bendsSteadily: (r) => isSteady ?? (!!quarter && breakAfter(r[0].lo) >= r[0].hi),
    narrow({ lo, hi }, r) {
      const x = r[0];
      restrict(x, domain.lo, domain.hi);
      if (lo > range.hi || hi < range.lo) return restrict(x, Infinity, -Infinity);
      if (!inverse || x.lo > x.hi) return;
      const rises = slopeAt(between(domain.lo, domain.hi)) > 0;
      const first = rises ? lo : hi;
      const last = rises ? hi : lo;
      if (first > range.lo && first < range.hi) restrict(x, cutOff(first, -1, rises), NaN);
      if (last > range.lo && last < range.hi) restrict(x, NaN, cutOff(last, 1, rises));
    },
  };
}

/** A point well inside a range that may be infinite. */
function between(lo: number, hi: number): number {
  if (lo === -Infinity) return hi === Infinity ? 0 : hi - 1 - Math.abs(hi) / 2;
  return hi === Infinity ? lo + 1 + Math.abs(lo) / 2 : lo / 2 + hi / 2;
}
