// Derivatives of a black box. Formulas that we can read are differentiated exactly instead.
import { identity, type Matrix } from "./matrices.js";
import { filled, scaled, unit, withLast, type Vector } from "./vectors.js";

const cornersByDimension: Matrix[] = [];

/** m + 1 directions of length 1 that add up to nothing. */
export function simplexCorners(dimension: number): Matrix {
  if (dimension === 1) return [unit(1, 0, -1), unit(1, 0)];
  const across = Math.sqrt(1 - 1 / dimension ** 2);
  return (cornersByDimension[dimension] ??= [
    ...simplexCorners(dimension - 1).map((corner) => withLast(scaled(corner, across), -1 / dimension)),
    unit(dimension, dimension - 1),
  ]);
}

/** By how much the values at a stencil's probes exceed the first, at its centre, in all. It is not negative for a convex function. */
export function secondDifference(values: Vector): number {
  return values.reduce((sum, value) => sum + (value - values[0]), 0);
}

/** A function's slope on each side of a point. A convex function's subgradients there lie between the two. */
export interface SideSlopes {
  readonly backward: number;
  readonly forward: number;
}

/** From the rises over a step ahead and a step behind. `noise` in each value moves the slopes apart by all that it can. */
export function sideSlopes(ahead: number, behind: number, step = 1, noise = 0): SideSlopes {
  return { backward: -(behind + 2 * noise) / step, forward: (ahead + 2 * noise) / step };
}

/** The first and second derivatives at a point. */
export interface Parabola {
  readonly slope: number;
  readonly bend: number;
}

/** From the rises over two different moves along a line: to either side, or both to one side. */
export function parabolaThrough(move: number, rise: number, otherMove: number, otherRise: number): Parabola {
  const [chord, otherChord] = [rise / move, otherRise / otherMove];
  const span = move - otherMove;
  return { slope: (otherChord * move - chord * otherMove) / span, bend: (2 * (chord - otherChord)) / span };
}

export interface Derivatives {
  readonly gradient: Vector;
  readonly hessian: Matrix;
}

/**
 * The first and second derivatives of several functions at a point, from differences over these steps.
 * No probe leaves the bounds: next to one, they are taken a step further in and carried back.
 */
export function derivativesAt(
  functions: (point: Vector) => Vector,
  point: Vector,
  wanted: Vector,
  { lower, upper }: { lower: Vector; upper: Vector },
): Derivatives[] {
  const steps = wanted.map((step, i) => Math.min(step, (upper[i] - lower[i]) / 4));
  const centre = point.map((x, i) =>
    Math.min(Math.max(x, lower[i] + 1.01 * steps[i]), upper[i] - 1.01 * steps[i]),
  );
  const moved = (i: number, sign: number, j = -1): Vector => {
    const probe = centre.slice();
    probe[i] += sign * steps[i];
    if (j >= 0) probe[j] += steps[j];
    return functions(probe);
  };

  const middle = functions(centre);
  const results = middle.map(() => ({ gradient: filled(point.length), hessian: identity(point.length, 0) }));
  const ahead: Vector[] = [];
  for (let i = 0; i < point.length; i++) {
    if (steps[i] === 0) continue;
    ahead[i] = moved(i, 1);
    const behind = moved(i, -1);
    results.forEach(({ gradient, hessian }, f) => {
      const along = parabolaThrough(steps[i], ahead[i][f] - middle[f], -steps[i], behind[f] - middle[f]);
      gradient[i] = along.slope;
      hessian[i][i] = along.bend;
    });
    for (let j = 0; j < i; j++) {
      if (steps[j] === 0) continue;
      const both = moved(i, 1, j);
      results.forEach(({ hessian }, f) => {
        hessian[i][j] = hessian[j][i] =
          (both[f] - ahead[i][f] - ahead[j][f] + middle[f]) / (steps[i] * steps[j]);
      });
    }
  }
  for (const { gradient, hessian } of results)
    hessian.forEach((row, i) => row.forEach((bend, j) => (gradient[i] += bend * (point[j] - centre[j]))));
  return results;
}

/** As a share of x, the step at which a central difference's own error matches its rounding. */
const CENTRAL_STEP = Math.cbrt(Number.EPSILON);

/** The slope of f at x, where it has this value. It is one-sided next to where f has none, and NaN if neither side has. */
export function centralDifference(f: (x: number) => number, x: number, value: number): number {
  const step = CENTRAL_STEP * (Math.abs(x) || 1);
  const [after, before] = [f(x + step), f(x - step)];
  return ([(after - before) / 2, after - value, value - before].find(Number.isFinite) ?? NaN) / step;
}
