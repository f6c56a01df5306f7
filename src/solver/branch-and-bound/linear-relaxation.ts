import type { Row } from "../../numerics/linear-program.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { dot } from "../../numerics/vectors.js";
import { linearRows } from "../presolve/linear-part.js";
import type { Linear, Problem } from "../problem.js";
import type { Solution } from "../result.js";

export type Relaxation = Pick<Solution, "status" | "convexity" | "point" | "value" | "bound">;

/** Each limit gives way by this share, so that rounding can't rule out a whole point that lies on it. */
const GIVE = 1e-12;

/**
 * For a wholly linear problem: its minimum with fractions allowed and with `added` ≤ 0 too, far sooner
 * than by sections. Null for any other problem, or if the linear program has no minimum.
 */
export function relaxLinearly(problem: Problem, added: readonly Linear[]): Relaxation | null {
  const { linear } = problem.objective;
  if (!linear || !problem.constraints.every(({ shape }) => shape.linear)) return null;
  const stated = linearRows(problem);
  const gives = stated.map(({ offset }) => GIVE * Math.abs(offset));
  const rows: Row[] = [
    ...stated.map(({ normal, offset }, k) => ({ slope: normal, limit: offset + gives[k] })),
    ...added.map(({ coefficients, constant }) => ({ slope: coefficients, limit: -constant })),
  ];
  const result = solveLinear(linear.coefficients, rows);
  if (result.kind === "infeasible")
    return { status: "infeasible", convexity: null, point: null, value: null, bound: null };
  if (result.kind !== "optimal") return null;
  const { point, multipliers } = result;
  const bound = result.value + linear.constant;
  return { status: "optimal", convexity: "proved", point, value: bound + dot(gives, multipliers), bound };
}
