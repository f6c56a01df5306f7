import type { Matrix } from "../../../numerics/matrices.js";
import { dotSize, minus } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import { TIGHT, type LocalProblem, type Trial } from "../local-problem.js";
import { inputAxes, measureSlopes } from "./slopes.js";

/** So long a step that a jump can't pass for a steep slope. */
const LONG_STEP = 1e-3;

/** The limits' slopes over long steps, where they were last measured. */
const measured = new WeakMap<LocalProblem, { point: Point; slopes: Matrix }>();

/**
 * The last word on a point that corrections have brought in. In x² + y² − 25 = 0 both sides are near 0,
 * and it is the size of the terms that sets the rounding.
 */
export function* isFeasible(task: LocalProblem, trial: Trial): Search<boolean> {
  const { point, sizes } = trial;
  const doubtful = [...sizes.keys()].filter((k) => !(task.violation(trial, k) <= task.tolerance(trial, k)));
  if (doubtful.length === 0) return true;
  const last = measured.get(task);
  const isFresh =
    last &&
    doubtful.every(
      (k) => dotSize(last.slopes[k], minus(point, last.point)) < dotSize(last.slopes[k], point) / 2,
    );
  const slopes = isFresh
    ? last.slopes
    : (yield* measureSlopes(task, trial, inputAxes(task, point, LONG_STEP)))?.limits;
  if (!slopes) return false;
  if (!isFresh) measured.set(task, { point, slopes });
  return doubtful.every((k) => task.violation(trial, k) <= TIGHT * dotSize(slopes[k], point));
}
