import { spend } from "../evaluate/budget.js";
import { Unsupported } from "../unsupported.js";

/** (1 + rate)^periods, without the rounding of 1 + rate. */
export const growth = (rate: number, periods: number): number =>
  rate > -1 ? Math.exp(periods * Math.log1p(rate)) : (1 + rate) ** periods;

/** What a payment of 1 at the end of each period has grown to after the last. Smooth through a rate of 0. */
export function accumulation(rate: number, periods: number): number {
  if (rate === 0) return periods;
  return (rate > -1 ? Math.expm1(periods * Math.log1p(rate)) : growth(rate, periods) - 1) / rate;
}

/** Without flows both ways, no rate can balance them. */
export const changesSign = (flows: number[]): boolean =>
  flows.some((flow) => flow > 0) && flows.some((flow) => flow < 0);

let isTrial = false;

/** Calculates at a trial point. A rate with no clear value is then #NUM!, so that one such point ends no search. */
export function atTrialPoint<T>(calculate: () => T): T {
  const outer = isTrial;
  isTrial = true;
  try {
    return calculate();
  } finally {
    isTrial = outer;
  }
}

function unclear(what: string): number {
  if (isTrial) return NaN;
  throw new Unsupported(what);
}

type Balance = (rate: number) => number;

/** Newton's method, which is how Excel chooses among several rates: by where it starts. */
function newton(balance: Balance, guess: number): number {
  let rate = guess;
  for (let i = 0; i < 100 && rate > -1; i++) {
    const nudge = 1e-7 * (1 + rate);
    const here = balance(rate);
    const step = here && (here * nudge) / (balance(rate + nudge) - here);
    if (Math.abs(step) < 1e-10 * (1 + rate)) return rate - step;
    rate = rate - step > -1 || Number.isNaN(step) ? rate - step : (rate - 1) / 2;
  }
  return NaN;
}

/** The rate between two whose balances differ in sign, down to the last bit. */
function bisect(balance: Balance, low: number, high: number): number {
  const lowSign = Math.sign(balance(low));
  for (;;) {
    const middle = (low + high) / 2;
    const sign = Math.sign(balance(middle));
    if (sign === 0 || middle === low || middle === high || high - low < 1e-19) return middle;
    if (sign === lowSign) low = middle;
    else high = middle;
  }
}

const crosses = (balance: Balance, low: number, high: number) => balance(low) * Math.sign(balance(high)) <= 0;

/**
 * The rate at which a balance is 0, as found from a guess, or NaN if that leads nowhere. Excel stops at
 * seven digits or so; we go on to full precision, since the solver takes differences.
 */
export function rateNear(balance: Balance, guess: number): number {
  const near = newton(balance, guess);
  const span = (share: number) => [near - share * (1 + near), near + share * (1 + near)] as const;
  if (!crosses(balance, ...span(1e-6)))
    return near > -0.999 ? unclear("a rate of return at which the value only touches 0") : NaN;
  return bisect(balance, ...(crosses(balance, ...span(1e-14)) ? span(1e-14) : span(1e-6)));
}

/**
 * Like `rateNear`, but looks everywhere above −1 if the guess leads nowhere.
 * @param cost of one balance, in steps.
 */
export function solveRate(balance: Balance, guess: number, cost: number): number {
  spend(200 * cost);
  const near = rateNear(balance, guess);
  if (!Number.isNaN(near)) return near;
  const rates = Array.from({ length: 161 }, (_, i) => Math.expm1((i - 80.5) / 8));
  const crossings = rates.flatMap((rate, i) => (i > 0 && crosses(balance, rates[i - 1], rate) ? i : []));
  if (crossings.length > 1) return unclear("a rate with several solutions, none of them near its guess");
  return crossings.length ? bisect(balance, rates[crossings[0] - 1], rates[crossings[0]]) : NaN;
}
