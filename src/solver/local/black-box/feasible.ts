import { dotSize, minus, plus, unit, type Vector } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import { TIGHT, type Limit, type LocalProblem, type Trial } from "../local-problem.js";

/** The share of its size by which a curved equality may be off, where corrections can do no better. */
export const LOOSE = 5e-10;
/** Any other limit can be met closely, and a search would make the most of more room. */
const CLOSE = 1e-12;
/** So long a step that a jump can't pass for a steep slope. */
const LONG_STEP = 1e-3;

/** The limits' slopes over long steps, where they were last measured. */
const measured = new WeakMap<LocalProblem, { point: Point; slopes: Vector[] }>();

/**
 * The last word on a point that corrections have brought in. In x² + y² − 25 = 0 both sides are near 0,
 * and it is the size of the terms that sets the rounding.
 */
export function* isFeasible(task: LocalProblem, trial: Trial): Search<boolean> {
  const { point, sizes } = trial;
  const doubtful = [...sizes.keys()].filter(
    (k) => !(task.violation(trial, k) <= allowedShare(task.limits[k]) * sizes[k]),
  );
  if (doubtful.length === 0) return true;
  const last = measured.get(task);
  const isFresh =
    last &&
    doubtful.every(
      (k) => dotSize(last.slopes[k], minus(point, last.point)) < dotSize(last.slopes[k], point) / 2,
    );
  const slopes = isFresh ? last.slopes : yield* longSlopes(task, trial);
  if (!isFresh) measured.set(task, { point, slopes });
  return doubtful.every((k) => task.violation(trial, k) <= TIGHT * dotSize(slopes[k], point));
}

function* longSlopes(task: LocalProblem, { point, excess }: Trial): Search<Vector[]> {
  const stepped = (x: number, i: number): Point =>
    plus(
      point,
      unit(point.length, i, Math.abs(x)),
      x + LONG_STEP * Math.abs(x) > task.upper[i] ? -LONG_STEP : LONG_STEP,
    );
  const trials = yield* task.probe(point.map(stepped));
  return excess.map((level, k) =>
    trials
      .map((trial, i) => (trial.excess[k] - level) / (LONG_STEP * point[i]))
      .map((slope) => (Number.isFinite(slope) ? slope : 0)),
  );
}

function allowedShare({ equality, linear }: Limit): number {
  return equality && !linear ? LOOSE : CLOSE;
}
