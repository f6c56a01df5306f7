import { contains, type Interval, restrict } from "../interval.js";
import type { Slots } from "../slots.js";
import type { Steps } from "../steps.js";
import { FIFTEEN_DIGITS } from "./switches.js";
import { enclosure, finite, flat, isNearTie, type Operator, type Staircase } from "./operator.js";

/** The operator of a staircase, given how to bound it. */
export function stepped(
  name: string,
  stairs: Staircase,
  rest: Pick<Operator, "value" | "kernel" | "partialsKernel" | "interval" | "narrow">,
): Operator {
  const isLevel = (r: readonly Interval[]) => {
    const { lo, hi, mayFail } = rest.interval([{ lo: r[0].lo, hi: r[0].hi }]);
    return lo === hi && !mayFail;
  };
  return {
    name,
    jumps: true,
    kinks: false,
    isFlat: true,
    roundings: 0,
    partials(_x, _value, out) {
      out[0] = 0;
    },
    gapToTie(x) {
      const place = stairs.placeOf(x[0]);
      return Math.min(x[0] - stairs.edgeOf(place), stairs.edgeOf(place + 1) - x[0]);
    },
    valueBeyond: (x, { rates, noise }) =>
      rest.value([x[0] + Math.sign(rates[0]) * (noise[0] + 2 * FIFTEEN_DIGITS * Math.abs(x[0]) + 1e-290)]),
    slopes: (r) => (isLevel(r) ? flat(1) : null),
    bend: (r) => (isLevel(r) ? "affine" : null),
    staircase: () => stairs,
    ...rest,
  };
}

type TableKernel = (steps: Steps, v: Slots, out: number, end: number, a: number, stride: number) => void;

/** Most tables are short, and an inner loop costs more than comparing with four keys does. */
const inShortTable: TableKernel = ({ fourKeys, values }, v, out, end, a, stride) => {
  const p = fourKeys[0],
    q = fourKeys[1],
    r = fourKeys[2],
    s = fourKeys[3];
  for (; out < end; out++, a = (a + stride) | 0) {
    const x = v[a];
    v[out] = values[+(p <= x) + +(q <= x) + +(r <= x) + +(s <= x)] + (x - x);
  }
};

const inLongTable: TableKernel = (steps, v, out, end, a, stride) => {
  for (; out < end; out++, a = (a + stride) | 0) v[out] = steps.values[steps.placeOf(v[a])] + (v[a] - v[a]);
};

type TieTest = (steps: Steps, v: Slots, count: number, a: number, stride: number) => boolean;

const isNearKeyOfShortTable: TieTest = ({ fourKeys }, v, count, a, stride) => {
  const p = fourKeys[0],
    q = fourKeys[1],
    r = fourKeys[2],
    s = fourKeys[3];
  for (; count > 0; count--, a = (a + stride) | 0) {
    const x = v[a];
    if (isNear(x, p) || isNear(x, q) || isNear(x, r) || isNear(x, s)) return true;
  }
  return false;
};

const isNearKeyOfLongTable: TieTest = (steps, v, count, a, stride) => {
  const { keys } = steps;
  for (; count > 0; count--, a = (a + stride) | 0) {
    const place = steps.placeOf(v[a]);
    if ((place > 0 && isNear(v[a], keys[place - 1])) || (place < keys.length && isNear(v[a], keys[place])))
      return true;
  }
  return false;
};

const isNear = (x: number, key: number): boolean => isNearTie(Math.abs(x - key), Math.abs(x));

/** A lookup in a table of tiers, which compares to the last bit. */
export function lookup(steps: Steps, name: string): Operator {
  const { keys, values } = steps;
  const stairs: Staircase = {
    placeOf: (x) => steps.placeOf(x),
    valueOf: (place) => values[place],
    edgeOf: (place) => (place <= 0 ? -Infinity : place > keys.length ? Infinity : keys[place - 1]),
  };
  return stepped(name, stairs, {
    value: (x) => finite(values[steps.placeOf(x[0])] + (x[0] - x[0])),
    kernel: (v, out, end, a, strideA) =>
      (keys.length > 4 ? inLongTable : inShortTable)(steps, v, out, end, a, strideA),
    partialsKernel: (v, _to, count, _out, a, strideA) =>
      (keys.length > 4 ? isNearKeyOfLongTable : isNearKeyOfShortTable)(steps, v, count, a, strideA),
    interval(r) {
      let lo = Infinity;
      let hi = -Infinity;
      let mayFail = false;
      for (let place = steps.placeOf(r[0].lo), last = steps.placeOf(r[0].hi); place <= last; place++) {
        const value = values[place];
        if (value < lo) lo = value;
        if (value > hi) hi = value;
        if (Number.isNaN(value)) mayFail = true;
      }
      return enclosure(lo, hi, mayFail, r);
    },
    narrow(result, r) {
      let first = steps.placeOf(r[0].lo);
      let last = steps.placeOf(r[0].hi);
      while (first <= last && !contains(result, values[first])) first++;
      while (first <= last && !contains(result, values[last])) last--;
      if (first > last) restrict(r[0], Infinity, -Infinity);
      else restrict(r[0], stairs.edgeOf(first), stairs.edgeOf(last + 1));
    },
  });
}
