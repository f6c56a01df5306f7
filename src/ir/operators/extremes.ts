import { type Interval, magnitudes, negated, pointAt, restrict, restrictToEither } from "../interval.js";
import { enclosure, finite, isNearTie, type Operator, orderOf } from "./operator.js";

const KINKED = { jumps: false, kinks: true, roundings: 0 };

export const ABS: Operator = {
  name: "ABS",
  ...KINKED,
  value: (x) => finite(Math.abs(x[0])),
  kernel(v, out, end, a, strideA) {
    for (; out < end; out++, a = (a + strideA) | 0) v[out] = Math.abs(v[a]);
  },
  partials(x, _value, out, drift) {
    const side = (drift && Math.abs(x[0]) <= drift.noise[0] && drift.rates[0]) || x[0];
    out[0] = side < 0 ? -1 : 1;
  },
  partialsKernel(v, to, count, _out, a, strideA) {
    for (const end = to + count; to < end; to++, a = (a + strideA) | 0) {
      const x = v[a];
      const size = Math.abs(x);
      if (isNearTie(size, size)) return true;
      v[to] = x / size;
    }
    return false;
  },
  gapToTie: (_x, value) => value,
  interval(r) {
    const { lo, hi } = magnitudes(r[0]);
    return enclosure(lo, hi, false, r);
  },
  slopes: (r) => [r[0].lo >= 0 ? pointAt(1) : r[0].hi <= 0 ? pointAt(-1) : { lo: -1, hi: 1 }],
  bend: (r) => (r[0].lo >= 0 || r[0].hi <= 0 ? "affine" : "convex"),
  narrow({ lo, hi }, r) {
    const sizes = { lo: Math.max(0, lo), hi };
    restrictToEither(r[0], sizes, negated(sizes));
  },
};

/** How far the operand that is passed on is from the nearest other. */
export function gapToRunnerUp(x: ArrayLike<number>, value: number): number {
  let gap = Infinity;
  let equals = 0;
  for (let at = 0; at < x.length; at++) {
    if (x[at] === value) equals++;
    else gap = Math.min(gap, Math.abs(x[at] - value));
  }
  return equals > 1 ? 0 : gap;
}

/** @param sign is 1 for the maximum and −1 for the minimum, which is the maximum seen in a mirror. */
function extreme(name: string, sign: number): Operator {
  const near = (range: Interval) => (sign > 0 ? range.lo : -range.hi);
  const far = (range: Interval) => (sign > 0 ? range.hi : -range.lo);

  /** The operand that is surest to win. Only those that reach beyond its near end can beat it. */
  function leader(r: readonly Interval[]): number {
    let best = 0;
    for (let at = 1; at < r.length; at++) {
      const lead = near(r[at]) - near(r[best]);
      if (lead > 0 || (lead === 0 && far(r[at]) > far(r[best]))) best = at;
    }
    return best;
  }

  const isAlone = (r: readonly Interval[], best: number) =>
    r.every((range, at) => at === best || far(range) <= near(r[best]));

  return {
    name,
    ...KINKED,
    value(x) {
      let best = -Infinity;
      for (let at = 0; at < x.length; at++) best = Math.max(best, finite(sign * x[at]));
      return finite(sign * best);
    },
    kernel(v, out, end, a, strideA, b, strideB) {
      const side = sign;
      if (strideB === 0 && v[b] === 0) {
        // MAX(x, 0) with no branch for the processor to guess wrongly.
        for (const half = side / 2; out < end; out++, a = (a + strideA) | 0) {
          const x = v[a];
          v[out] = 0.5 * x + half * Math.abs(x);
        }
        return;
      }
      for (; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0) {
        const x = v[a];
        const y = v[b];
        v[out] = (side * (x - y) > 0 ? x : y) + (x - x) + (y - y);
      }
    },
    partials(x, _value, out, drift) {
      let best = 0;
      for (let at = 0; at < x.length; at++) {
        out[at] = 0;
        if (sign * orderOf(x, at, best, drift) > 0) best = at;
      }
      out[best] = 1;
    },
    partialsKernel(v, to, count, _out, a, strideA, b, strideB) {
      const side = sign;
      for (const end = to + count; to < end; to++, a = (a + strideA) | 0, b = (b + strideB) | 0) {
        const x = v[a];
        const lead = side * (x - v[b]);
        const gap = Math.abs(lead);
        if (isNearTie(gap, Math.abs(x)) || gap === Infinity) return true;
        const wins = 0.5 + 0.5 * (lead / gap);
        v[to] = wins;
        v[(to + count) | 0] = 1 - wins;
      }
      return false;
    },
    gapToTie: gapToRunnerUp,
    interval(r) {
      let { lo, hi } = r[0];
      for (let at = 1; at < r.length; at++) {
        lo = sign > 0 ? Math.max(lo, r[at].lo) : Math.min(lo, r[at].lo);
        hi = sign > 0 ? Math.max(hi, r[at].hi) : Math.min(hi, r[at].hi);
      }
      return enclosure(lo, hi, false, r);
    },
    slopes(r) {
      const best = leader(r);
      const lo = isAlone(r, best) ? 1 : 0;
      return r.map((range, at) =>
        at === best ? { lo, hi: 1 } : { lo: 0, hi: +(far(range) > near(r[best])) },
      );
    },
    bend: (r) => (isAlone(r, leader(r)) ? "affine" : sign > 0 ? "convex" : "concave"),
    narrow(result, r) {
      let reaching = 0;
      let last = 0;
      for (let at = 0; at < r.length; at++) {
        restrict(r[at], sign > 0 ? NaN : result.lo, sign > 0 ? result.hi : NaN);
        if (far(r[at]) < near(result)) continue;
        reaching++;
        last = at;
      }
      if (reaching <= 1) restrict(r[last], result.lo, result.hi);
    },
  };
}

export const MAX = extreme("MAX", 1);
export const MIN = extreme("MIN", -1);
