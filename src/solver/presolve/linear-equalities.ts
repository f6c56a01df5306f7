import { dot, dotSize } from "../../numerics/vectors.js";
import { boundsOf, linearRows, withinBounds } from "./linear-part.js";
import type { Linear, Point, Problem, Sample, Search } from "../problem.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";

/** Far enough apart to show a kink or a curve in any likely units. */
const TEST_DISTANCES = [1e-3, 1, 1, 1, 30, 1e3, 1e6, 1e9];
/** A long step loses few digits of a slope, and a power of two loses none. */
const LONG_STEP = 2 ** 20;

/**
 * Gives a linear form to each equality that has none but acts like one at points spread far and wide.
 * Only a linear equality leaves a convex set, and it can be taken out only if its form is known.
 */
export function* withLinearEqualities(problem: Problem): Search<Problem> {
  if (problem.constraints.every(({ equality, shape }) => !equality || shape.linear)) return problem;
  const size = problem.inputs.length;
  const bounds = boundsOf(linearRows(problem), size);
  const starts = problem.inputs.map(({ start }) => start);
  const base = withinBounds(
    starts.map(() => 0),
    bounds,
  );
  const steps = base.map((x, i) => {
    const step = LONG_STEP * (bounds.upper[i] > x ? 1 : -1) * Math.max(1, Math.abs(x));
    return withinBounds(
      base.map((y, j) => (i === j ? y + step : y)),
      bounds,
    );
  });
  const next = spreadSequence(size);
  const tests = [...TEST_DISTANCES, ...TEST_DISTANCES].map((distance) =>
    next().map((share, i) => {
      const [middle, reach] = [withinBounds(starts, bounds)[i], distance * (Math.abs(starts[i]) || 1)];
      const [low, high] = [
        Math.max(bounds.lower[i], middle - reach),
        Math.min(bounds.upper[i], middle + reach),
      ];
      return low + share * (high - low);
    }),
  );
  const points = [base, ...steps, ...tests];
  const samples = yield points;

  const constraints = problem.constraints.map((constraint, c) => {
    if (!constraint.equality || constraint.shape.linear) return constraint;
    const levels = samples.map((sample) => sidesOf(sample, c)).map(([left, right]) => left - right);
    const coefficients = steps.map((step, i) =>
      step[i] === base[i] ? 0 : (levels[i + 1] - levels[0]) / (step[i] - base[i]),
    );
    const linear = { coefficients, constant: levels[0] - dot(coefficients, base) };
    const fits = points.every((point, p) => followsForm(linear, point, ...sidesOf(samples[p], c)));
    return fits ? { ...constraint, shape: { linear } } : constraint;
  });
  return { ...problem, constraints };
}

export function sidesOf({ values }: Sample, constraint: number): [number, number] {
  return [values[2 * constraint + 1], values[2 * constraint + 2]];
}

function followsForm({ coefficients, constant }: Linear, point: Point, left: number, right: number): boolean {
  const size = dotSize(coefficients, point) + Math.abs(left) + Math.abs(right);
  return Math.abs(dot(coefficients, point) + constant - (left - right)) <= 1e-11 * size;
}
