import type { Row } from "../../numerics/linear-program.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { filled, scaled, unit, type Vector } from "../../numerics/vectors.js";
import type { Fan } from "./subdifferential.js";

/** A constraint that binds. */
export interface Wall {
  readonly fan: Fan;
  readonly equality: boolean;
}

/** A move from the answer, and the objective's change along it to first order. */
export interface Move {
  readonly direction: Vector;
  readonly change: number;
}

/** The move of at most 1 on each axis that keeps within the walls and lowers the objective most. */
export function steepestMove(objective: Fan, walls: readonly Wall[]): Move | null {
  const size = objective.steepness.length;
  const box = filled(size).flatMap((_, axis) =>
    [1, -1].map((sign) => ({ slope: unit(size + 1, axis, sign), limit: 1 })),
  );
  const result = solveLinear(unit(size + 1, size), [...rowsOf(objective, walls, null, 0, 0), ...box]);
  return result.kind === "optimal"
    ? { direction: result.point.slice(0, size), change: result.point[size] }
    : null;
}

/**
 * The best move once one wall has shifted, or null if there is none. The answer is not quite the minimum,
 * so some slope remains along the walls: a toll on distance stops the move from following it for ever.
 */
export function moveAfterShift(
  objective: Fan,
  walls: readonly Wall[],
  shifted: Wall,
  shift: number,
  toll: number,
): Move | null {
  const size = objective.steepness.length;
  const width = 2 * size + 1;
  const distances = filled(size).flatMap((_, axis) =>
    [1, -1].map((sign) => ({ slope: [...unit(size + 1, axis, sign), ...unit(size, axis, -1)], limit: 0 })),
  );
  const cost = filled(width).map((_, k) => (k < size ? 0 : k === size ? 1 : toll));
  const result = solveLinear(cost, [...rowsOf(objective, walls, shifted, shift, size), ...distances]);
  return result.kind === "optimal"
    ? { direction: result.point.slice(0, size), change: result.point[size] }
    : null;
}

/** The variables are the move, then the objective's change, then `spare` others. */
function rowsOf(
  objective: Fan,
  walls: readonly Wall[],
  shifted: Wall | null,
  shift: number,
  spare: number,
): Row[] {
  const rest = filled(spare);
  const rows = objective.gradients.map((gradient) => ({ slope: [...gradient, -1, ...rest], limit: 0 }));
  for (const wall of walls) {
    for (const gradient of wall.fan.gradients) {
      for (const sign of wall.equality ? [1, -1] : [1]) {
        rows.push({
          slope: [...scaled(gradient, sign), 0, ...rest],
          limit: wall === shifted ? sign * shift : 0,
        });
      }
    }
  }
  return rows;
}
