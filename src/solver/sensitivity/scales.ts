import { dotSize } from "../../numerics/vectors.js";
import type { Bounds } from "../presolve/linear-part.js";
import type { Point, Problem } from "../problem.js";

/** An input this small beside the other terms of a constraint is zero in all but rounding. */
const NEGLIGIBLE = 1e-6;

/** How far an input must move to count as a large change. */
export interface Scale {
  readonly size: number;
  /** Nothing in the problem tells it: only the model's values can. */
  readonly isGuess: boolean;
}

/** An input's own value is its scale. One that is zero takes it from the constraints, or from its start. */
export function scalesAt({ inputs, constraints }: Problem, point: Point, { lower, upper }: Bounds): Scale[] {
  const shared = constraints.flatMap(({ shape: { linear } }) =>
    linear && linear.coefficients.filter(Boolean).length > 1 ? [linear.coefficients] : [],
  );
  return point.map((x, i) => {
    const inRows = shared.reduce(
      (least, row) => Math.min(least, dotSize(row, point) / Math.abs(row[i]) || least),
      Infinity,
    );
    const natural = inRows < Infinity ? inRows : Math.abs(inputs[i].start);
    if (Math.abs(x) > NEGLIGIBLE * natural) return { size: Math.abs(x), isGuess: false };
    return { size: Math.min(natural || 1, upper[i] - lower[i] || Infinity), isGuess: inRows === Infinity };
  });
}
