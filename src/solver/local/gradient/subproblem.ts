import { combine, type Matrix } from "../../../numerics/matrices.js";
import { solveByDualActiveSet } from "../../../numerics/quadratic-program.js";
import { dot, dotSize, filled, type Vector } from "../../../numerics/vectors.js";
import type { Box } from "../box.js";
import type { Evaluation, Linearisation, NonlinearProgram } from "./nonlinear-program.js";

export interface Direction {
  readonly move: Vector;
  /** One per row. */
  readonly multipliers: Vector;
  /** The shortest move that takes these excesses off the binding rows. */
  correction(excess: Vector): Vector;
}

/** The size of a row's terms, which sets its rounding: its sides may be 0 only because they cancel. */
export function sizeOfRow({ point, sides }: Evaluation, slopes: Matrix, k: number): number {
  return Math.max(sides[k], dotSize(slopes[k], point));
}

/**
 * The move that makes a quadratic least, with the rows taken as flat. Most inputs on a bound stay there, so it
 * first solves without those in `held`, and lets in only the ones that then pull away from their bounds.
 */
export function solveSubproblem(
  program: NonlinearProgram,
  box: Box,
  at: Evaluation,
  { gradient, slopes }: Linearisation,
  hessian: Matrix,
  holdsBounds: boolean,
): Direction | "infeasible" | "not convex" {
  const { point, excess } = at;
  const { lower, upper, free } = box;
  let held = holdsBounds ? free.filter((i) => point[i] === lower[i] || point[i] === upper[i]) : [];
  for (;;) {
    const isHeld = new Set(held);
    const loose = free.filter((i) => !isHeld.has(i));
    const restricted = (vector: Vector): Vector =>
      loose.length === point.length ? vector : loose.map((i) => vector[i]);
    const lifted = (vector: Vector): Vector => {
      const whole = filled(point.length);
      loose.forEach((i, j) => (whole[i] = vector[j]));
      return whole;
    };
    const solution = solveByDualActiveSet(
      {
        hessian: loose.map((i) => restricted(hessian[i])),
        cost: restricted(gradient),
        rows: program.rows.map(({ equality }, k) => ({
          slope: restricted(slopes[k]),
          limit: -excess[k],
          equality,
          play: 1e-13 * sizeOfRow(at, slopes, k),
        })),
        lower: loose.map((i) => lower[i] - point[i]),
        upper: loose.map((i) => upper[i] - point[i]),
      },
      (work) => (program.work += work + 200),
    );
    if (typeof solution === "string") {
      if (solution === "not convex" || held.length === 0) return solution;
      held = [];
      continue;
    }
    const { multipliers } = solution;
    const move = lifted(solution.point);
    const pulls = combine(slopes, multipliers);
    const staying = held.filter((i) => {
      const slope = gradient[i] + dot(hessian[i], move) + (pulls[i] ?? 0);
      return point[i] === lower[i] ? slope >= 0 : slope <= 0;
    });
    if (staying.length === held.length)
      return { move, multipliers, correction: (left) => lifted(solution.correction(left)) };
    held = staying;
  }
}
