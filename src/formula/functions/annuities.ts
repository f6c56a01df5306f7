import { spend } from "../evaluate/budget.js";
import { DIV0 } from "../values/scalar.js";
import { divide } from "./arithmetic.js";
import { declare, ensure, STRICT } from "./declare.js";
import { accumulation, changesSign, growth, rateNear } from "./rates.js";

/** `early` is nonzero where payments fall at the start of each period, and so earn one period more. */
const timing = (rate: number, early: number) => (early ? 1 + rate : 1);

function futureValue(rate: number, periods: number, payment: number, present = 0, early = 0): number {
  ensure(rate !== -1 || periods >= 0, DIV0);
  ensure(rate !== -1 || periods !== 0);
  return -(present * growth(rate, periods) + payment * timing(rate, early) * accumulation(rate, periods));
}

function presentValue(rate: number, periods: number, payment: number, future = 0, early = 0): number {
  ensure(rate !== -1 || periods === 0, DIV0);
  return futureValue(rate, -periods, -payment, future, early);
}

function payment(rate: number, periods: number, present: number, future = 0, early = 0): number {
  ensure(rate > -1 && periods !== 0);
  return (
    (present / accumulation(rate, -periods) - future / accumulation(rate, periods)) / timing(rate, early)
  );
}

/** A part of the payment in one period of a loan. */
type Part = (
  rate: number,
  period: number,
  periods: number,
  present: number,
  future?: number,
  early?: number,
) => number;

const interestPart: Part = (rate, period, periods, present, future = 0, early = 0) => {
  ensure(period >= 1 && period < periods + 1 && rate > -1);
  if (early && period === 1) return 0;
  // The balance as a blend of its two ends, which doesn't cancel as the loan runs out.
  const paidShare = accumulation(rate, period - 1) / accumulation(rate, periods);
  const leftShare = accumulation(rate, period - 1 - periods) / accumulation(rate, -periods);
  return (rate * (future * paidShare - present * leftShare)) / timing(rate, early);
};

const principalPart: Part = (rate, period, periods, present, future = 0, early = 0) => {
  ensure(period >= 1 && period < periods + 1 && rate > -1);
  if (early && period === 1) return payment(rate, periods, present, future, early);
  return (
    ((present + future) * growth(rate, period - 1 - periods)) /
    accumulation(rate, -periods) /
    timing(rate, early)
  );
};

function cumulative(part: Part) {
  const calculate = (
    rate: number,
    periods: number,
    present: number,
    first: number,
    last: number,
    early: number,
  ) => {
    ensure(
      rate > 0 &&
        present > 0 &&
        first >= 1 &&
        first <= last &&
        last <= periods &&
        (early === 0 || early === 1),
    );
    spend(20 * (last - first));
    let total = 0;
    for (let period = Math.ceil(first); period <= last; period++)
      total += part(rate, period, periods, present, 0, early);
    return total;
  };
  return declare("number number number number number number", calculate, STRICT);
}

function periodCount(rate: number, payment: number, present: number, future = 0, early = 0): number {
  if (rate === 0) return -divide(present + future, payment);
  ensure(rate > -1);
  return (
    Math.log1p((-rate * (present + future)) / (payment * timing(rate, early) + present * rate)) /
    Math.log1p(rate)
  );
}

function rate(periods: number, payment: number, present: number, future = 0, early = 0, guess = 0.1): number {
  ensure(periods > 0 && guess > -1 && changesSign([payment, present, future]));
  return rateNear((trial) => future - futureValue(trial, periods, payment, present, early), guess);
}

export const ANNUITIES = {
  FV: declare("number number number number? number?", futureValue),
  PV: declare("number number number number? number?", presentValue),
  PMT: declare("number number number number? number?", payment),
  IPMT: declare("number number number number number? number?", interestPart),
  PPMT: declare("number number number number number? number?", principalPart),
  CUMIPMT: cumulative(interestPart),
  CUMPRINC: cumulative(principalPart),
  NPER: declare("number number number number? number?", periodCount),
  RATE: declare("number number number number? number? number??", rate),
  ISPMT: declare(
    "number number number number",
    (rate, period, periods, present) => present * rate * (divide(period, periods) - 1),
  ),
  PDURATION: declare("number number number", (rate, present, future) =>
    Math.min(rate, present, future) > 0 ? Math.log(future / present) / Math.log1p(rate) : NaN,
  ),
  RRI: declare("number number number", (periods, present, future) => {
    ensure(periods > 0);
    return future === present ? 0 : Math.expm1(Math.log(future / present) / periods);
  }),
  EFFECT: declare(
    "number integer",
    (rate, n) => (rate > 0 && n >= 1 ? Math.expm1(n * Math.log1p(rate / n)) : NaN),
    STRICT,
  ),
  NOMINAL: declare(
    "number integer",
    (rate, n) => (rate > 0 && n >= 1 ? n * Math.expm1(Math.log1p(rate) / n) : NaN),
    STRICT,
  ),
};
