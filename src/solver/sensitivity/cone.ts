import type { Row } from "../../numerics/linear-program.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { filled, scaled, unit, type Vector } from "../../numerics/vectors.js";
import type { Subdifferential } from "./subdifferential.js";

/** A constraint that binds. */
export interface ActiveConstraint {
  readonly subdifferential: Subdifferential;
  readonly equality: boolean;
}

/** A move from the answer, and the objective's change along it to first order. */
export interface Move {
  readonly direction: Vector;
  readonly change: number;
}

/** The move of at most 1 on each axis that keeps within the active constraints and lowers the objective most. */
export function steepestMove(objective: Subdifferential, active: readonly ActiveConstraint[]): Move | null {
  const size = objective.steepness.length;
  const box = filled(size).flatMap((_, axis) =>
    [1, -1].map((sign) => ({ slope: unit(size + 1, axis, sign), limit: 1 })),
  );
  const result = solveLinear(unit(size + 1, size), [...rowsOf(objective, active, null, 0, 0), ...box]);
  return result.kind === "optimal"
    ? { direction: result.point.slice(0, size), change: result.point[size] }
    : null;
}

/**
 * The best move once one constraint has shifted, or null if there is none. The answer is not quite the minimum,
 * so some slope remains along the active constraints: a penalty on distance stops the move from following it for ever.
 */
export function moveAfterShift(
  objective: Subdifferential,
  active: readonly ActiveConstraint[],
  shifted: ActiveConstraint,
  shift: number,
  penalty: number,
): Move | null {
  const size = objective.steepness.length;
  const width = 2 * size + 1;
  const distances = filled(size).flatMap((_, axis) =>
    [1, -1].map((sign) => ({ slope: [...unit(size + 1, axis, sign), ...unit(size, axis, -1)], limit: 0 })),
  );
  const cost = filled(width).map((_, k) => (k < size ? 0 : k === size ? 1 : penalty));
  const result = solveLinear(cost, [...rowsOf(objective, active, shifted, shift, size), ...distances]);
  return result.kind === "optimal"
    ? { direction: result.point.slice(0, size), change: result.point[size] }
    : null;
}

/** The variables are the move, then the objective's change, then `spare` others. */
function rowsOf(
  objective: Subdifferential,
  active: readonly ActiveConstraint[],
  shifted: ActiveConstraint | null,
  shift: number,
  spare: number,
): Row[] {
  const rest = filled(spare);
  const rows = objective.gradients.map((gradient) => ({ slope: [...gradient, -1, ...rest], limit: 0 }));
  for (const constraint of active) {
    for (const gradient of constraint.subdifferential.gradients) {
      for (const sign of constraint.equality ? [1, -1] : [1]) {
        rows.push({
          slope: [...scaled(gradient, sign), 0, ...rest],
          limit: constraint === shifted ? sign * shift : 0,
        });
      }
    }
  }
  return rows;
}
