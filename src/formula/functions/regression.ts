import { spend } from "../evaluate/budget.js";
import { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { DIV0, NA, REF, type Scalar } from "../values/scalar.js";
import { divide, mean, sequence, sum } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { matrixOf, numberPairs } from "./lists.js";
import { dot, unitRow } from "./matrices.js";
import { coDeviation, squaredDeviation } from "./moments.js";

const ofPairs = (calculate: (ys: number[], xs: number[]) => number) =>
  declare("array array", (first, second) => calculate(...numberPairs(first, second)));

const slope = (ys: number[], xs: number[]) => divide(coDeviation(xs, ys), squaredDeviation(xs));
const forecast = (x: number, ys: number[], xs: number[]) => mean(ys) + slope(ys, xs) * (x - mean(xs));
const correlation = (ys: number[], xs: number[]) =>
  divide(coDeviation(xs, ys), Math.sqrt(squaredDeviation(xs) * squaredDeviation(ys)));

interface Fit {
  readonly slopes: number[];
  readonly intercept: number;
  /** LINEST's four rows of statistics, with the last variable first. */
  readonly statistics: () => Scalar[][];
}

/** Least squares by modified Gram-Schmidt. `recipes` says how each orthonormal column is made of the given ones. */
function fit(ys: number[], variables: number[][], hasIntercept: boolean): Fit {
  const count = variables.length;
  spend(ys.length * count * count);
  const centre = (values: number[]) => (hasIntercept ? mean(values) : 0);
  const less = (a: number[], times: number, b: number[]) => a.map((value, i) => value - times * b[i]);
  const centres = variables.map(centre);
  const level = centre(ys);
  const columns = variables.map((xs, j) => xs.map((x) => x - centres[j]));
  const recipes = sequence(count).map((j) => unitRow(count, j));
  let residuals = ys.map((y) => y - level);
  let slopes = unitRow(count, -1);
  let explained = 0;
  for (let j = 0; j < count; j++) {
    const length = Math.sqrt(dot(columns[j], columns[j]));
    // Excel drops one of the variables that depend on one another, and doesn't say how it chooses.
    if (!(length > 1e-11 * Math.sqrt(dot(variables[j], variables[j])))) {
      throw new Unsupported("a regression on variables that depend on one another");
    }
    [columns[j], recipes[j]] = [columns[j], recipes[j]].map((values) =>
      values.map((value) => value / length),
    );
    for (let k = j + 1; k < count; k++) {
      const share = dot(columns[j], columns[k]);
      [columns[k], recipes[k]] = [less(columns[k], share, columns[j]), less(recipes[k], share, recipes[j])];
    }
    const share = dot(columns[j], residuals);
    [residuals, slopes] = [less(residuals, share, columns[j]), less(slopes, -share, recipes[j])];
    explained += share * share;
  }
  const statistics = () => {
    const unexplained = dot(residuals, residuals);
    const freedom = ys.length - count - Number(hasIntercept);
    const variance = freedom ? unexplained / freedom : 0;
    const error = (weights: number[], extra = 0) =>
      Math.sqrt(variance * (extra + sum(recipes.map((recipe) => dot(recipe, weights) ** 2))));
    const errors = sequence(count).map((j) => error(unitRow(count, count - 1 - j)));
    return [
      [...errors, hasIntercept ? error(centres, 1 / ys.length) : NA],
      [unexplained ? explained / (explained + unexplained) : 1, Math.sqrt(variance)],
      [explained / count / variance, freedom],
      [explained, unexplained],
    ];
  };
  return { slopes, intercept: level - dot(slopes, centres), statistics };
}

/** A fit of the known ys, and a way to read any xs as rows of observations, laid out as the known ones are. */
function regress(known: Grid, given: Grid | undefined, hasIntercept: boolean, isExponential: boolean) {
  const xs = given ?? new Grid(known.rows, known.columns, (row, column) => row * known.columns + column + 1);
  const isSimple = xs.hasShapeOf(known);
  const isDown = known.columns === 1 && xs.rows === known.rows;
  ensure(isSimple || isDown || (known.rows === 1 && xs.columns === known.columns), REF);
  const ys = matrixOf(known).flat();
  ensure(!isExponential || ys.every((y) => y > 0));
  const variables = isSimple ? [matrixOf(xs).flat()] : matrixOf(isDown ? xs.transposed() : xs);
  return { ...fit(isExponential ? ys.map(Math.log) : ys, variables, hasIntercept), xs, isSimple, isDown };
}

function estimate(isExponential: boolean) {
  return declare(
    "array array? logical?? logical?",
    (known, given, hasIntercept = true, withStatistics = false) => {
      const { slopes, intercept, statistics } = regress(known, given, hasIntercept, isExponential);
      const first = [...slopes.reverse(), intercept].map((value) =>
        isExponential ? Math.exp(value) : value,
      );
      const rows = [first, ...(withStatistics ? statistics() : [])];
      return Grid.ofNumbers(rows.map((row) => first.map((_, i) => row[i] ?? NA)));
    },
  );
}

function predict(isExponential: boolean) {
  return declare("array array? array? logical??", (known, given, wanted, hasIntercept = true) => {
    const { slopes, intercept, xs, isSimple, isDown } = regress(known, given, hasIntercept, isExponential);
    const at = (point: number[]) => {
      ensure(point.length === slopes.length, REF);
      return isExponential ? Math.exp(intercept + dot(slopes, point)) : intercept + dot(slopes, point);
    };
    const points = wanted ?? xs;
    if (isSimple) return Grid.ofNumbers(matrixOf(points).map((row) => row.map((x) => at([x]))));
    if (isDown) return Grid.ofNumbers(matrixOf(points).map((point) => [at(point)]));
    return Grid.ofNumbers([matrixOf(points.transposed()).map(at)]);
  });
}

export const REGRESSION = {
  CORREL: ofPairs(correlation),
  PEARSON: ofPairs(correlation),
  RSQ: ofPairs((ys, xs) => correlation(ys, xs) ** 2),
  "COVARIANCE.P": ofPairs((ys, xs) => coDeviation(xs, ys) / xs.length),
  "COVARIANCE.S": ofPairs((ys, xs) => divide(coDeviation(xs, ys), xs.length - 1)),
  SLOPE: ofPairs(slope),
  INTERCEPT: ofPairs((ys, xs) => forecast(0, ys, xs)),
  STEYX: ofPairs((ys, xs) => {
    ensure(xs.length > 2, DIV0);
    const gradient = slope(ys, xs);
    return Math.sqrt(squaredDeviation(ys.map((y, i) => y - gradient * xs[i])) / (xs.length - 2));
  }),
  "FORECAST.LINEAR": declare("number array array", (x, ys, xs) => forecast(x, ...numberPairs(ys, xs))),
  LINEST: estimate(false),
  LOGEST: estimate(true),
  TREND: predict(false),
  GROWTH: predict(true),
};
