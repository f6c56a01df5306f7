import { CASH_FLOWS } from "../../formula/functions/cash-flows.js";
import { accumulation, atTrialPoint } from "../../formula/functions/rates.js";
import { ErrorValue } from "../../formula/values/scalar.js";
import { contains, type Interval, negated, over, plus, pointAt, times, up } from "../interval.js";
import { curve } from "./curve.js";
import { type Enclosure, enclosure, finite, type Operator } from "./operator.js";

/**
 * What a payment of 1 a period grows to, as a function of a rate above −1. It is n ∫ (1 + t × rate)^(n − 1) dt from 0
 * to 1, so it never turns or changes its bend. Near n = 1 its slope would be lost in rounding.
 */
export function accumulationOver(n: number): Operator | undefined {
  if (n === 0 || Math.abs(n - 1) < 0.5 || !(Math.abs(n) < 1e6)) return undefined;
  const atInfinity = n > 1 ? Infinity : 0;
  return curve({
    name: `accumulation over ${n}`,
    at: (rate) => (rate === Infinity ? atInfinity : accumulation(rate, n)),
    slope(rate, value) {
      if (rate === Infinity || !Number.isFinite(value)) return n > 2 || rate < 0 ? Infinity : +(n === 2);
      if (Math.abs(rate) * Math.max(1, Math.abs(n)) > 0.25)
        return (n / rate) * Math.exp((n - 1) * Math.log1p(rate)) - value / rate;
      let sum = 0;
      for (let k = 2, term = (n * (n - 1)) / 2; k < 40; term *= (rate * (n - k)) / ++k) sum += (k - 1) * term;
      return sum;
    },
    bending: () => n * (n - 1) * (n - 2),
    domain: { lo: up(-1), hi: Infinity },
    error: 1e-12,
  });
}

/** Between these, the search for a rate is sure to find the one that there is. */
const FOUND: Interval = { lo: -0.99, hi: 1e4 };

/** IRR of its operands. It is monotone in each, but only where they change sign once. */
export function internalRate(guess: number): Operator {
  const calculate = CASH_FLOWS.IRR.calculate as unknown as (flows: number[], guess: number) => number;

  function value(x: ArrayLike<number>): number {
    const flows = Array.from(x);
    try {
      return flows.every(Number.isFinite) ? finite(atTrialPoint(() => calculate(flows, guess))) : NaN;
    } catch (error) {
      if (error instanceof ErrorValue) return NaN;
      throw error;
    }
  }

  function interval(r: readonly Interval[]): Enclosure {
    const flows = r[0].lo > 0 ? r.map(negated) : r;
    const turn = flows.findIndex(({ hi }) => hi > 0);
    const changesOnce = flows[0].hi < 0 && turn > 0 && flows.every(({ lo }, at) => at <= turn || lo >= 0);
    const endAt = (side: number) => {
      const rate = changesOnce ? value(flows.map(({ lo, hi }) => (side < 0 ? lo : hi))) : NaN;
      return contains(FOUND, rate) ? rate + side * (r.length + 8) * 1e-15 * (1 + Math.abs(rate)) : NaN;
    };
    const [lo, hi] = [endAt(-1), endAt(1)];
    return enclosure(lo || -1, hi || Infinity, !lo || !hi, r);
  }

  return {
    name: `IRR from ${guess}`,
    jumps: true,
    kinks: false,
    roundings: 16,
    value,
    // By the implicit function theorem, on Σ flow[k] × discount^k = 0.
    partials(x, rate, out) {
      let fall = 0;
      for (let k = 0; k < x.length; k++) fall += (k * x[k] * (out[k] = (1 + rate) ** -k)) / (1 + rate);
      for (let k = 0; k < x.length; k++) out[k] /= fall;
    },
    interval,
    slopes(r) {
      const rates = interval(r);
      if (rates.mayFail) return null;
      const discount = over(pointAt(1), plus(pointAt(1), rates));
      const powers = [pointAt(1)];
      let fall = pointAt(0);
      for (let k = 0; k < r.length; k++) {
        powers.push(times(powers[k], discount));
        fall = plus(fall, times(times(pointAt(k), r[k]), powers[k + 1]));
      }
      return contains(fall, 0) ? null : r.map((_, k) => over(powers[k], fall));
    },
  };
}
