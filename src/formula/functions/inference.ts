import type { Grid } from "../values/grid.js";
import { DIV0, NA } from "../values/scalar.js";
import { divide, mean, sum } from "./arithmetic.js";
import { chiSquared, fisher, studentBeyond, studentSize } from "./continuous.js";
import { declare, ensure } from "./declare.js";
import { numberPairs, numbersIn } from "./lists.js";
import { sampleDeviation, sampleVariance, squaredDeviation } from "./moments.js";
import { normalBelow, normalQuantile } from "./special.js";

/** The difference of means, its variance, and the degrees of freedom: paired, pooled, or by Welch's rule. */
function difference(first: Grid, second: Grid, kind: number): number[] {
  if (kind === 1) {
    const [xs, ys] = numberPairs(first, second);
    const gaps = xs.map((x, i) => x - ys[i]);
    return [mean(gaps), sampleVariance(gaps) / gaps.length, gaps.length - 1];
  }
  const [xs, ys] = [numbersIn(first.values()), numbersIn(second.values())];
  const [m, n] = [xs.length, ys.length];
  const gap = mean(xs) - mean(ys);
  if (kind === 2) {
    return [gap, divide(squaredDeviation(xs) + squaredDeviation(ys), m + n - 2) * (1 / m + 1 / n), m + n - 2];
  }
  const [a, b] = [sampleVariance(xs) / m, sampleVariance(ys) / n];
  return [gap, a + b, (a + b) ** 2 / (a ** 2 / (m - 1) + b ** 2 / (n - 1))];
}

function confidence(size: (alpha: number, count: number) => number) {
  return declare("number number integer", (alpha, spread, count) => {
    ensure(alpha > 0 && alpha < 1 && spread > 0 && count >= 1);
    return (size(alpha, count) * spread) / Math.sqrt(count);
  });
}

export const INFERENCE = {
  "CONFIDENCE.NORM": confidence((alpha) => -normalQuantile(alpha / 2)),
  "CONFIDENCE.T": confidence((alpha, count) => {
    ensure(count > 1, DIV0);
    return studentSize(alpha, count - 1);
  }),
  "Z.TEST": declare("numbers number number?", (xs, centre, spread) => {
    ensure(xs.length > 0, NA);
    ensure(spread === undefined || spread > 0);
    return normalBelow(divide((centre - mean(xs)) * Math.sqrt(xs.length), spread ?? sampleDeviation(xs)));
  }),
  "T.TEST": declare("array array integer integer", (first, second, tails, kind) => {
    ensure((tails === 1 || tails === 2) && kind >= 1 && kind <= 3);
    const [gap, variance, freedom] = difference(first, second, kind);
    return (studentBeyond(divide(gap, Math.sqrt(variance)), freedom) * tails) / 2;
  }),
  "F.TEST": declare("arrayNumbers arrayNumbers", (xs, ys) => {
    const ratio = divide(sampleVariance(xs), sampleVariance(ys));
    ensure(ratio > 0, DIV0);
    return 2 * Math.min(...fisher(xs.length - 1, ys.length - 1).tails(ratio));
  }),
  "CHISQ.TEST": declare("array array", (observed, expected) => {
    ensure(observed.size > 1, NA);
    const [xs, ys] = numberPairs(observed, expected);
    const statistic = sum(xs.map((x, i) => divide((x - ys[i]) ** 2, ys[i])));
    ensure(xs.length > 0, DIV0);
    ensure(statistic >= 0);
    return chiSquared((observed.rows - 1) * (observed.columns - 1) || observed.size - 1).tails(statistic)[1];
  }),
};
