import { NUM } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import { EXPM1, IF_POSITIVE, UNLESS_NEGATIVE } from "../../ir/operators/elementary.js";
import { FUNCTIONS } from "../../ir/operators/index.js";
import { ERF, NORMAL_BELOW, NORMAL_DENSITY, NORMAL_QUANTILE } from "../../ir/operators/normal.js";
import { MOD, NEAREST_WHOLE, timesInto, WHOLE_PART } from "../../ir/operators/whole-multiples.js";
import type { Algebra } from "./algebra.js";
import { not } from "./infix.js";
import { isMoving, type Term } from "./term.js";

/**
 * A function of numbers, written out in operators; undefined where it can't be. It takes the same steps as the
 * function's declaration, so that the two agree to the last bit. A logical argument comes as 0 or 1.
 */
export type Composition = (algebra: Algebra, ...args: Term[]) => Term | undefined;
export type Compositions = Readonly<Partial<Record<string, Composition>>>;

const named = (a: Algebra, name: string, x: Term, first?: number) =>
  a.apply(FUNCTIONS.get(name)!(first)!, [x]);
export const positive = (a: Algebra, x: Term): Term => a.apply(IF_POSITIVE, [x]);
const notNegative = (a: Algebra, x: Term) => a.apply(UNLESS_NEGATIVE, [x]);

/** The result, but an error wherever the check is one. */
export const checkedBy = (a: Algebra, result: Term, check: Term): Term =>
  a.canFail(check) ? a.plus(result, a.times(0, check)) : result;

const standardised: Composition = (a, x, centre, spread) => a.over(a.minus(x, centre), positive(a, spread));

const normal: Composition = (a, x, centre, spread, cumulative) => {
  if (isMoving(cumulative)) return undefined;
  const z = standardised(a, x, centre, spread)!;
  return cumulative ? a.apply(NORMAL_BELOW, [z]) : a.over(a.apply(NORMAL_DENSITY, [z]), spread);
};

const logNormal: Composition = (a, x, centre, spread, cumulative = 1) => {
  const ofLog = normal(a, a.unary(Op.Ln, x), centre, spread, cumulative);
  return cumulative || ofLog === undefined ? ofLog : a.over(ofLog, x);
};

const normalInverse: Composition = (a, p, centre, spread) =>
  a.plus(centre, a.times(positive(a, spread), a.apply(NORMAL_QUANTILE, [p])));

/** The chance of failing by the time that so much hazard has built up, and that of not. */
const failed = (a: Algebra, hazard: Term) => a.negated(a.apply(EXPM1, [a.negated(hazard)]));
const surviving = (a: Algebra, hazard: Term) => a.unary(Op.Exp, a.negated(hazard));

const weibull: Composition = (a, x, shape, scale, cumulative) => {
  // The density at 0 takes 0^0 as 1, which the operator does not.
  const mayBeZeroToZero = shape === 1 || (isMoving(shape) && (isMoving(x) || x === 0));
  if (isMoving(cumulative) || (!cumulative && mayBeZeroToZero)) return undefined;
  const age = a.over(notNegative(a, x), positive(a, scale));
  const hazard = a.binary(Op.Power, age, positive(a, shape));
  if (cumulative) return failed(a, hazard);
  return a.times(
    a.times(a.over(shape, scale), a.binary(Op.Power, age, a.minus(shape, 1))),
    surviving(a, hazard),
  );
};

/** CEILING or FLOOR to a step that moves or is negative. A positive number can't go to a negative step. */
const toAnyStep =
  (name: string): Composition =>
  (a, x, step) => {
    const multiple = a.times(named(a, name, a.over(x, step), 1), step);
    const atZero = name === "FLOOR" ? a.either(x, NUM, 0) : 0;
    return checkedBy(
      a,
      a.either(step, multiple, atZero),
      notNegative(a, a.binary(Op.Max, a.negated(x), step)),
    );
  };

function isOdd(a: Algebra, whole: Term): Term {
  return not(not(a.minus(whole, a.times(2, a.apply(WHOLE_PART, [a.over(whole, 2)]))), a), a);
}

export const COMPOSITIONS: Compositions = {
  ABS: (a, x) => a.unary(Op.Abs, x),
  SQRT: (a, x) => a.unary(Op.Sqrt, x),
  EXP: (a, x) => a.unary(Op.Exp, x),
  LN: (a, x) => a.unary(Op.Ln, x),
  LOG: (a, x, base = 10) => a.over(a.unary(Op.Ln, x), a.unary(Op.Ln, base)),
  LOG10: (a, x) => a.over(a.unary(Op.Ln, x), Math.LN10),
  POWER: (a, x, y) => a.binary(Op.Power, x, y),
  SQRTPI: (a, x) => a.unary(Op.Sqrt, a.times(x, Math.PI)),

  DEGREES: (a, x) => a.over(a.times(x, 180), Math.PI),
  RADIANS: (a, x) => a.over(a.times(x, Math.PI), 180),
  TAN: (a, x) => a.over(named(a, "SIN", x), named(a, "COS", x)),
  COT: (a, x) => a.over(named(a, "COS", x), named(a, "SIN", x)),
  CSC: (a, x) => a.over(1, named(a, "SIN", x)),
  SEC: (a, x) => a.over(1, named(a, "COS", x)),
  COTH: (a, x) => a.over(1, named(a, "TANH", x)),
  ACOTH: (a, x) => named(a, "ATANH", a.over(1, x)),
  FISHER: (a, x) => named(a, "ATANH", x),
  FISHERINV: (a, x) => named(a, "TANH", x),

  CEILING: toAnyStep("CEILING"),
  FLOOR: toAnyStep("FLOOR"),
  MROUND(a, x, step) {
    const count = (quotient: Term) => a.apply(NEAREST_WHOLE, [notNegative(a, quotient)]);
    return step === 0 ? undefined : a.either(step, a.times(count(a.over(x, step)), step), a.times(0, x));
  },
  QUOTIENT: (a, x, y) => a.apply(WHOLE_PART, [a.over(x, y)]),
  MOD(a, x, divisor) {
    const isExact =
      typeof divisor === "number" && Number.isInteger(divisor) && divisor > 0 && divisor <= 8000;
    return isExact
      ? a.minus(x, a.times(divisor, a.apply(timesInto(divisor), [x])))
      : a.apply(MOD, [x, divisor]);
  },
  ISODD: isOdd,
  ISEVEN: (a, whole) => not(isOdd(a, whole), a),

  STANDARDIZE: standardised,
  GAUSS: (a, z) => a.over(a.apply(ERF, [a.times(z, Math.SQRT1_2)]), 2),
  "ERF.PRECISE": (a, x) => a.apply(ERF, [x]),
  "NORM.DIST": normal,
  "NORM.S.DIST": (a, z, cumulative) =>
    isMoving(cumulative) ? undefined : a.apply(cumulative ? NORMAL_BELOW : NORMAL_DENSITY, [z]),
  "NORM.INV": normalInverse,
  "LOGNORM.DIST": logNormal,
  LOGNORMDIST: logNormal,
  "LOGNORM.INV": (a, ...args) => a.unary(Op.Exp, normalInverse(a, ...args)!),
  "EXPON.DIST"(a, x, rate, cumulative) {
    const hazard = a.times(positive(a, rate), notNegative(a, x));
    return isMoving(cumulative)
      ? undefined
      : cumulative
        ? failed(a, hazard)
        : a.times(rate, surviving(a, hazard));
  },
  "WEIBULL.DIST": weibull,
};
