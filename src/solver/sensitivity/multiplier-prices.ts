// Shadow prices from the Lagrange multipliers, for a sheet of more inputs than sampling can price.
import { Derivatives } from "../../ir/analysis/derivatives/derivatives.js";
import { smoothnessOf } from "../../ir/analysis/smoothness.js";
import { type Row, solveLinear } from "../../numerics/linear-program.js";
import { addTo, dot, filled, norm, scaled, unit, type Vector } from "../../numerics/vectors.js";
import { evaluationOf } from "../evaluation.js";
import { descend } from "../local/gradient/descend.js";
import type { Point, Problem } from "../problem.js";
import type { Price } from "../result.js";
import { toDigits } from "../snapping.js";

/** A constraint binds if its slack is within this many times its rounding, which is about 1e-9 of its size. */
const TOUCHING = 1e7;
/** The model must be smooth this far round the answer, as a share of each input. */
const NEARBY = 1e-7;
/** A gradient this near the span of the others adds no direction. */
const DEPENDENT = 1e-9;
/** With more dependent constraints than this, their prices are left out. */
const MOST_DEPENDENT = 12;

/**
 * Whole inputs are held, and so is an input on a bound where the model jumps or kinks. Where the answer lies on any
 * other kink there are no derivatives to go by, and prices are left out unless a convex model's multipliers are given.
 */
export function pricesAt(problem: Problem, point: Point, ofKinks?: Vector): Price[] {
  const formulas = problem.formulas!;
  const { program, objective, constraints, lower, upper } = formulas;
  const { levels, noise } = evaluationOf(problem, point, formulas.evaluate(point, true));
  const roots = [objective, ...constraints.flatMap(({ left, right }) => [left, right])];
  const around = (isHeld: (j: number) => boolean) => {
    const ends = (side: number) =>
      point.map((x, j) =>
        isHeld(j) ? x : Math.min(Math.max(x + side * NEARBY * (Math.abs(x) || 1), lower[j]), upper[j]),
      );
    const { jumps, kinks } = smoothnessOf(program.graph, roots, { lower: ends(-1), upper: ends(1) });
    return jumps || kinks ? null : isHeld;
  };
  const isWhole = (j: number) => !!problem.inputs[j].whole;
  const smoothWith =
    around(isWhole) ?? around((j) => isWhole(j) || point[j] === lower[j] || point[j] === upper[j]);
  const isHeld = smoothWith ?? isWhole;
  const multipliers = smoothWith ? multipliersAt(problem, point, isHeld) : ofKinks;
  const isBound = (c: number) => constraints[c].form?.inputs.length === 1;
  const binding = [...constraints.keys()].filter(
    (c) => problem.constraints[c].equality || -levels[c + 1] <= TOUCHING * noise[c + 1],
  );
  const priced = binding.filter(
    (c) => !isBound(c) || (smoothWith && !isHeld(constraints[c].form!.inputs[0])),
  );

  const prices = constraints.map((_, c): Price => ({ slack: -levels[c + 1], binds: false, up: 0, down: 0 }));
  for (const c of binding) prices[c] = { slack: 0, binds: true, up: null, down: null };
  if (!multipliers) return prices;
  const derivatives = new Derivatives(program.graph, roots.slice(1), formulas);
  derivatives.at(point);
  const gradients = priced.map((c) => {
    const gradient = filled(point.length);
    const { left, right, form } = constraints[c];
    if (form) form.inputs.forEach((input, k) => (gradient[input] = form.coefficients[k]));
    else
      derivatives.gradient(
        [
          { node: left, weight: 1 },
          { node: right, weight: -1 },
        ],
        gradient,
      );
    return gradient.map((slope, j) => (isHeld(j) ? 0 : slope * (Math.abs(point[j]) || 1)));
  });
  // Where binding constraints depend on one another, the multipliers can move. Their ends are the two prices.
  const ways = dependencies(gradients);
  const slopeOf = (k: number) => ways.map((way) => way[k]);
  const rows: Row[] = priced.flatMap((c, k) =>
    problem.constraints[c].equality
      ? []
      : { slope: scaled(slopeOf(k), -1), limit: Math.max(0, multipliers[c]) },
  );
  priced.forEach((c, k) => {
    const isFixed = !slopeOf(k).some(Boolean);
    if (!gradients[k].some(Boolean) || (!isFixed && ways.length > MOST_DEPENDENT)) return;
    const [up, down] = [1, -1].map((side) => {
      const end = isFixed ? null : solveLinear(scaled(slopeOf(k), side), rows);
      if (end && end.kind !== "optimal") return null;
      return toDigits(-multipliers[c] - (end ? side * end.value : 0), smoothWith ? 8 : 4);
    });
    prices[c] = { ...prices[c], up, down };
  });
  return prices;
}

/** Undefined unless a descent stays at the point, which shows that it is stationary. */
function multipliersAt(
  problem: Problem,
  point: Point,
  isHeld: (input: number) => boolean,
): Vector | undefined {
  const [lower, upper] = [-Infinity, Infinity].map((end) => point.map((x, j) => (isHeld(j) ? x : end)));
  const { minimum } = descend(problem, point, { lower, upper, mostWork: 1e9 });
  const value = problem.formulas!.evaluate(point).values[0];
  const stays = minimum?.isSettled && Math.abs(minimum.value - value) <= 1e-6 * Math.abs(value) + 1e-12;
  return stays ? minimum.multipliers : undefined;
}

/** A basis of the weights with which these vectors add up to 0, by Gram–Schmidt. */
function dependencies(vectors: readonly Vector[]): Vector[] {
  const basis: { direction: Vector; weights: Vector }[] = [];
  const found: Vector[] = [];
  vectors.forEach((vector, k) => {
    const [rest, weights] = [[...vector], [...unit(vectors.length, k)]];
    for (const earlier of basis) {
      const share = dot(rest, earlier.direction);
      if (share === 0) continue;
      addTo(rest, earlier.direction, -share);
      addTo(weights, earlier.weights, -share);
    }
    const [length, whole] = [norm(rest), norm(vector)];
    if (length > DEPENDENT * whole)
      basis.push({ direction: scaled(rest, 1 / length), weights: scaled(weights, 1 / length) });
    else if (whole > 0)
      found.push(
        weights.map((weight, i) => (Math.abs(weight) * norm(vectors[i]) > DEPENDENT * whole ? weight : 0)),
      );
  });
  return found;
}
