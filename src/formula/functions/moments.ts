import { DIV0 } from "../values/scalar.js";
import { divide, mean, sum } from "./arithmetic.js";
import { ensure } from "./declare.js";

/** The sum of products of deviations from the means. Taking the means first avoids cancellation. */
export function coDeviation(xs: readonly number[], ys: readonly number[]): number {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  return sum(xs.map((x, i) => (x - meanX) * (ys[i] - meanY)));
}

export const squaredDeviation = (xs: readonly number[]): number => coDeviation(xs, xs);
export const sampleVariance = (xs: readonly number[]): number => divide(squaredDeviation(xs), xs.length - 1);
export const populationVariance = (xs: readonly number[]): number => squaredDeviation(xs) / xs.length;
export const sampleDeviation = (xs: readonly number[]): number => Math.sqrt(sampleVariance(xs));
export const populationDeviation = (xs: readonly number[]): number => Math.sqrt(populationVariance(xs));

/** The sum of the standardised values, each raised to a power. There must be at least that many of them. */
export function standardMoment(xs: readonly number[], power: number, deviation: number): number {
  ensure(xs.length >= power && deviation > 0, DIV0);
  const centre = mean(xs);
  return sum(xs.map((x) => ((x - centre) / deviation) ** power));
}
