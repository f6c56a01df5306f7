import { dotSize, filled, unit } from "../../../numerics/vectors.js";
import type { Matrix } from "../../../numerics/matrices.js";
import type { Point } from "../../problem.js";
import { violationOf } from "../../evaluation.js";
import type { Box } from "../box.js";
import { levenbergMarquardt, type LeastSquares } from "./levenberg-marquardt.js";
import type { Evaluation, NonlinearProgram } from "./nonlinear-program.js";
import { sizeOfRow, solveSubproblem } from "./subproblem.js";

/** The share of its terms by which a row may be off: what is aimed at, and what will do. */
const [LAST_DIGIT, LAST_DIGITS] = [3e-16, 2e-14];
const MOST_NEWTON_STEPS = 12;

/** By how much a row is broken: 0 where it holds. */
export function violation({ rows }: NonlinearProgram, { excess }: Evaluation, k: number): number {
  return violationOf(excess[k], rows[k].equality);
}

/** Whether there is a value here, and every row holds but for rounding. */
export function isFeasible(program: NonlinearProgram, box: Box, at: Evaluation): boolean {
  if (at.value === Infinity) return false;
  const broken = [...at.excess.keys()].filter((k) => violation(program, at, k) > LAST_DIGITS * at.sides[k]);
  const slopes = broken.length > 0 ? program.slopes(at.point, box) : [];
  const isRounding = (k: number): boolean => {
    const [off, size] = [violation(program, at, k), sizeOfRow(at, slopes!, k)];
    return (
      off <= LAST_DIGITS * size || (off <= 1e-10 * size && off <= 2 * program.roundingError(at.point, k))
    );
  };
  return slopes !== null && broken.every(isRounding);
}

/** A nearby point that is feasible to the last digits, or else the nearest miss that was found. */
export function restore(program: NonlinearProgram, box: Box, from: Evaluation): Evaluation {
  let at = project(program, box, from);
  if (isFeasible(program, box, at)) return at;
  at = project(program, box, leastViolation(program, box, at));
  // Where x·y must be 0, only an exact 0 will do, and Newton's method never gets there.
  for (const share of [1e-13, 1e-7]) {
    if (isFeasible(program, box, at)) break;
    const pinned = pinnedNear(box, at.point, share);
    if (pinned.free.length === box.free.length) continue;
    const next = project(program, pinned, program.evaluate(pinned.start));
    if (isFeasible(program, box, next)) return next;
  }
  return at;
}

/** The box with each input that is all but on a bound, or on 0, fixed there. */
function pinnedNear(box: Box, point: Point, share: number): Box {
  const largest = Math.max(...point.map(Math.abs));
  const pins = point.map((x, i) =>
    [box.lower[i], box.upper[i], box.lower[i] < 0 && box.upper[i] > 0 ? 0 : NaN].find(
      (pin) =>
        x !== pin &&
        Math.abs(x - pin) <= share * Math.min(Math.max(box.span(point, i), largest), box.width(i)),
    ),
  );
  return box.holding(
    pins.map((pin, i) => pin ?? point[i]),
    (i) => pins[i] !== undefined,
  );
}

/** Newton's method on the rows, by the shortest moves, for as long as it closes in. */
function project(program: NonlinearProgram, box: Box, from: Evaluation): Evaluation {
  let at = from;
  const count = at.point.length;
  for (let steps = 0; steps < MOST_NEWTON_STEPS && at.excess.every(Number.isFinite); steps++) {
    if (at.sides.every((side, k) => violation(program, at, k) <= LAST_DIGIT * side)) break;
    const { point } = at;
    const slopes = program.slopes(point, box);
    if (!slopes) break;
    const isClose = slopes.every((_, k) => violation(program, at, k) <= 1e-7 * sizeOfRow(at, slopes, k));
    // The last digits are taken from the inputs that have them to give, and not from one that is on its bound.
    const isOnBound = (i: number): boolean => point[i] === box.lower[i] || point[i] === box.upper[i];
    const metric = point.map((_, i) => unit(count, i, (box.span(point, i) || 1) ** -2));
    const level = { gradient: filled(count), slopes };
    const inner = isClose
      ? solveSubproblem(program, box.holding(point, isOnBound), at, level, metric, false)
      : "infeasible";
    const direction =
      typeof inner === "string" ? solveSubproblem(program, box, at, level, metric, true) : inner;
    if (typeof direction === "string") break;
    const next = program.evaluate(box.moved(point, direction.move));
    const weights = weightsOf(box, point, slopes);
    const worst = (of: Evaluation): number =>
      weights.reduce((most, weight, k) => Math.max(most, weight * violation(program, of, k)), 0);
    if (!(worst(next) < 0.7 * worst(at)) || (next.value === Infinity && at.value < Infinity)) break;
    at = next;
  }
  return at;
}

/** What turns each row's excess into a distance, in the inputs' own sizes. */
function weightsOf(box: Box, point: Point, slopes: Matrix): number[] {
  const spans = point.map((_, i) => box.span(point, i));
  return slopes.map((slope) => 1 / (dotSize(slope, spans) || 1));
}

/** Phase one: makes the sum of the squared violations least. It copes where the flat rows can't all hold. */
export function leastViolation(program: NonlinearProgram, box: Box, from: Evaluation): Evaluation {
  const first = from.excess.every(Number.isFinite) && program.slopes(from.point, box);
  if (!first) return from;
  const weights = weightsOf(box, from.point, first);
  const withViolations = (at: Evaluation) => ({
    at,
    point: at.point,
    residuals: at.excess.map((excess, k) => {
      if (at.value === Infinity && from.value < Infinity) return NaN;
      return weights[k] * (program.rows[k].equality ? excess : Math.max(excess, 0));
    }),
  });
  const violations: LeastSquares<ReturnType<typeof withViolations>> = {
    box,
    evaluate: (point) => withViolations(program.evaluate(point)),
    jacobian({ point, residuals }, inputs) {
      const slopes = program.slopes(point, box);
      const counts = (k: number): boolean => program.rows[k].equality || residuals[k] > 0;
      return (
        slopes && inputs.map((i) => residuals.map((_, k) => (counts(k) ? weights[k] * slopes[k][i] : 0)))
      );
    },
    scales: (_, columns) => box.free.map((i, j) => Math.max(columns[j], 1 / box.span(from.point, i))),
    spend: (work) => program.spend(work),
  };
  const stopping = { mostSteps: 40, enough: (sum: number) => 1e-4 * sum + 1e-28 };
  return levenbergMarquardt(violations, withViolations(from), stopping).at.at;
}
