import type { Row } from "../../geometry/frame.js";
import { identity, times, type Matrix } from "../../geometry/matrices.js";
import { nearestPoint, solveQuadratic } from "../../geometry/quadratic-program.js";
import { dot, minus, norm, plus, scaled, type Vector } from "../../geometry/vectors.js";
import { fitQuadratic, tangentAt, tangentOf, type Quadratic, type Tangent } from "./quadratic-fit.js";
import { OBJECTIVE } from "./reader.js";
import type { State } from "./state.js";

/** Where a model of the objective puts the next point, in round coordinates, and the value that it expects there. */
export interface Forecast {
  readonly local: Vector;
  readonly value: number;
  /** Of the objective and the binding constraints together; null for the piecewise-linear model. */
  readonly hessian: Matrix | null;
}

/** A function not known to be smooth is taken for it while its misfit is below this. */
const SMOOTH_MISFIT = 0.02;
const MOST_PASSES = 8;

/** The minimum of quadratic models of the objective and constraints, or null if the objective has kinks. */
export function smoothForecast(state: State, near: Vector): Forecast | null {
  const objective = quadraticOf(state, OBJECTIVE, near);
  if (!objective) return null;
  const constraints = curvedConstraints(state, near);
  const faces = faceRows(state);
  const ridge = identity(near.length, 1e-4 * (norm(objective.slope) || 1e-300));
  let [local, hessian] = [near, objective.hessian];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const damped = hessian.map((row, i) => plus(row, ridge[i], 1e-3));
    const cost = minus(tangentAt(objective, local).slope, times(damped, local));
    const limits = constraints.map((constraint) => rowBelow(tangentAt(constraint, local), 0));
    const solved = solveQuadratic(damped, cost, [...limits, ...faces]);
    if (!solved) return null;
    const moved = norm(minus(solved.point, local));
    local = solved.point;
    hessian = constraints.reduce(
      (sum, { hessian }, c) => sum.map((row, i) => plus(row, hessian[i], solved.multipliers[c])),
      objective.hessian,
    );
    if (constraints.length === 0 || moved < 1e-7) break;
  }
  return { local, value: tangentAt(objective, local).value, hessian };
}

/** The point nearest `from` where no plane of the objective is above a level. */
export function levelForecast(state: State, from: Vector, level: number): Forecast | null {
  const rows = [...state.cuts.objectiveRows(level), ...faceRows(state)];
  const nearest = nearestPoint(from, rows);
  return nearest && { local: nearest.point, value: level, hessian: null };
}

function faceRows({ region }: State): Row[] {
  return region.faces().map((face) => region.frame.rowOf(face));
}

function rowBelow({ at, value, slope }: Tangent, level: number): Row {
  return { slope, limit: level - value + dot(slope, at) };
}

function curvedConstraints(state: State, near: Vector): Quadratic[] {
  return state.newest.flatMap(({ source }) => (source > OBJECTIVE && quadraticOf(state, source, near)) || []);
}

function quadraticOf(state: State, source: number, near: Vector): Quadratic | null {
  const { frame, dimension } = state.region;
  const { smooth, linear } = state.reader.shapes[source];
  const planes = state.cuts.planes
    .filter((plane) => plane.source === source)
    .slice(linear ? -1 : -(2 * dimension + 2));
  if (planes.length < (linear ? 1 : 2)) return null;
  const tangents = planes.map((plane) => tangentOf(plane, frame));
  const distance = ({ at }: Tangent): number => norm(minus(at, near));
  const fit = fitQuadratic(
    tangents.reduce((a, b) => (distance(b) <= distance(a) ? b : a)),
    tangents,
  );
  return smooth || linear || (fit.misfit < SMOOTH_MISFIT && norm(fit.hessian[0]) > 0) ? fit : null;
}
