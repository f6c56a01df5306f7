import type { Row } from "./linear-program.js";
import { cholesky, solveLower, solveLowerTransposed, type Matrix } from "./matrices.js";
import { addTo, dot, filled, minus, norm, scaled, type Vector } from "./vectors.js";

export interface QuadraticResult {
  readonly point: Vector;
  /** One per row, each ≥ 0. */
  readonly multipliers: Vector;
}

/** A row whose normal lies this near the span of the others adds no new direction. */
const DEPENDENT = 1e-10;

/**
 * Minimises ½ xᵀ H x + cost · x where every row holds.
 * Null if H is not positive definite, or the rows can't all hold.
 */
export function solveQuadratic(hessian: Matrix, cost: Vector, rows: readonly Row[]): QuadraticResult | null {
  const lower = cholesky(hessian);
  if (!lower) return null;
  const roundRows = rows.map(({ slope, limit }) => ({ slope: solveLower(lower, slope), limit }));
  const nearest = nearestPoint(scaled(solveLower(lower, cost), -1), roundRows);
  return nearest && { ...nearest, point: solveLowerTransposed(lower, nearest.point) };
}

/**
 * The point nearest the target where every row holds, or null if there is none. It takes in the most broken
 * row, lets go of those whose multipliers fall to 0 on the way, and repeats (Goldfarb and Idnani's method).
 */
export function nearestPoint(target: Vector, rows: readonly Row[]): QuadraticResult | null {
  const point = target.slice();
  const multipliers = filled(rows.length);
  const lengths = rows.map(({ slope }) => norm(slope));
  const active: number[] = [];
  let entering = -1;
  for (let moves = 0; moves < 50 + 30 * target.length; moves++) {
    if (entering < 0) entering = mostBroken(rows, lengths, point, active, 1e-15 * norm(minus(point, target)));
    if (entering < 0) return { point, multipliers };

    const { slope, limit } = rows[entering];
    const { across, along } = split(
      slope,
      active.map((i) => rows[i].slope),
    );
    const reach = norm(across) > DEPENDENT * lengths[entering] ? dot(across, across) : 0;
    let step = reach > 0 ? (dot(slope, point) - limit) / reach : Infinity;
    let leaving = -1;
    for (let k = 0; k < active.length; k++) {
      if (along[k] > 0 && multipliers[active[k]] / along[k] < step)
        [step, leaving] = [multipliers[active[k]] / along[k], k];
    }
    if (!(step < Infinity)) return null;

    if (reach > 0) addTo(point, across, -step);
    active.forEach((i, k) => (multipliers[i] = k === leaving ? 0 : multipliers[i] - step * along[k]));
    multipliers[entering] += step;
    if (leaving >= 0) active.splice(leaving, 1);
    else {
      active.push(entering);
      entering = -1;
    }
  }
  return null;
}

function mostBroken(
  rows: readonly Row[],
  lengths: Vector,
  point: Vector,
  active: Vector,
  rounding: number,
): number {
  let chosen = -1;
  let farthest = rounding + 1e-13 * norm(point);
  for (let i = 0; i < rows.length; i++) {
    const distance = (dot(rows[i].slope, point) - rows[i].limit) / lengths[i];
    if (distance > farthest && !active.includes(i)) [chosen, farthest] = [i, distance];
  }
  return chosen;
}

/** Writes a vector as Σ alongₖ × normalₖ, plus a part across all the normals. */
function split(vector: Vector, normals: Matrix): { across: Vector; along: Vector } {
  const basis: Vector[] = [];
  const strip = (from: Vector): { rest: number[]; parts: number[] } => {
    const rest = from.slice();
    const parts = basis.map((direction) => {
      const part = dot(rest, direction);
      addTo(rest, direction, -part);
      return part;
    });
    return { rest, parts };
  };
  const lower = normals.map((normal) => {
    const { rest, parts } = strip(normal);
    const length = norm(rest);
    basis.push(scaled(rest, 1 / length));
    parts.push(length);
    return parts;
  });
  const { rest, parts } = strip(vector);
  return { across: rest, along: solveLowerTransposed(lower, parts) };
}
