import { compareNumbers } from "../../formula/values/value-operators.js";
import {
  above,
  below,
  contains,
  include,
  type Interval,
  isEmpty,
  isPoint,
  pointAt,
  restrict,
} from "../interval.js";
import {
  type Enclosure,
  enclosure,
  failure,
  finite,
  flat,
  isNearTie,
  type Operator,
  orderOf,
  type Range,
} from "./operator.js";

/** Numbers that agree to 15 digits differ by less than this share. */
export const FIFTEEN_DIGITS = 1.0001e-14;

/** A number that is further than this from x differs within 15 digits. NaN if the difference is an error. */
export const marginOfTie = (x: number, difference: number): number =>
  1e-13 * Math.abs(x) + (difference - difference);

/** −1, 0 or 1 as Excel compares; NaN if either is an error. */
export const orderOfValues = (x: number, y: number): number =>
  Number.isFinite(x) && Number.isFinite(y) ? compareNumbers(x, y) : NaN;

/** Excel's order, which never falls as a rises or as b falls. */
const orderOfEnds = (a: number, b: number): number =>
  Number.isFinite(a - b) ? compareNumbers(a, b) : a < b ? -1 : +(a > b);

/** Narrows two ranges to where the first may be below the second; or else may be equal to it, in 15 digits. */
function keepInOrder(first: Interval, second: Interval, mayTie: boolean): void {
  restrict(first, NaN, mayTie ? above(second.hi, FIFTEEN_DIGITS) : second.hi);
  restrict(second, mayTie ? below(first.lo, FIFTEEN_DIGITS) : first.lo, NaN);
}

/** @param from and `to` are the least and greatest order, of −1, 0 and 1, at which it holds. */
function comparison(name: string, from: number, to: number): Operator {
  const holds = (order: number) => +(order >= from && order <= to) + (order - order);

  function interval(r: readonly Range[]): Enclosure {
    const least = orderOfEnds(r[0].lo, r[1].hi);
    const most = orderOfEnds(r[0].hi, r[1].lo);
    return enclosure(+(least >= from && most <= to), +!(least > to || most < from), false, r);
  }

  return {
    name,
    jumps: true,
    kinks: false,
    isFlat: true,
    roundings: 0,
    value: (x) => holds(orderOfValues(x[0], x[1])),
    kernel(v, out, end, a, strideA, b, strideB) {
      const ifBelow = holds(-1);
      for (; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0) {
        const x = v[a];
        const y = v[b];
        v[out] = Math.abs(x - y) > marginOfTie(x, x - y) ? ifBelow & +(x < y) : holds(orderOfValues(x, y));
      }
    },
    partials(_x, _value, out) {
      out[0] = out[1] = 0;
    },
    partialsKernel(v, _to, count, _out, a, strideA, b, strideB) {
      for (; count > 0; count--, a = (a + strideA) | 0, b = (b + strideB) | 0)
        if (isNearTie(Math.abs(v[a] - v[b]), Math.abs(v[a]))) return true;
      return false;
    },
    gapToTie: (x) => Math.abs(x[0] - x[1]),
    valueBeyond(x, drift) {
      const order = compareNumbers(x[0], x[1]);
      const parting = drift.rates[0] - drift.rates[1];
      return holds(parting ? Math.sign(order === 0 ? parting : orderOf(x, 0, 1, drift)) : order);
    },
    interval,
    slopes: (r) => (isPoint(interval(r)) ? flat(2) : null),
    bend: (r) => (isPoint(interval(r)) ? "affine" : null),
    narrow(result, r) {
      const mayHold = contains(result, 1);
      const mayNot = contains(result, 0);
      if (mayHold && mayNot) return;
      const known = interval(r);
      if (mayHold ? known.hi < 1 : !mayNot || known.lo > 0) return restrict(r[0], Infinity, -Infinity);
      if (mayHold) keepInOrder(r[0], r[1], to === 0);
      if (mayHold ? from === 0 : from < 0) keepInOrder(r[1], r[0], mayHold || to < 0);
    },
  };
}

export const LESS = comparison("<", -1, -1);
export const LESS_OR_EQUAL = comparison("<=", -1, 0);
export const EQUAL = comparison("=", 0, 0);

/** An operator that passes on one of its operands. `taken` says which over a box, or −1 if that is open. */
function choice(taken: (r: readonly Range[]) => number): Pick<Operator, "slopes" | "bend"> {
  return {
    slopes(r) {
      const branch = taken(r);
      return branch < 0 ? null : r.map((_, at) => pointAt(+(at === branch)));
    },
    bend: (r) => (taken(r) < 0 ? null : "affine"),
  };
}

/** The values of two branches, either of which may be absent or empty. */
function either(a: Interval | null, b: Interval | null, mayFail: boolean): Enclosure {
  const result = failure();
  if (a && !isEmpty(a)) include(result, a.lo, a.hi);
  if (b && !isEmpty(b)) include(result, b.lo, b.hi);
  result.mayFail = mayFail || isEmpty(result);
  return result;
}

const mayFail = (range: Range | null): boolean => !!range && (range.mayFail === true || isEmpty(range));
const misses = (a: Interval, b: Interval): boolean => Math.max(a.lo, b.lo) > Math.min(a.hi, b.hi);
const branchOfIf = (r: readonly Range[]): number => (!contains(r[0], 0) ? 1 : isPoint(r[0]) ? 2 : -1);

/** It jumps only where its test does, unless that is a number which passes through 0. */
export const IF: Operator = {
  name: "IF",
  jumps: true,
  kinks: false,
  skipsErrors: true,
  roundings: 0,
  value: (x) => finite((x[0] !== 0 ? x[1] : x[2]) + (x[0] - x[0])),
  kernel(v, out, end, a, strideA, b, strideB, c, strideC) {
    for (; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0, c = (c + strideC) | 0) {
      const test = v[a];
      v[out] = v[(c + ((b - c) & (0 - +(test !== 0)))) | 0] + (test - test);
    }
  },
  partials(x, _value, out) {
    out[0] = 0;
    out[1] = +(x[0] !== 0);
    out[2] = 1 - out[1];
  },
  partialsKernel(v, to, count, _out, a, strideA) {
    for (const end = to + count; to < end; to++, a = (a + strideA) | 0) {
      const holds = +(v[a] !== 0);
      v[to] = 0;
      v[(to + count) | 0] = holds;
      v[(to + 2 * count) | 0] = 1 - holds;
    }
    return false;
  },
  interval(r) {
    if (isEmpty(r[0])) return failure();
    const branch = branchOfIf(r);
    const yes = branch === 2 ? null : r[1];
    const no = branch === 1 ? null : r[2];
    return either(yes, no, mayFail(r[0]) || mayFail(yes) || mayFail(no));
  },
  ...choice(branchOfIf),
  narrow(result, r) {
    if (misses(r[1], result)) restrict(r[0], 0, 0);
    const branch = misses(r[2], result) ? 1 : branchOfIf(r);
    if (branch === 1 && r[0].lo === 0) r[0].lo = Number.MIN_VALUE;
    if (branch === 1 && r[0].hi === 0) r[0].hi = -Number.MIN_VALUE;
    if (branch > 0) restrict(r[branch], result.lo, result.hi);
  },
};

const branchOfIfError = (r: readonly Range[]): number =>
  isEmpty(r[0]) ? 1 : r[0].mayFail === false ? 0 : -1;

export const IF_ERROR: Operator = {
  name: "IFERROR",
  jumps: true,
  kinks: false,
  skipsErrors: true,
  roundings: 0,
  value: (x) => finite(Number.isFinite(x[0]) ? x[0] : x[1]),
  partials(x, _value, out) {
    out[0] = +Number.isFinite(x[0]);
    out[1] = 1 - out[0];
  },
  interval(r) {
    const fallback = branchOfIfError(r) === 0 ? null : r[1];
    return either(r[0], fallback, mayFail(fallback));
  },
  ...choice(branchOfIfError),
  narrow(result, r) {
    const branch = branchOfIfError(r);
    if (branch >= 0 || misses(r[1], result)) restrict(r[Math.max(0, branch)], result.lo, result.hi);
  },
};
