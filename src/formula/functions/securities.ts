import { spend } from "../evaluate/budget.js";
import type { Calendar } from "../values/calendar.js";
import { Unsupported } from "../unsupported.js";
import { sequence, sum } from "./arithmetic.js";
import {
  ACTUAL,
  ACTUAL_365,
  addMonths,
  daysBetween,
  isMonthEnd,
  US_30_360,
  yearFraction,
} from "./day-counts.js";
import { declare, ensure, STRICT } from "./declare.js";
import { growth, solveRate } from "./rates.js";

/** Where a settlement date falls among a bond's coupons. */
function couponsOf(calendar: Calendar, settlement: number, maturity: number, frequency: number, basis = 0) {
  ensure(settlement < maturity && [1, 2, 4].includes(frequency) && basis >= 0 && basis <= 4);
  const [start, end] = [calendar.day(settlement), calendar.day(maturity)];
  const dateOf = (before: number) =>
    addMonths(calendar, maturity, (-12 * before) / frequency, isMonthEnd(calendar, end));
  let count = Math.floor((((end.year - start.year) * 12 + end.month - start.month) * frequency) / 12);
  if (dateOf(count) > settlement) count++;
  const [previous, next] = [dateOf(count), dateOf(count - 1)];
  const days = basis === ACTUAL ? next - previous : (basis === ACTUAL_365 ? 365 : 360) / frequency;
  const daysGone = daysBetween(calendar, previous, settlement, basis);
  const daysLeft = basis === US_30_360 ? days - daysGone : daysBetween(calendar, settlement, next, basis);
  return { count, previous, next, days, daysGone, daysLeft, frequency, gone: daysGone / days };
}
type Coupons = ReturnType<typeof couponsOf>;

function couponFact(fact: keyof Coupons) {
  return declare(
    "context date date integer integer?",
    ({ calendar }, ...terms) => couponsOf(calendar, ...terms)[fact],
    STRICT,
  );
}

/** The present value of each payment still to come, on a face value of 100. */
function presentValues(
  { count, frequency, gone }: Coupons,
  rate: number,
  yieldRate: number,
  redemption: number,
) {
  spend(count);
  const amount = (i: number) => (100 * rate) / frequency + (i === count - 1 ? redemption : 0);
  return sequence(count).map((i) => amount(i) * growth(yieldRate / frequency, gone - i - 1));
}

function price(coupons: Coupons, rate: number, yieldRate: number, redemption: number): number {
  const { count, frequency, gone } = coupons;
  const coupon = (100 * rate) / frequency;
  if (count === 1) return (coupon + redemption) / (1 + ((1 - gone) * yieldRate) / frequency) - coupon * gone;
  return sum(presentValues(coupons, rate, yieldRate, redemption)) - coupon * gone;
}

function yieldOf(coupons: Coupons, rate: number, paid: number, redemption: number, basis = 0): number {
  const { count, frequency, gone } = coupons;
  if (count > 1) return solveRate((trial) => price(coupons, rate, trial, redemption) - paid, rate, count);
  if (basis > ACTUAL) throw new Unsupported("YIELD in a bond's last period, on that day count basis");
  const coupon = (100 * rate) / frequency;
  return (((redemption + coupon) / (paid + coupon * gone) - 1) * frequency) / (1 - gone);
}

function duration(isModified: boolean) {
  return declare(
    "context date date number number integer integer?",
    ({ calendar }, settlement, maturity, rate, yieldRate, frequency, basis) => {
      ensure(rate >= 0 && yieldRate >= 0);
      const coupons = couponsOf(calendar, settlement, maturity, frequency, basis);
      const values = presentValues(coupons, rate, yieldRate, 100);
      const periods = sum(values.map((value, i) => value * (i + 1 - coupons.gone))) / sum(values);
      return periods / (isModified ? frequency + yieldRate : frequency);
    },
    STRICT,
  );
}

/** A security that pays nothing until it matures, given by two positive numbers and the years that it runs. */
function discountPaper(calculate: (first: number, second: number, years: number) => number) {
  return declare(
    "context date date number number integer?",
    ({ calendar }, from, to, first, second, basis = 0) => {
      ensure(from < to && first > 0 && second > 0);
      return calculate(first, second, yearFraction(calendar, from, to, basis));
    },
    STRICT,
  );
}

/** A security that pays all its interest at maturity. Amounts are per 100 of face value. */
function interestPaper(calculate: (given: number, repaid: number, accrued: number, years: number) => number) {
  return declare(
    "context date date date number number integer?",
    ({ calendar }, settlement, maturity, issue, rate, given, basis = 0) => {
      ensure(issue < settlement && settlement < maturity && rate >= 0 && given >= 0);
      if (basis === ACTUAL) throw new Unsupported("interest at maturity on the actual/actual basis");
      const [gone, all] = [settlement, maturity].map((date) => yearFraction(calendar, issue, date, basis));
      return calculate(given, 100 * (1 + rate * all), 100 * rate * gone, all - gone);
    },
    STRICT,
  );
}

function treasuryBill(calculate: (given: number, days: number) => number) {
  return declare(
    "context date date number",
    ({ calendar }, from, to, given) => {
      ensure(from < to && to <= addMonths(calendar, from, 12) && given > 0);
      return calculate(given, to - from);
    },
    STRICT,
  );
}

const ifPositive = (value: number) => (value > 0 ? value : NaN);
const simpleReturn = (paid: number, redemption: number, years: number) => (redemption / paid - 1) / years;

export const SECURITIES = {
  COUPDAYBS: couponFact("daysGone"),
  COUPDAYS: couponFact("days"),
  COUPDAYSNC: couponFact("daysLeft"),
  COUPNCD: couponFact("next"),
  COUPNUM: couponFact("count"),
  COUPPCD: couponFact("previous"),
  PRICE: declare(
    "context date date number number number integer integer?",
    ({ calendar }, from, to, rate, yieldRate, redemption, frequency, basis) => {
      ensure(rate >= 0 && yieldRate >= 0 && redemption > 0);
      return price(couponsOf(calendar, from, to, frequency, basis), rate, yieldRate, redemption);
    },
    STRICT,
  ),
  YIELD: declare(
    "context date date number number number integer integer?",
    ({ calendar }, from, to, rate, paid, redemption, frequency, basis) => {
      ensure(rate >= 0 && paid > 0 && redemption > 0);
      return yieldOf(couponsOf(calendar, from, to, frequency, basis), rate, paid, redemption, basis);
    },
    STRICT,
  ),
  DURATION: duration(false),
  MDURATION: duration(true),
  ACCRINTM: discountPaper((rate, par, years) => par * rate * years),
  DISC: discountPaper((paid, redemption, years) => (1 - paid / redemption) / years),
  INTRATE: discountPaper(simpleReturn),
  YIELDDISC: discountPaper(simpleReturn),
  PRICEDISC: discountPaper((discount, redemption, years) => redemption * (1 - discount * years)),
  RECEIVED: discountPaper((paid, discount, years) => ifPositive(paid / (1 - discount * years))),
  PRICEMAT: interestPaper((yieldRate, repaid, accrued, years) => repaid / (1 + yieldRate * years) - accrued),
  YIELDMAT: interestPaper((paid, repaid, accrued, years) =>
    simpleReturn(ifPositive(paid) + accrued, repaid, years),
  ),
  TBILLPRICE: treasuryBill((discount, days) => ifPositive(100 * (1 - (discount * days) / 360))),
  TBILLYIELD: treasuryBill((paid, days) => simpleReturn(paid, 100, days / 360)),
  TBILLEQ: treasuryBill((discount, days) => {
    if (days > 182) throw new Unsupported("TBILLEQ of a bill that runs for more than half a year");
    return ifPositive((365 * discount) / (360 - discount * days));
  }),
};
