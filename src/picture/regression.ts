import { dot } from "../numerics/vectors.js";
import type { Point } from "../solver/problem.js";

/** The least and the greatest of the values. */
export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

export function spread(values: Iterable<number>): number {
  const [low, high] = extent(values);
  return high - low;
}

/** A coordinate of a point, less these multiples of other coordinates. */
export function residual(point: Point, input: number, others: readonly number[], slopes: Point): number {
  return slopes.reduce((rest, slope, j) => rest - slope * point[others[j]], point[input]);
}

/** The least-squares slopes of one coordinate of the points on some others, by Gram–Schmidt. */
export function slopesOn(points: readonly Point[], input: number, others: readonly number[]): number[] {
  const basis: { column: number[]; mix: number[] }[] = [];
  const reduce = (coordinate: number, mix: number[]) => {
    let column = centred(points, coordinate);
    for (const earlier of basis) {
      const share = dot(column, earlier.column) / dot(earlier.column, earlier.column);
      column = column.map((value, i) => value - share * earlier.column[i]);
      mix = mix.map((value, j) => value - share * earlier.mix[j]);
    }
    return { column, mix };
  };
  others.forEach((other, j) => {
    const reduced = reduce(
      other,
      others.map((_, k) => (k === j ? 1 : 0)),
    );
    if (spread(reduced.column) > 1e-12 * spread(centred(points, other))) basis.push(reduced);
  });
  const none = others.map(() => 0);
  return reduce(input, none).mix.map((value) => 0 - value);
}

function centred(points: readonly Point[], input: number): number[] {
  // Differences from one point are exact however far from zero a tiny region lies.
  const column = points.map((point) => point[input] - points[0][input]);
  const mean = column.reduce((sum, value) => sum + value, 0) / column.length;
  return column.map((value) => value - mean);
}
