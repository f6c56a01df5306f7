import { backtracked } from "../../../numerics/scalar-search.js";
import { dot, dotSize, filled, scaled } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import { LinearisedConstraints } from "./linearised-constraints.js";
import { inputAxes, measureSlopes } from "./slopes.js";
import { TIGHT, type LocalProblem, type Trial } from "../local-problem.js";

const MOST_STEPS = 25;

/** The nearest point that meets the bounds and the linear limits. It costs no evaluation. */
export function meetLinear(task: LocalProblem, wanted: Point): Point {
  const point = task.clip(wanted);
  if (!task.limits.some(({ linear }) => linear)) return point;
  const forms = task.limits.map(
    ({ linear }) => linear ?? { coefficients: filled(point.length), constant: 0 },
  );
  const slopes = forms.map(({ coefficients }) => coefficients);
  const excess = forms.map(({ coefficients, constant }) => dot(coefficients, point) + constant);
  const sizes = forms.map(({ coefficients, constant }) => dotSize(coefficients, point) + Math.abs(constant));
  const linearised = new LinearisedConstraints(task, inputAxes(task, point), slopes);
  const move = linearised.allow({ point, excess, sizes }, filled(task.free.length));
  return move ? linearised.landing(point, move.local) : point;
}

/** The limits' slopes at a point, with the inputs' own sizes as the measure of a move. */
export function* linearisedAt(task: LocalProblem, trial: Trial): Search<LinearisedConstraints> {
  const moves = inputAxes(task, trial.point, 1e-7);
  const slopes = task.isCurved ? yield* measureSlopes(task, trial, moves) : null;
  const known = task.limits.map(({ linear }) => linear?.coefficients ?? filled(trial.point.length));
  return new LinearisedConstraints(task, inputAxes(task, trial.point), slopes?.limits ?? known);
}

/** Walks from any point to a feasible one by Newton's method on the limits, or gives up with null. */
export function* phaseOne(task: LocalProblem, from: Trial): Search<Trial | null> {
  let trial = from;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    if (task.holds(trial)) return trial;
    if (!trial.excess.every(Number.isFinite) || task.limits.length === 0) return null;
    const linearised = yield* linearisedAt(task, trial);
    if (linearised.meets(trial, TIGHT)) return yield* linearised.restore(trial);
    const next = yield* newtonStep(linearised, trial);
    if (!next) return yield* linearised.restore(trial);
    trial = next;
  }
  return null;
}

/** The full step, a part of it where that overshoots, or more where it falls well short. */
function* newtonStep(linearised: LinearisedConstraints, from: Trial): Search<Trial | null> {
  const move = linearised.allow(from, filled(linearised.axes.length));
  if (!move) return null;
  const go = (length: number): Search<Trial> =>
    linearised.task.probeOne(linearised.landing(from.point, scaled(move.local, length)));
  // Beyond a few times the inputs' own size, a slope says nothing.
  let length = Math.min(1, 10 / Math.hypot(...move.local));
  for (let tries = 0; tries < 6; tries++, length = backtracked(length)) {
    const trial = yield* go(length);
    if (!linearised.isNearer(trial, from, 1 - length / 100)) continue;
    if (length < 1 || linearised.isNearer(trial, from, 0.15)) return trial;
    const farther = yield* go(1.8);
    return linearised.isNearer(farther, trial, 1) ? farther : trial;
  }
  return null;
}
