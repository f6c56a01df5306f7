import { contains, type Interval, restrict } from "../interval.js";
import type { Steps } from "../steps.js";
import { FIFTEEN_DIGITS } from "./logic.js";
import { enclosure, finite, flat, type Operator, type Staircase } from "./operator.js";

/** The operator of a staircase, given how to bound it. */
export function stepped(
  name: string,
  stairs: Staircase,
  rest: Pick<Operator, "value" | "interval" | "narrow">,
): Operator {
  const isLevel = (r: readonly Interval[]) => {
    const { lo, hi, mayFail } = rest.interval([{ lo: r[0].lo, hi: r[0].hi }]);
    return lo === hi && !mayFail;
  };
  return {
    name,
    jumps: true,
    kinks: false,
    partials(_x, _value, out) {
      out[0] = 0;
    },
    valueBeyond: (x, { rates, noise }) =>
      rest.value([x[0] + Math.sign(rates[0]) * (noise[0] + 2 * FIFTEEN_DIGITS * Math.abs(x[0]) + 1e-290)]),
    slopes: (r) => (isLevel(r) ? flat(1) : null),
    bend: (r) => (isLevel(r) ? "affine" : null),
    staircase: () => stairs,
    ...rest,
  };
}

/** A lookup in a table of tiers, which compares to the last bit. */
export function lookup(steps: Steps): Operator {
  const { keys, values } = steps;
  const stairs: Staircase = {
    placeOf: (x) => steps.placeOf(x),
    valueOf: (place) => values[place],
    edgeOf: (place) => (place <= 0 ? -Infinity : place > keys.length ? Infinity : keys[place - 1]),
  };
  return stepped("lookup", stairs, {
    value: (x) => finite(values[steps.placeOf(x[0])] + (x[0] - x[0])),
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
