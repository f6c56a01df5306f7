import { spendOnArray } from "../../formula/evaluate/budget.js";
import type { Argument } from "../../formula/evaluate/call.js";
import { Lambda, Reference } from "../../formula/evaluate/value.js";
import { forEachPlace, Grid } from "../../formula/values/grid.js";
import { DIV0, ErrorValue } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import type { Algebra } from "./algebra.js";
import { type Rule, type Rules, type Tools, valueOf } from "./rule-tools.js";
import { deviations, mean, square, sum } from "./list-rules.js";
import { kindOf, Moving, type Term } from "./term.js";

function gridsOf(args: readonly Argument[], { reader }: Tools): Grid[] | undefined {
  const values = args.map(valueOf);
  const isOdd = (value: unknown) =>
    value instanceof Lambda ||
    value instanceof ErrorValue ||
    (value instanceof Reference && value.areas.length > 1);
  return values.some(isOdd) ? undefined : values.map((value) => reader.grid(value));
}

/** Leaves out the factors of 1 and the terms of 0 that masks and sparse matrices are full of. */
function addProduct(factors: readonly Term[], terms: Term[], algebra: Algebra): void {
  if (factors.includes(0) && !factors.some((factor) => algebra.canFail(factor))) return;
  terms.push(factors.reduce((a, b) => algebra.times(a, b)));
}

const sumOfProducts: Rule = ({ args }, tools) => {
  const { algebra } = tools;
  const grids = gridsOf(args, tools);
  if (!grids?.every((grid) => grid.hasShapeOf(grids[0]))) return undefined;
  const terms: Term[] = [];
  forEachPlace(grids, (row, column, count) => {
    addProduct([count, ...grids.map((grid) => algebra.summand(grid.at(row, column)))], terms, algebra);
  });
  return sum(terms, algebra);
};

const matrixProduct: Rule = ({ args }, tools) => {
  const { algebra } = tools;
  const grids = gridsOf(args, tools);
  if (!grids || grids[0].columns !== grids[1].rows) return undefined;
  const [{ rows, columns: inner }, { columns }] = grids;
  const [left, right] = grids.map((grid) => grid.values());
  if (![left, right].every((terms) => terms.every((term) => kindOf(term) === "number"))) return undefined;
  spendOnArray(rows * columns);
  const results: Term[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const terms: Term[] = [];
      for (let k = 0; k < inner; k++)
        addProduct([left[row * inner + k], right[k * columns + column]], terms, algebra);
      results.push(sum(terms, algebra));
    }
  }
  return Grid.of(rows, columns, failingTogether(results, [...left, ...right], algebra));
};

/** An error anywhere in a matrix spoils all of a product, also the entries that don't use it. */
function failingTogether(results: Term[], operands: readonly Term[], algebra: Algebra): Term[] {
  const fallible = operands.filter((term) => algebra.canFail(term));
  if (fallible.length === 0) return results;
  const zero = sum(
    fallible.map((term) => algebra.binary(Op.Multiply, 0, term)),
    algebra,
  );
  return results.map((result) => algebra.binary(Op.Add, zero, result));
}

/** A rule for a function of two lists, which passes over the places where either has no number. */
function ofPairs(least: number, lower: (xs: Term[], ys: Term[], algebra: Algebra) => Term | undefined): Rule {
  return ({ args }, tools) => {
    const grids = gridsOf(args, tools);
    if (!grids || grids[0].size !== grids[1].size) return undefined;
    const rows = Math.max(...grids.map((grid) => grid.distinctRows));
    const endsBlank = grids.every((grid) => grid.columns === 1 && grid.at(grid.rows - 1, 0) === null);
    const [firsts, seconds] = grids.map((grid) => grid.values(endsBlank ? rows : undefined));
    const xs: Term[] = [];
    const ys: Term[] = [];
    for (let at = 0; at < firsts.length; at++) {
      const pair = [firsts[at], seconds[at]];
      if (pair.every((term) => kindOf(term) === "number")) {
        xs.push(pair[0]);
        ys.push(pair[1]);
      } else if (
        pair.some((term) => tools.algebra.canFail(term) || (term instanceof Moving && term.kind !== "number"))
      ) {
        return undefined;
      }
    }
    return xs.length >= least ? lower(xs, ys, tools.algebra) : undefined;
  };
}

const sumOverPairs = (lower: (x: Term, y: Term, algebra: Algebra) => Term) =>
  ofPairs(1, (xs, ys, algebra) =>
    sum(
      xs.map((x, at) => lower(x, ys[at], algebra)),
      algebra,
    ),
  );

const ofSquares = (op: Op) =>
  sumOverPairs((x, y, algebra) => algebra.binary(op, square(x, algebra), square(y, algebra)));

function coDeviation(xs: Term[], ys: Term[], algebra: Algebra): Term {
  const dxs = deviations(xs, algebra);
  const dys = xs === ys ? dxs : deviations(ys, algebra);
  return sum(
    dxs.map((dx, at) => algebra.binary(Op.Multiply, dx, dys[at])),
    algebra,
  );
}

type OfPairs = (firsts: Term[], seconds: Term[], algebra: Algebra) => Term;

/** Out here, it holds on to nothing of the compiler. */
const dividesByZero = () => DIV0;

/** A statistic of pairs, whose one error of its own is a division by 0. */
const statistic = (least: number, lower: OfPairs) =>
  ofPairs(least, (firsts, seconds, algebra) => {
    const inOrder = firsts.flatMap((first, at) => [first, seconds[at]]);
    return algebra.writeOut(inOrder, () => lower(firsts, seconds, algebra), dividesByZero);
  });

const covariance = (lost: number) =>
  statistic(lost + 1, (xs, ys, algebra) => algebra.over(coDeviation(xs, ys, algebra), xs.length - lost));

const slope: OfPairs = (ys, xs, algebra) =>
  algebra.over(coDeviation(xs, ys, algebra), coDeviation(xs, xs, algebra));

function correlation(ys: Term[], xs: Term[], algebra: Algebra): Term {
  const spreads = algebra.times(coDeviation(xs, xs, algebra), coDeviation(ys, ys, algebra));
  return algebra.over(coDeviation(xs, ys, algebra), algebra.unary(Op.Sqrt, spreads));
}

const forecast =
  (x: Term): OfPairs =>
  (ys, xs, algebra) =>
    algebra.plus(
      mean(ys, algebra),
      algebra.times(slope(ys, xs, algebra), algebra.minus(x, mean(xs, algebra))),
    );

/** Functions of arrays, in which something moves. */
export const ARRAYS: Rules = {
  SUMPRODUCT: sumOfProducts,
  MMULT: matrixProduct,
  SUMXMY2: sumOverPairs((x, y, algebra) => square(algebra.binary(Op.Subtract, x, y), algebra)),
  SUMX2MY2: ofSquares(Op.Subtract),
  SUMX2PY2: ofSquares(Op.Add),
  SLOPE: statistic(2, slope),
  INTERCEPT: statistic(2, forecast(0)),
  "FORECAST.LINEAR"(call, tools) {
    const [x, ...args] = call.args as Term[];
    const isPlain = kindOf(x) === "number" && !tools.algebra.canFail(x);
    return isPlain ? statistic(2, forecast(x))({ ...call, args }, tools) : undefined;
  },
  CORREL: statistic(2, correlation),
  PEARSON: statistic(2, correlation),
  RSQ: statistic(2, (ys, xs, algebra) => square(correlation(ys, xs, algebra), algebra)),
  "COVARIANCE.P": covariance(0),
  "COVARIANCE.S": covariance(1),
};
