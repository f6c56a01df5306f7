import { toNumber } from "../coerce.js";
import { unlessError } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import type { Grid } from "../grid.js";
import { DIV0, NA, VALUE } from "../values.js";
import { divide, sum } from "./arithmetic.js";
import { declare, ensure, STRICT } from "./declare.js";
import { numbersIn, strictNumbers } from "./lists.js";
import { growth, solveRate } from "./rates.js";

const changesSign = (flows: number[]) => flows.some((flow) => flow > 0) && flows.some((flow) => flow < 0);

/** The value of flows a period apart, at the time of the first. */
const discounted = (rate: number, flows: number[]) =>
  flows.reduceRight((later, flow) => flow + later / (1 + rate), 0);

function modifiedReturn(flows: number[], financeRate: number, reinvestRate: number): number {
  ensure(
    flows.some((flow) => flow < 0) && flows.length > 1 && financeRate !== -1 && reinvestRate !== -1,
    DIV0,
  );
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
  const read = (grid: Grid) =>
    grid.values().map((value) => unlessError(typeof value === "boolean" ? VALUE : toNumber(value, calendar)));
  ensure(
    amounts.size === dates.size && [amounts, dates].every((grid) => Math.min(grid.rows, grid.columns) === 1),
  );
  const flows = read(amounts);
  const days = read(dates).map(Math.floor);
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
      ensure([amounts, dates].every((grid) => numbersIn(grid.values()).length === grid.size));
      const { valueAt } = datedFlows(context, amounts, dates);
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
