import { MATHEMATICS, MOST_QUOTIENT, remainder } from "../../formula/functions/mathematics.js";
import {
  above,
  below,
  contains,
  down,
  type Interval,
  isPoint,
  over,
  pointAt,
  restrict,
  up,
} from "../interval.js";
import { FIFTEEN_DIGITS } from "./switches.js";
import { type Binder, enclosure, failure, finite, type Operator, type Staircase } from "./operator.js";
import { stepped } from "./staircase.js";

/** Where each way of rounding starts to give a place, in units. */
type Way = (place: number) => number;
const DOWN: Way = (place) => place;
const UP: Way = (place) => place - 1;
const NEAREST: Way = (place) => place - 0.5;
const INWARD: Way = (place) => (place > 0 ? place : place - 1);
const OUTWARD: Way = (place) => (place > 0 ? place - 1 : place);

/** Beyond so many units, a rounding moves only the last bits. */
const MOST_PLACES = 2 ** 50;

/** The operator of `round`, which takes any number to a multiple of the unit. */
function toMultiples(name: string, round: (x: number) => number, unit: number, way: Way): Operator {
  const stairs: Staircase = {
    even: true,
    placeOf: (x) => Math.round(round(x) / unit) + 0,
    valueOf: (place) => round(place * unit) + 0,
    edgeOf: (place) => way(place) * unit + 0,
  };
  const end = (x: number, toSide: typeof below) =>
    Math.abs(x) < MOST_PLACES * unit ? round(x) + 0 : toSide(x, FIFTEEN_DIGITS);
  return stepped(name, stairs, {
    value: (x) => finite(round(x[0]) + (x[0] - x[0])),
    interval(r) {
      const { lo, hi } = r[0];
      return enclosure(end(lo, below), end(hi, above), Math.max(-lo, hi) > 1e300 * Math.min(1, unit), r);
    },
    narrow({ lo, hi }, r) {
      const first = Math.ceil(below(lo / unit, 4 * Number.EPSILON));
      const last = Math.floor(above(hi / unit, 4 * Number.EPSILON));
      if (first > last) return restrict(r[0], Infinity, -Infinity);
      const [from, to] = [stairs.edgeOf(first), stairs.edgeOf(last + 1)];
      restrict(r[0], down(below(from, FIFTEEN_DIGITS)), up(above(to, FIFTEEN_DIGITS)));
    },
  });
}

type Calculate = (x: number, first?: number, second?: number) => number;

/** A worksheet function that rounds, calculated by its own declaration. */
function rounding(
  name: keyof typeof MATHEMATICS,
  unitOf: (first?: number) => number,
  way: Way,
  wayInOtherMode = way,
): [string, Binder] {
  const calculate = MATHEMATICS[name].calculate as unknown as Calculate;
  const bind: Binder = (first, mode) => {
    const unit = unitOf(first);
    if (!(unit > 1e-15 && unit < 1e15)) return undefined;
    const round = (x: number) => calculate(x, first, mode);
    return toMultiples([name, first, mode].join(" ").trim(), round, unit, mode ? wayInOtherMode : way);
  };
  return [name, bind];
}

const decimals = (places = 0) => Number(`1e${-places}`);
const step = (size = NaN) => size;
const anyStep = (size = 1) => Math.abs(size);

export const ROUNDINGS: readonly [string, Binder][] = [
  rounding("INT", () => 1, DOWN),
  rounding("EVEN", () => 2, OUTWARD),
  rounding("ROUND", decimals, NEAREST),
  rounding("ROUNDUP", decimals, OUTWARD),
  rounding("ROUNDDOWN", decimals, INWARD),
  rounding("TRUNC", decimals, INWARD),
  rounding("CEILING", step, UP),
  rounding("FLOOR", step, DOWN),
  rounding("CEILING.MATH", anyStep, UP, OUTWARD),
  rounding("FLOOR.MATH", anyStep, DOWN, INWARD),
  rounding("CEILING.PRECISE", anyStep, UP),
  rounding("FLOOR.PRECISE", anyStep, DOWN),
];

// These take a number as it comes, with no allowance for its last bits.

/** How an argument that must be whole is cut. */
export const WHOLE_PART = toMultiples("whole part", Math.trunc, 1, INWARD);
export const NEAREST_WHOLE = toMultiples("nearest whole", Math.round, 1, NEAREST);

export const SIGN = stepped(
  "SIGN",
  {
    placeOf: (x) => Math.sign(x) + 0,
    valueOf: (place) => place,
    edgeOf: (place) => (place < 0 ? -Infinity : place > 1 ? Infinity : 0),
  },
  {
    value: (x) => Math.sign(finite(x[0])),
    interval: (r) => enclosure(Math.sign(r[0].lo), Math.sign(r[0].hi), false, r),
    narrow: ({ lo, hi }, r) => restrict(r[0], lo > -1 ? 0 : NaN, hi < 1 ? 0 : NaN),
  },
);

/** The exact floor of a / b, which the rounded quotient may miss by one. */
const wholeTimes = (a: number, b: number): number => Math.round(a / b - remainder(a, b) / b) + 0;

/** How many times a whole divisor goes into a number, so that MOD is the number less that multiple, to the bit. */
export function timesInto(divisor: number): Operator {
  const limit = MOST_QUOTIENT * divisor;
  const floor = (x: number) =>
    Math.abs(x / divisor) < MOST_QUOTIENT ? wholeTimes(x, divisor) : Math.floor(x / divisor);
  const stairs: Staircase = {
    even: true,
    placeOf: floor,
    valueOf: (place) => place,
    edgeOf: (place) => place * divisor,
  };
  return stepped(`times ${divisor} goes into`, stairs, {
    value: (x) => wholeTimes(x[0], divisor),
    interval: (r) => enclosure(floor(r[0].lo), floor(r[0].hi), Math.max(-r[0].lo, r[0].hi) >= down(limit), r),
    narrow: ({ lo, hi }, r) => restrict(r[0], Math.ceil(lo) * divisor, (Math.floor(hi) + 1) * divisor),
  });
}

/** The one whole number of times that the divisor goes in throughout a box; else NaN. */
function toothOf(r: readonly Interval[]): number {
  const [a, b] = r;
  const first = contains(b, 0) ? NaN : wholeTimes(a.lo, b.lo);
  return [wholeTimes(a.lo, b.hi), wholeTimes(a.hi, b.lo), wholeTimes(a.hi, b.hi)].every((n) => n === first)
    ? first
    : NaN;
}

/** For a divisor that moves, or is no whole number. */
export const MOD: Operator = {
  name: "MOD",
  jumps: true,
  kinks: false,
  value: (x) => remainder(x[0], x[1]),
  partials(x, _value, out) {
    out[0] = 1;
    out[1] = -wholeTimes(x[0], x[1]);
  },
  interval(r) {
    const [a, b] = r;
    if (isPoint(b) && b.lo === 0) return failure();
    if (Number.isNaN(toothOf(r))) {
      const { lo, hi } = over(a, b);
      return enclosure(
        Math.min(0, b.lo),
        Math.max(0, b.hi),
        contains(b, 0) || Math.max(-lo, hi) >= MOST_QUOTIENT,
        r,
      );
    }
    const corners = [a.lo, a.hi].flatMap((x) => [remainder(x, b.lo), remainder(x, b.hi)]);
    return enclosure(below(Math.min(...corners), 0), above(Math.max(...corners), 0), false, r);
  },
  slopes: (r) => (Number.isNaN(toothOf(r)) ? null : [pointAt(1), pointAt(0 - toothOf(r))]),
  bend: (r) => (Number.isNaN(toothOf(r)) ? null : "affine"),
};
