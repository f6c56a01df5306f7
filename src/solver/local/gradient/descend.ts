import { lengthOf } from "../../../numerics/least-squares.js";
import { combine } from "../../../numerics/matrices.js";
import { filled, type Vector } from "../../../numerics/vectors.js";
import type { Point, Problem } from "../../problem.js";
import { Box } from "../box.js";
import {
  levenbergMarquardt,
  solveLinearInputs,
  sumOfSquares,
  type LeastSquares,
  type Stopping,
} from "./levenberg-marquardt.js";
import { NonlinearProgram, type Evaluation } from "./nonlinear-program.js";
import { isFeasible, restore } from "./restoration.js";
import { sqp } from "./sqp.js";

/** Where one descent ended. */
export interface Descent {
  readonly at: Evaluation;
  /** If not, it is the nearest miss. */
  readonly isFeasible: boolean;
  /** False if it was still gaining when it ran out of steps or work. */
  readonly isSettled: boolean;
  /** One per row. */
  readonly multipliers: Vector;
}

export interface Effort {
  readonly mostSteps: number;
  /** A gain of this share of the value is not worth a step. */
  readonly share: number;
  /** The best end so far. A descent that creeps along far above it gives up. */
  readonly rival?: Evaluation;
  /** Inputs in which the misses are linear, to be solved for at each point. */
  readonly projected?: readonly number[];
  /** Whether a fit damps all inputs alike, which suits many of one kind, such as a neural network's weights. */
  readonly dampsAlike?: boolean;
  /** Whether to fit by least squares first, where the objective is another measure of the misses. */
  readonly fitsFirst?: boolean;
}

/** Goes downhill from any point: by Levenberg–Marquardt on a sum of squares, and by SQP on what that leaves. */
export function descendFrom(program: NonlinearProgram, box: Box, start: Evaluation, effort: Effort): Descent {
  const { misses, rows } = program;
  const none = filled(rows.length);
  let from = start.value < Infinity ? start : restore(program, box, start);
  if (from.value === Infinity || box.free.length === 0)
    return { at: from, isFeasible: isFeasible(program, box, from), isSettled: true, multipliers: none };
  if (misses && (misses.isSumOfSquares || effort.fitsFirst) && !rows.some(({ equality }) => equality)) {
    const { at, isSettled } = fit(program, box, from, effort);
    const holds = isFeasible(program, box, at);
    const isDone = misses.isSumOfSquares && (isSettled || effort.rival);
    if (holds && isDone) return { at, isFeasible: true, isSettled, multipliers: none };
    if (holds) from = at;
  }
  const { at, multipliers, isSettled } = sqp(program, box, from, stoppingOf(effort, effort.rival?.value));
  const end = restore(program, box, at);
  const holds = isFeasible(program, box, end);
  // SQP passes through points that break the rows, and needn't come back to one as good as where it began.
  const isLost = !holds || end.value > from.value + 1e-9 * Math.abs(from.value);
  if (isLost && isFeasible(program, box, from))
    return { at: from, isFeasible: true, isSettled, multipliers: none };
  return { at: end, isFeasible: holds, isSettled, multipliers };
}

function stoppingOf({ mostSteps, share }: Effort, rival = Infinity): Stopping {
  return { mostSteps, enough: (value) => share * Math.abs(value) + 1e-4 * Math.max(value - rival, 0) };
}

function fit(
  program: NonlinearProgram,
  box: Box,
  from: Evaluation,
  effort: Effort,
): { at: Evaluation; isSettled: boolean } {
  const { projected = [], rival } = effort;
  const squares: LeastSquares<Evaluation> = {
    box,
    scales(point, columns, residuals) {
      const longest = Math.max(...columns.filter((_, j) => !projected.includes(box.free[j])));
      return box.free.map((i, j) => {
        if (projected.includes(i)) return 0;
        // Gentle first steps keep the weights small, and out of the flat ends of their curves.
        if (effort.dampsAlike) return 30 * longest;
        // By its own column, so that units don't matter (Moré), but one with almost no effect here must not be thrown far away.
        return Math.max(columns[j], point[i] === 0 ? 0 : (0.1 * residuals) / Math.abs(point[i]));
      });
    },
    evaluate: (point) => withLinearInputsSet(program, box, point, projected),
    jacobian: ({ point }, inputs) => program.jacobian(point, box, inputs),
    spend: (work) => program.spend(work),
  };
  const stopping = stoppingOf(
    { ...effort, share: Math.max(effort.share, 1e-15) },
    rival && sumOfSquares(rival),
  );
  const balanced =
    from.residuals.length <= box.free.length ? solveEquations(squares, from, effort.mostSteps) : from;
  return levenbergMarquardt(squares, sumOfSquares(balanced) < sumOfSquares(from) ? balanced : from, stopping);
}

/**
 * With no more misses than inputs, all can usually be 0, whatever their weights. So weigh them alike: one in
 * money beside one in percent would leave a valley too narrow to follow.
 */
function solveEquations(squares: LeastSquares<Evaluation>, from: Evaluation, mostSteps: number): Evaluation {
  const { box } = squares;
  const columns = squares.jacobian(from, box.free);
  if (!columns) return from;
  const sizes = from.residuals.map(
    (miss, row) =>
      lengthOf([miss, ...box.free.map((i, j) => columns[j][row] * box.size(from.point, i))]) || 1,
  );
  const balance = (vector: number[]): number[] => vector.map((entry, row) => entry / sizes[row]);
  const balanced = (at: Evaluation) => ({ at, point: at.point, residuals: balance(at.residuals) });
  const equations: LeastSquares<ReturnType<typeof balanced>> = {
    ...squares,
    evaluate: (point) => balanced(squares.evaluate(point)),
    jacobian: ({ at }, inputs) => squares.jacobian(at, inputs)?.map(balance) ?? null,
  };
  return levenbergMarquardt(equations, balanced(from), { mostSteps, enough: (sum) => 1e-6 * sum }).at.at;
}

/** The model at this point, but with inputs in which the misses are linear set by least squares. */
export function withLinearInputsSet(
  program: NonlinearProgram,
  box: Box,
  point: Point,
  inputs: readonly number[],
): Evaluation {
  if (inputs.length === 0) return program.evaluate(point);
  // From 0, so that an amplitude of 1E-30 is not lost in the rounding of its present value.
  const zeroed = point.slice();
  for (let k = 0; k < inputs.length; k++) zeroed[inputs[k]] = 0;
  const base = program.evaluate(box.clip(zeroed));
  const columns = base.value < Infinity && program.linearColumns(base, box, inputs);
  if (!columns) return program.evaluate(point);
  const linear = {
    box: box.holding(base.point, (i) => !inputs.includes(i)),
    spend: (work: number) => program.spend(work),
  };
  return program.evaluate(solveLinearInputs(linear, base, columns));
}

export interface LocalMinimum {
  /** Within the box exactly, and feasible to the last digits. */
  readonly point: Point;
  readonly value: number;
  /**
   * One per constraint of the problem, and ≥ 0 for an inequality: the objective's gradient plus each multiplier
   * times the gradient of left − right is 0 where it has settled. A bound has one only where the point lies on it.
   */
  readonly multipliers: Vector;
  readonly isSettled: boolean;
}

export interface DescentOptions {
  /** Narrower bounds than the problem's. An input whose bounds meet is fixed. */
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** Default: enough to polish a point that is near a minimum. */
  readonly mostSteps?: number;
  /** In multiplications; a recalculation costs about four for each node. */
  readonly mostWork?: number;
  readonly outOfTime?: () => boolean;
}

/**
 * One descent by exact derivatives, for a problem with formulas. The start needn't be feasible. Whole inputs are
 * taken as continuous, and jumps are not looked across. `minimum` is null if it reached no feasible point.
 */
export function descend(
  problem: Problem,
  start: Point,
  {
    lower = problem.formulas!.lower,
    upper = problem.formulas!.upper,
    mostSteps = 30,
    mostWork = Infinity,
    outOfTime,
  }: DescentOptions = {},
): { minimum: LocalMinimum | null; work: number } {
  const program = NonlinearProgram.of(problem);
  const formulas = problem.formulas!;
  const box = new Box(
    Array.from(lower, (bound, i) => Math.max(bound, formulas.lower[i])),
    Array.from(upper, (bound, i) => Math.min(bound, formulas.upper[i])),
    start,
  );
  program.allow(mostWork, outOfTime);
  const descent = descendFrom(program, box, program.evaluate(box.start), { mostSteps, share: 0 });
  const { at, isSettled } = descent;
  const minimum = descent.isFeasible
    ? {
        point: at.point,
        value: at.value,
        isSettled,
        multipliers: multipliersOf(problem, program, box, descent),
      }
    : null;
  return { minimum, work: program.work };
}

/** The rows' multipliers in the problem's order. Each bound that binds takes what is left of the gradient. */
function multipliersOf(
  { formulas, constraints }: Problem,
  program: NonlinearProgram,
  box: Box,
  { at, multipliers }: Descent,
): Vector {
  const all = filled(constraints.length);
  program.rows.forEach(({ constraint }, k) => constraint !== null && (all[constraint] = multipliers[k]));
  const whole = new Box(
    at.point.map(() => -Infinity),
    at.point.map(() => Infinity),
    at.point,
  );
  const here = program.linearise(at.point, whole) ?? program.linearise(at.point, box);
  if (!here) return all;
  const rest = combine([here.gradient, ...here.slopes], [1, ...multipliers]);
  formulas!.constraints.forEach(({ form }, c) => {
    if (form?.inputs.length !== 1) return;
    const [[i], [coefficient]] = [form.inputs, form.coefficients];
    const multiplier = -rest[i] / coefficient;
    if (at.point[i] !== -form.constant / coefficient || !(multiplier > 0 || constraints[c].equality)) return;
    [all[c], rest[i]] = [multiplier + 0, 0];
  });
  return all;
}
