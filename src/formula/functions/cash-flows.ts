import type { Context } from "../evaluate/context.js";
import type { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { DIV0, NA, VALUE } from "../values/scalar.js";
import { divide, sum } from "./arithmetic.js";
import { declare, ensure, STRICT } from "./declare.js";
import { numbersIn, strictNumbers } from "./lists.js";
import { changesSign, growth, solveRate } from "./rates.js";

/** The value of flows a period apart, at the time of the first. */
const discounted = (rate: number, flows: number[]) =>
  flows.reduceRight((later, flow) => flow + later / (1 + rate), 0);

function modifiedReturn(flows: number[], financeRate: number, reinvestRate: number): number {
  ensure(flows.some((flow) => flow < 0) && flows.length > 1, DIV0);
  if (financeRate === -1 || reinvestRate === -1) throw new Unsupported("MIRR at a rate of -100%");
  const gains = discounted(
    reinvestRate,
    flows.map((flow) => Math.max(flow, 0)),
  );
  const costs = discounted(
    financeRate,
    flows.map((flow) => Math.max(-flow, 0)),
  );
  return (gains / costs) ** (1 / (flows.length - 1)) * (1 + reinvestRate) - 1;
}

/** Dated flows, as a function from a yearly rate to their value on the first date. */
function datedFlows({ calendar }: Context, amounts: Grid, dates: Grid) {
  ensure(amounts.size === dates.size && amounts.isLine && dates.isLine);
  const flows = strictNumbers(amounts, calendar);
  const days = strictNumbers(dates, calendar).map(Math.floor);
  ensure(days.every((day) => calendar.has(day) && day >= days[0]));
  return {
    flows,
    valueAt: (rate: number) => sum(flows.map((flow, i) => flow * growth(rate, (days[0] - days[i]) / 365))),
  };
}

/** A price such as 1.02, which means 1 and 2/16, to a decimal (direction 1) or back (−1). */
function fractionalPrice(direction: number) {
  const convert = (price: number, parts: number) => {
    ensure(parts >= 0);
    const scale = divide(10 ** Math.ceil(Math.log10(Math.trunc(parts))), Math.trunc(parts));
    return Math.trunc(price) + (price % 1) * scale ** direction;
  };
  return declare("number number", convert, STRICT);
}

export const CASH_FLOWS = {
  NPV: declare("number ...numbers", (rate, flows) => divide(discounted(rate, flows), 1 + rate)),
  IRR: declare("arrayNumbers number??", (flows, guess = 0.1) => {
    ensure(guess > -1, VALUE);
    ensure(changesSign(flows));
    return solveRate((rate) => discounted(rate, flows), guess, flows.length);
  }),
  MIRR: declare("arrayNumbers number number", modifiedReturn),
  XNPV: declare(
    "context number array array",
    (context, rate, amounts, dates) => {
      const isAllNumbers = (grid: Grid) => numbersIn(grid.values()).length === grid.size;
      ensure(isAllNumbers(amounts));
      const { valueAt } = datedFlows(context, amounts, dates);
      ensure(isAllNumbers(dates));
      return rate > 0 ? valueAt(rate) : NaN;
    },
    STRICT,
  ),
  XIRR: declare(
    "context array array number?",
    (context, amounts, dates, guess = 0.1) => {
      ensure(amounts.size > 1, NA);
      const { flows, valueAt } = datedFlows(context, amounts, dates);
      ensure(guess > -1 && changesSign(flows));
      return solveRate(valueAt, guess, 5 * flows.length);
    },
    STRICT,
  ),
  FVSCHEDULE: declare(
    "number array",
    (principal, rates) => strictNumbers(rates).reduce((value, rate) => value * (1 + rate), principal),
    STRICT,
  ),
  DOLLARDE: fractionalPrice(1),
  DOLLARFR: fractionalPrice(-1),
};
