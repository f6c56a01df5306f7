import { addTo, dot, filled, ofDoubles, scaled, triple, unit, type Vector } from "./vectors.js";

/** A list of rows. */
export type Matrix = readonly Vector[];

export function identity(size: number, diagonal = 1): number[][] {
  const rows: number[][] = [];
  for (let axis = 0; axis < size; axis++) rows.push(unit(size, axis, diagonal));
  return rows;
}

export function times(matrix: Matrix, vector: Vector): number[] {
  if (matrix.length === 3)
    return triple(dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector));
  const product = ofDoubles(matrix.length);
  for (let i = 0; i < matrix.length; i++) product[i] = dot(matrix[i], vector);
  return product;
}

/** Σ weightᵢ × rowᵢ, which is the transpose times the weights. */
export function combine(matrix: Matrix, weights: Vector): number[] {
  if (matrix[0]?.length === 3) return combineTriples(matrix, weights);
  const sum = filled(matrix[0]?.length ?? 0);
  for (let i = 0; i < matrix.length; i++) addTo(sum, matrix[i], weights[i]);
  return sum;
}

function combineTriples(matrix: Matrix, weights: Vector): number[] {
  let x = 0,
    y = 0,
    z = 0;
  for (let i = 0; i < matrix.length; i++) {
    const row = matrix[i];
    x += weights[i] * row[0];
    y += weights[i] * row[1];
    z += weights[i] * row[2];
  }
  return triple(x, y, z);
}

/** The lower triangular L with L Lᵀ = matrix, or null unless the matrix is positive definite. */
export function cholesky(matrix: Matrix): number[][] | null {
  const lower = identity(matrix.length, 0);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - dot(lower[i], lower[j]);
      if (i === j && !(rest > 0)) return null;
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  }
  return lower;
}

/** Solves L x = b for a lower triangular L. */
export function solveLower(lower: Matrix, b: Vector): number[] {
  const x = ofDoubles(lower.length);
  for (let i = 0; i < lower.length; i++) {
    let rest = b[i];
    for (let j = 0; j < i; j++) rest -= lower[i][j] * x[j];
    x[i] = rest / lower[i][i];
  }
  return x;
}

/** Solves Lᵀ x = b for a lower triangular L. */
export function solveLowerTransposed(lower: Matrix, b: Vector): number[] {
  const x = scaled(b, 1);
  for (let i = lower.length - 1; i >= 0; i--) {
    x[i] /= lower[i][i];
    for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
  }
  return x;
}

/** The inverse, by elimination with row pivoting, or null if the matrix is singular. */
export function invert(matrix: Matrix): number[][] | null {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...unit(size, i)]);
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let i = column + 1; i < size; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[pivot][column])) pivot = i;
    }
    const divisor = rows[pivot][column];
    if (divisor === 0) return null;
    const pivotRow = rows[pivot].map((entry) => entry / divisor);
    rows[pivot] = rows[column];
    rows[column] = pivotRow;
    for (const row of rows) if (row !== pivotRow) addTo(row, pivotRow, -row[column]);
  }
  return rows.map((row) => row.slice(size));
}
