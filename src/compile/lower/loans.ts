import { accumulation, growth } from "../../formula/functions/rates.js";
import { Op } from "../../ir/graph.js";
import { EXPM1, LOG1P } from "../../ir/operators/elementary.js";
import { accumulationOver } from "../../ir/operators/interest.js";
import type { Algebra } from "./algebra.js";
import { checkedBy, type Composition, type Compositions, positive } from "./compositions.js";
import { isMoving, type Term } from "./term.js";

// The steps of functions/annuities.ts, on terms. At a fixed rate and term each is linear in its amounts.

/** Each period of CUMIPMT and CUMPRINC takes a few nodes. */
const MOST_PERIODS = 600;

/** For a rate above −1. */
export function grown(a: Algebra, rate: Term, periods: Term): Term {
  if (typeof rate === "number" && typeof periods === "number") return growth(rate, periods);
  return a.unary(Op.Exp, a.times(periods, a.apply(LOG1P, [rate])));
}

function accumulated(a: Algebra, rate: Term, periods: Term): Term {
  if (typeof rate === "number" && typeof periods === "number") return accumulation(rate, periods);
  const curve = typeof periods === "number" && accumulationOver(periods);
  if (curve) return a.apply(curve, [rate]);
  return a.either(rate, a.over(a.apply(EXPM1, [a.times(periods, a.apply(LOG1P, [rate]))]), rate), periods);
}

const timing = (a: Algebra, rate: Term, early: Term) => (early ? a.plus(1, rate) : 1);

/** Leaves out an amount of 0, whose factor would hide that the rest is simple. */
const scaled = (amount: Term, scale: (amount: Term) => Term) => (amount === 0 ? 0 : scale(amount));

/** Declines what is unusual: a moving `early`, or a fixed rate and term whose factors have no value. */
function loan(periodsAt: number, earlyAt: number, compose: Composition): Composition {
  return (a, ...args) => {
    const [rate, periods] = [args[0], args[periodsAt]];
    const logGrowth = typeof rate === "number" ? Math.log1p(rate) : 0;
    const isTame = Math.abs(logGrowth * (typeof periods === "number" ? periods : 1)) < 700;
    return isTame && periods !== 0 && !isMoving(args[earlyAt]) ? compose(a, ...args) : undefined;
  };
}

const futureValue: Composition = (a, rate, periods, payment, present = 0, early = 0) => {
  const from = (growth: Term, accumulation: Term) =>
    a.negated(
      a.plus(
        scaled(present, (amount) => a.times(amount, growth)),
        scaled(payment, (amount) => a.times(a.times(amount, timing(a, rate, early)), accumulation)),
      ),
    );
  const usual = from(grown(a, rate, periods), accumulated(a, rate, periods));
  if (!isMoving(rate)) return usual;
  const base = a.plus(1, rate);
  const power = a.binary(Op.Power, base, periods);
  return a.either(a.binary(Op.Less, 0, base), usual, from(power, a.over(a.minus(power, 1), rate)));
};

const payment: Composition = (a, rate, periods, present, future = 0, early = 0) => {
  const repaying = a.over(present, accumulated(a, rate, a.negated(periods)));
  const saving = scaled(future, (amount) => a.over(amount, accumulated(a, rate, periods)));
  return a.over(a.minus(repaying, saving), timing(a, rate, early));
};

const isPeriodOf = (period: Term, periods: Term): boolean =>
  typeof period === "number" && typeof periods === "number" && period >= 1 && period < periods + 1;

const interestPart: Composition = (a, rate, period, periods, present, future = 0, early = 0) => {
  if (!isPeriodOf(period, periods) || (early && period === 1)) return undefined;
  const share = (part: Term, whole: Term) => a.over(accumulated(a, rate, part), accumulated(a, rate, whole));
  const past = a.minus(period, 1);
  const paid = scaled(future, (amount) => a.times(amount, share(past, periods)));
  const left = a.times(present, share(a.minus(past, periods), a.negated(periods)));
  return a.over(a.times(rate, a.minus(paid, left)), timing(a, rate, early));
};

const principalPart: Composition = (a, rate, period, periods, present, future = 0, early = 0) => {
  if (!isPeriodOf(period, periods)) return undefined;
  if (early && period === 1) return payment(a, rate, periods, present, future, early);
  const due = a.times(a.plus(present, future), grown(a, rate, a.minus(a.minus(period, 1), periods)));
  return a.over(a.over(due, accumulated(a, rate, a.negated(periods))), timing(a, rate, early));
};

const cumulative = (part: Composition): Composition =>
  loan(1, 5, (a, rate, periods, present, first, last, early) => {
    if (typeof first !== "number" || typeof last !== "number" || typeof periods !== "number")
      return undefined;
    if (first < 1 || Math.ceil(first) > last || last > Math.min(periods, MOST_PERIODS)) return undefined;
    if (early !== 0 && early !== 1) return undefined;
    const [checkedRate, checkedAmount] = [positive(a, rate), positive(a, present)];
    const parts: Term[] = [];
    for (let period = Math.ceil(first); period <= last; period++)
      parts.push(part(a, checkedRate, period, periods, checkedAmount, 0, early) ?? 0);
    return a.fold(Op.Sum, parts);
  });

/** Whether a rate of −1 or less could meet a term at which the operator ^ parts from FV and PV. */
const isOdd = (rate: Term, periods: Term) => isMoving(rate) && !(typeof periods === "number" && periods >= 1);

export const LOANS: Compositions = {
  PMT: loan(1, 4, payment),
  FV: loan(1, 4, (a, rate, periods, ...amounts) =>
    isOdd(rate, periods) || (amounts[0] === 0 && !amounts[1])
      ? undefined
      : futureValue(a, rate, periods, ...amounts),
  ),
  PV: loan(1, 4, (a, rate, periods, paid, ...rest) =>
    isOdd(rate, periods) || (paid === 0 && !rest[0])
      ? undefined
      : futureValue(a, rate, a.negated(periods), a.negated(paid), ...rest),
  ),
  IPMT: loan(2, 5, interestPart),
  PPMT: loan(2, 5, principalPart),
  CUMIPMT: cumulative(interestPart),
  CUMPRINC: cumulative(principalPart),
  NPER(a, rate, paid, present, future = 0, early = 0) {
    if (isMoving(early)) return undefined;
    const owed = a.plus(present, future);
    const share = a.over(
      a.times(a.negated(rate), owed),
      a.plus(a.times(paid, timing(a, rate, early)), a.times(present, rate)),
    );
    return a.either(
      rate,
      a.over(a.apply(LOG1P, [share]), a.apply(LOG1P, [rate])),
      a.negated(a.over(owed, paid)),
    );
  },
  ISPMT: (a, rate, period, periods, present) =>
    a.times(a.times(present, rate), a.minus(a.over(period, periods), 1)),
  EFFECT: (a, rate, n) =>
    checkedBy(
      a,
      a.apply(EXPM1, [a.times(n, a.apply(LOG1P, [a.over(positive(a, rate), n)]))]),
      positive(a, n),
    ),
  NOMINAL: (a, rate, n) =>
    a.times(positive(a, n), a.apply(EXPM1, [a.over(a.apply(LOG1P, [positive(a, rate)]), n)])),
  SLN: (a, cost, salvage, life) => a.over(a.minus(cost, salvage), life),
};
