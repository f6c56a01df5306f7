import { power } from "../../formula/values/value-operators.js";
import {
  above,
  below,
  contains,
  down,
  type Interval,
  isPoint,
  magnitudes,
  multiplyDown,
  multiplyUp,
  negated,
  pointAt,
  restrict,
  restrictToEither,
  times,
  up,
} from "../interval.js";
import {
  type Bend,
  enclosure,
  failure,
  finite,
  type Operator,
  opposite,
  unlessOverflow,
} from "./operator.js";

/** JavaScript doesn't promise the last bits of `**`. */
const ERROR = 4 * Number.EPSILON;
/** A rounded exponent, such as 1 / p, moves a power by up to 745 roundings. */
const EXPONENT_ERROR = 2e-13;

/** What a power does to a negative base: 1 drops its sign, −1 keeps it (as odd roots do), NaN has no value. */
export const parityOf = (exponent: number): number => power(-1, exponent);

/** a ^ b for a ≥ 0, or its limit, moved to one side unless it is exact. */
function raised(a: number, b: number, toSide: typeof below): number {
  if (a === 1 || b === 0) return 1;
  const result = Math.abs(a) ** b;
  const isExact = b === 1 || (Number.isInteger(a) && Number.isInteger(b) && b > 0 && result < 2 ** 40);
  return isExact ? result : Math.max(0, toSide(result, ERROR));
}

/** a ^ b for a ≥ 0. It is monotone in each, so its extremes are at corners. */
function ofSizes({ lo, hi }: Interval, b: Interval): Interval {
  if (b.lo === b.hi) {
    const rises = b.lo > 0;
    return { lo: raised(rises ? lo : hi, b.lo, below), hi: raised(rises ? hi : lo, b.lo, above) };
  }
  const first = ofSizes({ lo, hi }, pointAt(b.lo));
  const second = ofSizes({ lo, hi }, pointAt(b.hi));
  return { lo: Math.min(first.lo, second.lo), hi: Math.max(first.hi, second.hi) };
}

/** The values for bases of both signs, where a negative one does as `parity` says; 0 is for either. */
function ofBothSigns(a: Interval, b: Interval, parity: number): Interval {
  const takesZero = a.hi === 0 && b.hi > 0;
  const result = a.hi > 0 || takesZero ? ofSizes({ lo: Math.max(0, a.lo), hi: a.hi }, b) : failure();
  if (a.lo >= 0 || Number.isNaN(parity)) return result;
  const { lo, hi } = ofSizes({ lo: Math.max(0, -a.hi), hi: -a.lo }, b);
  return { lo: Math.min(result.lo, parity > 0 ? lo : -hi), hi: Math.max(result.hi, parity < 0 ? -lo : hi) };
}

/** Whether some base in the range has no power, overflow apart. */
const hasGap = (a: Interval, b: Interval): boolean =>
  (a.lo < 0 && (!isPoint(b) || Number.isNaN(parityOf(b.lo)))) || (contains(a, 0) && b.lo <= 0);

const widened = ({ lo, hi }: Interval, share: number): Interval => ({
  lo: below(lo, share),
  hi: above(hi, share),
});
const logarithms = ({ lo, hi }: Interval): Interval => widened({ lo: Math.log(lo), hi: Math.log(hi) }, ERROR);

function bendOfPower(a: Interval, p: number): Bend | null {
  const parity = parityOf(p);
  const onRight = p === 0 || p === 1 ? "affine" : p > 0 && p < 1 ? "concave" : "convex";
  if (a.lo >= 0 || Number.isNaN(parity) || p === 1) return onRight;
  if (a.hi <= 0) return parity > 0 ? onRight : opposite(onRight);
  return parity > 0 && p > 1 ? "convex" : null;
}

/** The sizes of the bases whose powers have sizes in [lo, hi]. */
function roots(lo: number, hi: number, p: number): Interval {
  if (hi < 0) return failure();
  const sizes = { lo: Math.max(0, down(below(lo, ERROR))), hi: up(above(hi, ERROR)) };
  const found = widened(ofSizes(sizes, pointAt(1 / p)), p === 2 ? 0 : EXPONENT_ERROR);
  return { lo: Math.max(0, found.lo), hi: up(found.hi) };
}

export const POWER: Operator = {
  name: "^",
  jumps: false,
  kinks: false,
  value: (x) => finite(x[1] === 2 ? x[0] * x[0] : power(x[0], x[1]) + (x[0] - x[0]) + (x[1] - x[1])),
  partials(x, value, out) {
    const a = x[0];
    const b = x[1];
    const isPlain = Math.abs(value) > 1e-290;
    const sign = a < 0 ? -parityOf(b) : 1;
    out[0] = b === 2 ? 2 * a : isPlain ? b * (value / a) : sign * b * Math.abs(a) ** (b - 1);
    out[1] = value === 0 ? 0 : value * Math.log(Math.abs(a));
  },
  interval(r) {
    const a = r[0];
    const b = r[1];
    if (b.lo === 2 && b.hi === 2) {
      const { lo, hi } = magnitudes(a);
      return unlessOverflow(multiplyDown(lo, lo), multiplyUp(hi, hi), r);
    }
    if (b.lo > b.hi) return failure();
    const { lo, hi } = ofBothSigns(a, b, a.lo < 0 && isPoint(b) ? parityOf(b.lo) : 0);
    return enclosure(lo, hi, hasGap(a, b) || lo === -Infinity || hi === Infinity, r);
  },
  slopes(r) {
    const a = r[0];
    const b = r[1];
    if (b.lo === 2 && b.hi === 2) return [{ lo: 2 * a.lo, hi: 2 * a.hi }, pointAt(0)];
    if (hasGap(a, b)) return null;
    if (a.lo === 0 && a.hi === 0) return [{ lo: 0, hi: Infinity }, pointAt(0)];
    const lesser = ofBothSigns(a, { lo: b.lo - 1, hi: b.hi - 1 }, a.lo < 0 ? -parityOf(b.lo) : 0);
    const isWhole = isPoint(b) && Number.isSafeInteger(b.lo);
    const byBase = times(b, isWhole ? lesser : widened(lesser, EXPONENT_ERROR * Math.max(1, -b.lo, b.hi)));
    return [byBase, isPoint(b) ? pointAt(0) : times(ofSizes(a, b), logarithms(a))];
  },
  bend: (r) => (isPoint(r[1]) ? bendOfPower(r[0], r[1].lo) : isPoint(r[0]) && r[0].lo > 0 ? "convex" : null),
  bendsSteadily: (r) => r[0].lo > 0 || (r[0].hi < 0 && isPoint(r[1])),
  narrow({ lo, hi }, r) {
    const a = r[0];
    const b = r[1];
    if (isPoint(b) && b.lo !== 0) {
      const parity = parityOf(b.lo);
      const right = roots(lo, hi, b.lo);
      const left = parity > 0 ? right : parity < 0 ? roots(-hi, -lo, b.lo) : failure();
      restrictToEither(a, right, negated(left));
    } else if (isPoint(a) && a.lo > 0 && a.lo !== 1) {
      if (hi < 0) return restrict(b, Infinity, -Infinity);
      const logs = logarithms({ lo: Math.max(0, down(below(lo, ERROR))), hi: up(above(hi, ERROR)) });
      const exponents = widened(times(logs, pointAt(1 / Math.log(a.lo))), ERROR);
      restrict(b, exponents.lo, exponents.hi);
    }
  },
};
