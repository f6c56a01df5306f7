import type { Interval } from "../../ir/interval.js";
import { type Form, FormSum } from "./form.js";

/** weight × a × b */
export interface Product {
  readonly weight: number;
  readonly a: Form;
  readonly b: Form;
}

/** weight × form², with a positive weight. */
export interface Square {
  readonly weight: number;
  readonly form: Form;
}

/** The most columns in a dense matrix. */
const MOST_DENSE = 1000;
/** A pivot within this share of its own terms is rounding. */
const FLAT = 1e-12;

/** The columns that some products use, rising, and the symmetric matrix Q for which their second-order part is xᵀQx. */
export function matrixOf(products: readonly Product[]): { columns: number[]; matrix: Float64Array[] } | null {
  const used = new Set<number>();
  for (const { a, b } of products)
    for (const form of [a, b]) for (const column of form.columns) used.add(column);
  if (used.size > MOST_DENSE) return null;
  const columns = [...used].sort((a, b) => a - b);
  const places = new Map(columns.map((column, at) => [column, at]));
  const matrix = columns.map(() => new Float64Array(columns.length));
  for (const { weight, a, b } of products) {
    const across = b.columns.map((column) => places.get(column)!);
    a.columns.forEach((column, i) => {
      const [line, factor] = [matrix[places.get(column)!], weight * a.weights[i]];
      for (let j = 0; j < across.length; j++) line[across[j]] += factor * b.weights[j];
    });
  }
  matrix.forEach((line, i) => {
    for (let j = 0; j < i; j++) line[j] = matrix[j][i] = (line[j] + matrix[j][i]) / 2;
  });
  return { columns, matrix };
}

/**
 * Some products as squares and a linear part, by Cholesky's method with pivoting; null if they are not convex.
 * What a singular matrix leaves over may have either sign, so its most over the ranges comes off the constant.
 */
export function asSquares(
  products: readonly Product[],
  ranges: readonly Interval[],
): { squares: Square[]; linear: Form } | null {
  const dense = matrixOf(products);
  if (!dense) return null;
  const { columns, matrix } = dense;
  const diagonal = matrix.map((line, at) => line[at]);
  const open = new Set(columns.keys());
  const squares: Square[] = [];
  for (;;) {
    let [pivot, best] = [-1, FLAT];
    for (const at of open)
      if (diagonal[at] > 0 && matrix[at][at] / diagonal[at] > best)
        [pivot, best] = [at, matrix[at][at] / diagonal[at]];
    if (pivot < 0) break;
    const line = matrix[pivot];
    const others = [...open].filter((at) => line[at] !== 0);
    const weights = others.map((at) => line[at] / line[pivot]);
    squares.push({
      weight: line[pivot],
      form: { columns: others.map((at) => columns[at]), weights, constant: 0 },
    });
    open.delete(pivot);
    others.forEach((i, k) => {
      if (i !== pivot) for (const j of others) matrix[i][j] -= weights[k] * line[j];
    });
  }

  const sum = new FormSum();
  const reach = (at: number) => Math.max(-ranges[columns[at]].lo, ranges[columns[at]].hi);
  for (const i of open) {
    for (const j of open) {
      const rest = Math.abs(matrix[i][j]);
      if (rest === 0) continue;
      if (!(rest <= FLAT * Math.sqrt(diagonal[i] * diagonal[j]) && reach(i) * reach(j) < Infinity))
        return null;
      sum.addConstant(-rest * reach(i) * reach(j));
    }
  }
  for (const { weight, a, b } of products) {
    sum.add(weight * b.constant, a);
    sum.add(weight * a.constant, { ...b, constant: 0 });
  }
  return { squares, linear: sum.take() };
}
