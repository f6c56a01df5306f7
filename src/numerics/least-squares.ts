import { filled, type Vector } from "./vectors.js";

/** A column that lies this near the span of those before it adds no new direction. */
const DEPENDENT = 1e-13;

/** I − vvᵀ × weight, on the rows from `first` up to `end`. */
interface Reflection {
  readonly vector: number[];
  readonly weight: number;
  readonly first: number;
  readonly end: number;
}

/**
 * Householder's QR factorisation. Unlike the normal equations it doesn't square the condition, and the columns'
 * units don't matter. A dependent column takes no row of R, so rounding can't pass for a direction.
 */
export class QR {
  /** The columns of R, each as long as the rank. */
  readonly triangle: number[][];
  private readonly reflections: Reflection[] = [];
  /** The column that each row of R begins in. */
  private readonly pivots: number[] = [];

  /** It overwrites the columns. */
  constructor(columns: readonly number[][]) {
    const tops = columns.map((column, j) => {
      const first = this.reflections.length;
      const whole = lengthOf(column, 0);
      this.reflect(column);
      const rest = lengthOf(column, first);
      if (!(rest > DEPENDENT * whole)) return column.slice(0, first);
      let end = column.length;
      while (column[end - 1] === 0) end--;
      const diagonal = column[first] > 0 ? -rest : rest;
      const top = column.slice(0, first + 1).fill(diagonal, first);
      for (let i = first; i < end; i++) column[i] /= -diagonal;
      column[first] += 1;
      this.reflections.push({ vector: column, weight: 1 / column[first], first, end });
      this.pivots.push(j);
      return top;
    });
    this.triangle = tops.map((top) => padded(top, this.rank));
  }

  get rank(): number {
    return this.reflections.length;
  }

  /** The part of a vector that the columns can explain, in the coordinates of R. */
  project(vector: number[]): number[] {
    return this.reflect(vector.slice()).slice(0, this.rank);
  }

  /** The weights of the columns whose sum comes nearest the vector. A dependent column gets 0. */
  solve(vector: number[]): number[] {
    const rest = this.project(vector);
    const weights = filled(this.triangle.length);
    for (let k = this.rank - 1; k >= 0; k--) {
      const column = this.triangle[this.pivots[k]];
      const weight = (weights[this.pivots[k]] = rest[k] / column[k]);
      for (let i = 0; i < k; i++) rest[i] -= weight * column[i];
    }
    return weights;
  }

  private reflect(column: number[]): number[] {
    for (const { vector, weight, first, end } of this.reflections) {
      let sum = 0;
      for (let i = first; i < end; i++) sum += vector[i] * column[i];
      if (sum === 0) continue;
      sum *= weight;
      for (let i = first; i < end; i++) column[i] -= sum * vector[i];
    }
    return column;
  }
}

/** The length of a column from one row on, even where the squares overflow or vanish. */
export function lengthOf(column: Vector, first = 0): number {
  let sum = 0;
  for (let i = first; i < column.length; i++) sum += column[i] * column[i];
  if (sum > 1e-280 && sum < 1e280) return Math.sqrt(sum);
  let largest = 0;
  for (let i = first; i < column.length; i++) largest = Math.max(largest, Math.abs(column[i]));
  if (largest === 0) return 0;
  sum = 0;
  for (let i = first; i < column.length; i++) sum += (column[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** A copy, made as long as this with zeros. */
export function padded(vector: Vector, length: number): number[] {
  const longer = filled(length);
  for (let i = 0; i < vector.length; i++) longer[i] = vector[i];
  return longer;
}
