import { spend, spendOnArray } from "../evaluate/budget.js";
import { Grid } from "../values/grid.js";
import { VALUE } from "../values/scalar.js";
import { sequence } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { matrixOf } from "./lists.js";

export function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const unitRow = (size: number, one: number): number[] => sequence(size).map((i) => Number(i === one));

/** Gauss-Jordan elimination with partial pivoting, in place, on the rows' square left part. Gives its determinant. */
function eliminate(rows: number[][]): number {
  spend((rows.length ** 2 * rows[0].length) / 8);
  let determinant = 1;
  for (let k = 0; k < rows.length; k++) {
    let best = k;
    for (let i = k; i < rows.length; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k];
    if (pivot[k] === 0) return 0;
    determinant *= best === k ? pivot[k] : -pivot[k];
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      for (let j = k; factor !== 0 && j < row.length; j++) row[j] -= factor * pivot[j];
    }
  }
  return determinant;
}

function squareOf(grid: Grid): number[][] {
  ensure(grid.rows === grid.columns, VALUE);
  return matrixOf(grid);
}

export const MATRICES = {
  MMULT: declare("array array", (left, right) => {
    ensure(left.columns === right.rows, VALUE);
    spendOnArray(left.rows * right.columns);
    spend((left.size * right.columns) / 8);
    const [rows, columns] = [matrixOf(left), matrixOf(right.transposed())];
    const products = rows.map((row) => columns.map((column) => dot(row, column)));
    ensure(products.every((row) => row.every(Number.isFinite)));
    return Grid.ofNumbers(products);
  }),
  MDETERM: declare("array", (grid) => eliminate(squareOf(grid))),
  MINVERSE: declare("array", (grid) => {
    const size = grid.rows;
    const rows = squareOf(grid).map((row, i) => [...row, ...unitRow(size, i)]);
    eliminate(rows);
    ensure(rows.every((row, i) => row[i] !== 0));
    return Grid.ofNumbers(rows.map((row, i) => row.slice(size).map((value) => value / row[i])));
  }),
  MUNIT: declare(
    "integer",
    (size) => (size < 1 ? VALUE : new Grid(size, size, (row, column) => Number(row === column))),
    {
      givesOther: true,
    },
  ),
};
