import { toNumber } from "../values/coerce.js";
import { forEachValue } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import { Lambda, type Value } from "../evaluate/value.js";
import { DIV0, NA, type Scalar } from "../values/scalar.js";
import { largest, mean, smallest, sum } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { numberPairs } from "./lists.js";
import { choosing, combinations } from "./mathematics.js";
import * as moments from "./moments.js";

/** Counts the values of ranges that pass one test, and the lone values that pass another. */
function counter(inRange: (value: Scalar) => boolean, alone: (value: Scalar) => boolean) {
  return declare("context ...value", (context: Context, values: Value[]) => {
    let total = 0;
    for (const value of values) {
      if (forEachValue(value, context, (item, count) => (total += inRange(item) ? count : 0))) continue;
      if (!(value instanceof Lambda) && alone(value)) total++;
    }
    return total;
  });
}

function skewness(xs: number[]): number {
  const n = xs.length;
  return (moments.standardMoment(xs, 3, moments.sampleDeviation(xs)) * n) / ((n - 1) * (n - 2));
}

function kurtosis(xs: number[]): number {
  const n = xs.length;
  const moment = moments.standardMoment(xs, 4, moments.sampleDeviation(xs));
  return ((moment * n * (n + 1)) / (n - 1) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3));
}

function permutations(n: number, k: number): number {
  let result = combinations(n, k);
  for (let factor = 2; factor <= k && result < Infinity; factor++) result *= factor;
  return result;
}

/** Each of these has a twin, ending in A, that counts texts and logicals. */
const TWINNED = {
  AVERAGE: ["AVERAGEA", mean],
  MAX: ["MAXA", largest],
  MIN: ["MINA", smallest],
  "VAR.S": ["VARA", moments.sampleVariance],
  "VAR.P": ["VARPA", moments.populationVariance],
  "STDEV.S": ["STDEVA", moments.sampleDeviation],
  "STDEV.P": ["STDEVPA", moments.populationDeviation],
} as const;

export const STATISTICS = {
  ...Object.fromEntries(
    Object.entries(TWINNED).flatMap(([name, [twin, calculate]]) => [
      [name, declare("...numbers", calculate)],
      [twin, declare("...allAsNumbers", calculate)],
    ]),
  ),
  COUNT: counter(
    (value) => typeof value === "number",
    (value) => typeof toNumber(value) === "number",
  ),
  COUNTA: counter(
    (value) => value !== null,
    () => true,
  ),
  DEVSQ: declare("...numbers", (xs) => (xs.length ? moments.squaredDeviation(xs) : NaN)),
  AVEDEV: declare("...numbers", (xs) => {
    ensure(xs.length > 0);
    const centre = mean(xs);
    return mean(xs.map((x) => Math.abs(x - centre)));
  }),
  GEOMEAN: declare("...numbers", (xs) =>
    xs.length && xs.every((x) => x > 0) ? Math.exp(mean(xs.map(Math.log))) : NaN,
  ),
  HARMEAN: declare("...numbers", (xs) => {
    ensure(xs.length > 0, NA);
    return xs.every((x) => x > 0) ? 1 / mean(xs.map((x) => 1 / x)) : NaN;
  }),
  SKEW: declare("...numbers", skewness),
  "SKEW.P": declare(
    "...numbers",
    (xs) => moments.standardMoment(xs, 3, moments.populationDeviation(xs)) / xs.length,
  ),
  KURT: declare("...numbers", kurtosis),
  STANDARDIZE: declare("number number number", (x, centre, spread) =>
    spread > 0 ? (x - centre) / spread : NaN,
  ),
  FISHER: declare("number", Math.atanh),
  FISHERINV: declare("number", Math.tanh),
  PERMUT: choosing(permutations),
  PERMUTATIONA: choosing((n, k) => n ** k),
  PROB: declare("array array number number?", (values, chances, lowest, highest = lowest) => {
    const [xs, ps] = numberPairs(values, chances);
    ensure(xs.length > 0, DIV0);
    ensure(Math.abs(sum(ps) - 1) < 1e-7);
    return sum(ps.filter((_, i) => xs[i] >= lowest && xs[i] <= highest));
  }),
};
