import { type Interval, isPoint, restrict } from "../interval.js";
import { gapToRunnerUp } from "./extremes.js";
import { enclosure, finite, flat, type Operator, orderOf } from "./operator.js";

let scratch = new Float64Array(64);

function roomFor(count: number): Float64Array {
  return scratch.length >= count ? scratch : (scratch = new Float64Array(count));
}

/** The number that sorting the first `count` would put at this place, by Hoare's selection. It reorders them. */
function select(numbers: Float64Array, count: number, place: number): number {
  for (let left = 0, right = count - 1; left < right;) {
    const pivot = numbers[place];
    let i = left;
    let j = right;
    while (i <= j) {
      while (numbers[i] < pivot) i++;
      while (numbers[j] > pivot) j--;
      if (i > j) break;
      const held = numbers[i];
      numbers[i++] = numbers[j];
      numbers[j--] = held;
    }
    if (j < place) left = i;
    if (place < i) right = j;
  }
  return numbers[place];
}

/** The rank-th smallest of its operands, from 1. It rises with each, so its ends come from theirs. */
export function orderStatistic(rank: number): Operator {
  function endsOf(r: readonly Interval[]): Interval {
    const ends = roomFor(r.length);
    for (let at = 0; at < r.length; at++) ends[at] = r[at].lo;
    const lo = select(ends, r.length, rank - 1);
    for (let at = 0; at < r.length; at++) ends[at] = r[at].hi;
    return { lo, hi: select(ends, r.length, rank - 1) };
  }

  /** Which operands can be it, and how many are surely below those. */
  function contenders(r: readonly Interval[]): { may: boolean[]; count: number; under: number } {
    const { lo, hi } = endsOf(r);
    const may = r.map((range) => range.hi >= lo && range.lo <= hi);
    return { may, count: may.filter(Boolean).length, under: r.filter((range) => range.hi < lo).length };
  }

  return {
    name: `smallest ${rank}`,
    rank,
    jumps: false,
    kinks: true,
    roundings: 0,
    value(x) {
      const numbers = roomFor(x.length);
      let check = 0;
      for (let at = 0; at < x.length; at++) check += (numbers[at] = x[at]) - x[at];
      return check === 0 ? select(numbers, x.length, rank - 1) + 0 : NaN;
    },
    partials(x, value, out, drift) {
      const own = Array.prototype.indexOf.call(x, value);
      const tied: number[] = [];
      let under = 0;
      for (let at = 0; at < x.length; at++) {
        out[at] = 0;
        if (Math.abs(x[at] - value) <= (drift ? drift.noise[at] + drift.noise[own] : 0)) tied.push(at);
        else if (x[at] < value) under++;
      }
      out[tied.sort((i, j) => orderOf(x, i, j, drift))[rank - 1 - under]] = 1;
    },
    gapToTie: gapToRunnerUp,
    interval(r) {
      const { lo, hi } = endsOf(r);
      return enclosure(lo, hi, false, r);
    },
    slopes(r) {
      const { may, count } = contenders(r);
      return may.map((can) => ({ lo: +(can && count === 1), hi: +can }));
    },
    bend(r) {
      const { count, under } = contenders(r);
      return count === 1
        ? "affine"
        : rank === under + 1
          ? "concave"
          : rank === under + count
            ? "convex"
            : null;
    },
    narrow({ lo, hi }, r) {
      // So many must be at most hi, and so many at least lo. If only that many can be, each of them is.
      const low = r.filter((range) => range.lo <= hi);
      const high = r.filter((range) => range.hi >= lo);
      if (low.length < rank || high.length <= r.length - rank) return restrict(r[0], Infinity, -Infinity);
      if (low.length === rank) for (const range of low) restrict(range, NaN, hi);
      if (high.length === r.length - rank + 1) for (const range of high) restrict(range, lo, NaN);
    },
  };
}

/** How many of the later operands are above the first (sign 1) or below it (−1), to the last bit. */
export function countBeyond(sign: number): Operator {
  const interval: Operator["interval"] = (r) => {
    let surely = 0;
    let perhaps = 0;
    for (let at = 1; at < r.length; at++) {
      const lesser = sign > 0 ? r[0] : r[at];
      const greater = sign > 0 ? r[at] : r[0];
      surely += +(lesser.hi < greater.lo);
      perhaps += +(lesser.lo < greater.hi);
    }
    return enclosure(surely, perhaps, false, r);
  };
  return {
    name: sign > 0 ? "count above" : "count below",
    jumps: true,
    kinks: false,
    isFlat: true,
    roundings: 0,
    value(x) {
      const own = sign * finite(x[0]);
      let count = own - own;
      for (let at = 1; at < x.length; at++) count += +(sign * x[at] > own) + (x[at] - x[at]);
      return count;
    },
    partials(x, _value, out) {
      out.fill(0, 0, x.length);
    },
    interval,
    slopes: (r) => (isPoint(interval(r)) ? flat(r.length) : null),
    bend: (r) => (isPoint(interval(r)) ? "affine" : null),
  };
}
