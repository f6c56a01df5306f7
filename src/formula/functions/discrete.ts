import { spend } from "../evaluate/budget.js";
import { declare, ensure } from "./declare.js";
import { betaTails, binomialTerm, gammaTails, poissonTerm } from "./special.js";

/** One term costs about as much as a visit to this many values. */
const TERM_STEPS = 20;

function sumOver(first: number, last: number, term: (k: number) => number): number {
  spend(Math.max(0, last - first) * TERM_STEPS);
  let total = 0;
  for (let k = first; k <= last; k++) total += term(k);
  return total;
}

function binomial(k: number, trials: number, p: number, cumulative: boolean): number {
  ensure(k >= 0 && k <= trials && p >= 0 && p <= 1);
  if (!cumulative) return binomialTerm(k, trials - k, p);
  return k === trials ? 1 : betaTails(k + 1, trials - k, p)[1];
}

function binomialInverse(trials: number, p: number, level: number): number {
  ensure(trials >= 0 && trials < 2 ** 52 && p > 0 && p < 1 && level > 0 && level < 1);
  let low = 0;
  for (let high = trials; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (binomial(middle, trials, p, true) >= level * (1 - 1e-14)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function negativeBinomial(failures: number, successes: number, p: number, cumulative = false): number {
  ensure(failures >= 0 && successes >= 1 && p > 0 && p < 1);
  if (cumulative) return betaTails(successes, failures + 1, p)[0];
  return (binomialTerm(successes, failures, p) * successes) / (successes + failures);
}

function hypergeometric(k: number, drawn: number, marked: number, total: number, cumulative = false): number {
  ensure(drawn > 0 && marked > 0 && drawn <= total && marked <= total && total < 2 ** 52);
  const least = Math.max(0, drawn + marked - total);
  ensure(k >= least && k <= Math.min(drawn, marked));
  const p = drawn / total;
  const term = (i: number) =>
    (binomialTerm(i, marked - i, p) * binomialTerm(drawn - i, total - marked - drawn + i, p)) /
    binomialTerm(drawn, total - drawn, p);
  return sumOver(cumulative ? least : k, k, term);
}

export const DISCRETE = {
  "BINOM.DIST": declare("integer integer number logical", binomial),
  "BINOM.DIST.RANGE": declare("integer number integer integer?", (trials, p, first, last = first) => {
    ensure(first <= last && last <= trials && trials < 2 ** 52);
    return sumOver(first, last, (k) => binomial(k, trials, p, false));
  }),
  "BINOM.INV": declare("integer number number", binomialInverse),
  "NEGBINOM.DIST": declare("integer integer number logical", negativeBinomial),
  "HYPGEOM.DIST": declare("integer integer integer integer logical", hypergeometric),
  "POISSON.DIST": declare("number number logical", (x, mean, cumulative) => {
    ensure(x >= 0 && mean >= 0);
    return cumulative ? gammaTails(Math.trunc(x) + 1, mean)[1] : poissonTerm(Math.trunc(x), mean);
  }),
};

/** The older functions whose arguments differ from those of the ones that replaced them. */
export const OLDER_DISCRETE = {
  NEGBINOMDIST: declare("integer integer number", negativeBinomial),
  HYPGEOMDIST: declare("integer integer integer integer", hypergeometric),
};
