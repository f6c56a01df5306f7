import type { Row } from "../../numerics/linear-program.js";
import { identity, times, type Matrix } from "../../numerics/matrices.js";
import { nearestPoint, solveQuadratic } from "../../numerics/quadratic-program.js";
import { dot, minus, norm, plus, type Vector } from "../../numerics/vectors.js";
import { fitQuadratic, tangentAt, tangentOf, type Quadratic, type Tangent } from "./quadratic-fit.js";
import { OBJECTIVE } from "../evaluation.js";
import type { Shape } from "../problem.js";
import type { CutPool } from "./cut-pool.js";

/** Where a model of the objective puts the next point, in isotropic coordinates, and the value that it expects there. */
export interface ModelStep {
  readonly local: Vector;
  readonly value: number;
  /** Of the objective and the binding constraints together; null for the piecewise-linear model. */
  readonly hessian: Matrix | null;
}

/** A function that may have kinks is taken for smooth while its misfit is below this. */
const SMOOTH_MISFIT = 0.25;
/** A step stays inside a curved constraint by this share of how far the last point broke it… */
const OVERSHOOT_MARGIN = 0.1;
/** …and by as much as costs this share of eps. */
const EPS_MARGIN = 0.2;
/** Keeps the program solvable where there is no curvature, as a share of the slope. */
const DAMPING = 1e-7;
const MOST_PASSES = 8;

/** The minimum of quadratic models of the objective and the curved constraints, or null if none fits the objective. */
export function sqpStep(
  pool: CutPool,
  shapes: readonly Shape[],
  near: Vector,
  eps: number,
): ModelStep | null {
  const objective = quadraticOf(pool, shapes, OBJECTIVE, near);
  if (!objective) return null;
  const constraints = pool.newest.flatMap(({ source, value, noise }) => {
    const fit = source > OBJECTIVE && quadraticOf(pool, shapes, source, near);
    return fit ? { fit, margin: OVERSHOOT_MARGIN * Math.max(value, 0) + 2 * noise } : [];
  });
  const faces = pool.region.rows();
  const ridge = identity(near.length, DAMPING * (norm(objective.slope) || 1e-100));
  let [local, hessian] = [near, objective.hessian];
  let prices: Vector = [];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const damped = hessian.map((row, i) => plus(row, ridge[i]));
    const cost = minus(tangentAt(objective, local).slope, times(damped, local));
    const limits = constraints.map(({ fit, margin }, c) => {
      const affordable = Math.min(
        (EPS_MARGIN * eps) / constraints.length / prices[c],
        1e-3 * norm(fit.slope),
      );
      return rowBelow(tangentAt(fit, local), -Math.max(margin, affordable || 0));
    });
    const solved = solveQuadratic(damped, cost, [...limits, ...faces]);
    if (!solved) return null;
    const moved = norm(minus(solved.point, local));
    [local, prices] = [solved.point, solved.multipliers];
    hessian = constraints.reduce(
      (sum, { fit }, c) => sum.map((row, i) => plus(row, fit.hessian[i], prices[c])),
      objective.hessian,
    );
    if (constraints.length === 0 || (pass > 0 && moved < 1e-6)) break;
  }
  return { local, value: tangentAt(objective, local).value, hessian };
}

/** The point nearest `from` where no minorant of the objective is above a level. */
export function levelStep(pool: CutPool, from: Vector, level: number): ModelStep | null {
  const nearest = nearestPoint(from, [...pool.objectiveRows(level), ...pool.region.rows()]);
  return nearest && { local: nearest.point, value: level, hessian: null };
}

function rowBelow({ at, value, slope }: Tangent, level: number): Row {
  return { slope, limit: level - value + dot(slope, at) };
}

function quadraticOf(
  pool: CutPool,
  shapes: readonly Shape[],
  source: number,
  near: Vector,
): Quadratic | null {
  const { frame, dimension } = pool.region;
  const { smooth, linear } = shapes[source];
  const minorants = pool.minorants
    .filter((minorant) => minorant.source === source)
    .slice(linear ? -1 : -3 * (dimension + 1));
  if (minorants.length < (linear || (smooth && minorants[0]?.bend) ? 1 : 2)) return null;
  const tangents = minorants.map((minorant) => tangentOf(minorant, frame));
  const distances = tangents.map(({ at }) => norm(minus(at, near)));
  const anchor = tangents[distances.lastIndexOf(Math.min(...distances))] ?? tangents[0];
  return fitQuadratic(anchor, tangents, linear || smooth ? Infinity : SMOOTH_MISFIT, frame);
}
