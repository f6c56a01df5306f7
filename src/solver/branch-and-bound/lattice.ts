import { solveLinear } from "../../numerics/linear-program.js";
import { dot, dotSize, filled, scaled, unit, type Vector } from "../../numerics/vectors.js";
import { type Bounds, linearRows } from "../presolve/linear-part.js";
import { violationOf } from "../evaluation.js";
import type { Constraint, Linear, Problem } from "../problem.js";

/** A number this near a whole one is that number, but for rounding: 0.3 / 0.1 is 3. */
const slackAt = (x: number): number => Math.min(1e-3, 1e-9 * Math.max(1, Math.abs(x)));
export const roundDown = (x: number): number => Math.floor(x + slackAt(x)) + 0;
export const roundUp = (x: number): number => Math.ceil(x - slackAt(x)) + 0;

const MOST_DECIMALS = 6;

export function wholeInputs({ inputs }: Problem): number[] {
  return [...inputs.keys()].filter((input) => inputs[input].whole);
}

/** The whole values that the linear constraints leave each whole input. The other inputs are left open. */
export function wholeBox(problem: Problem): Bounds {
  const size = problem.inputs.length;
  const rows = linearRows(problem).map(({ normal, offset }) => ({ slope: normal, limit: offset }));
  const end = (input: number, sign: number): number => {
    const result = problem.inputs[input].whole ? solveLinear(unit(size, input, -sign), rows) : null;
    return result?.kind === "optimal" ? sign * roundDown(sign * result.point[input]) + 0 : sign * Infinity;
  };
  return { lower: filled(size).map((_, i) => end(i, -1)), upper: filled(size).map((_, i) => end(i, 1)) };
}

/** How many ways there are to choose the whole inputs within a box. */
export function countIn({ lower, upper }: Bounds, whole: readonly number[]): number {
  const counts = whole.map((input) => Math.max(0, upper[input] - lower[input] + 1));
  return counts.includes(0) ? 0 : counts.reduce((product, count) => product * count, 1);
}

/** The step between the values that a linear function takes at whole points; 0 if there is no such step. */
export function stepOf({ inputs }: Problem, coefficients: Vector): number {
  if (coefficients.some((coefficient, i) => coefficient !== 0 && !inputs[i].whole)) return 0;
  return commonUnit(coefficients);
}

/** The greatest number of a few decimals of which all these are whole multiples; 0 if there is none. */
export function commonUnit(numbers: Vector): number {
  for (let decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
    const multiples = numbers.map((number) => Math.abs(number) * 10 ** decimals);
    if (multiples.every((x) => x < 1e12 && Math.abs(x - Math.round(x)) <= 4 * Number.EPSILON * x)) {
      return multiples.map(Math.round).reduce(commonDivisor, 0) / 10 ** decimals;
    }
  }
  return 0;
}

function commonDivisor(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/**
 * Linear constraints on whole inputs, moved in to the nearest value that they can take: 2x + 2y ≤ 7 gives
 * 2x + 2y ≤ 6. This is what ends the search on 2x − 2y = 1, which no amount of branching would.
 */
export function tightenedRows(problem: Problem): Linear[] {
  return linearRows(problem).flatMap(({ normal, offset }) => {
    const step = normal.filter(Boolean).length > 1 ? stepOf(problem, normal) : 0;
    const steps = roundDown(offset / step);
    if (step === 0 || roundUp(offset / step) === steps) return [];
    return [{ coefficients: scaled(normal, 1 / step).map(Math.round), constant: -steps }];
  });
}

/** A box's finite sides, as functions that are ≤ 0 within it. */
export function sidesOfBox({ lower, upper }: Bounds): Linear[] {
  return lower.flatMap((low, input) =>
    [
      { coefficients: unit(lower.length, input, -1), constant: low },
      { coefficients: unit(lower.length, input), constant: -upper[input] },
    ].filter(({ constant }) => Number.isFinite(constant)),
  );
}

/** Whether a point breaks a linear constraint by more than rounding, so that it needs no recalculation. */
export function isClearlyOutside(constraints: readonly Constraint[], point: Vector): boolean {
  return constraints.some(({ equality, shape: { linear } }) => {
    if (!linear) return false;
    const level = dot(linear.coefficients, point) + linear.constant;
    return violationOf(level, equality) > 1e-12 * dotSize(linear.coefficients, point);
  });
}
