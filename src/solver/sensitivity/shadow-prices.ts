import { dot, dotSize, filled, ROUNDOFF } from "../../numerics/vectors.js";
import { type Bounds, boundsOf, linearRows } from "../presolve/linear-part.js";
import type { Point, Problem, Search } from "../problem.js";
import { Evaluator, type Evaluation } from "../evaluation.js";
import type { Price, Solution } from "../result.js";
import { measureSlopes, type Site } from "./measure.js";
import { scalesAt } from "./scales.js";
import { TOUCHING } from "./slopes.js";

/** With more slack than this share of its size, a constraint is not what holds the answer back. */
const LOOSEST = 0.03;
const LOOSEST_WITHOUT_GAP = 1e-5;
/** Each price takes two linear programs with a row for every constraint that binds. */
const MOST_BINDING = 200;

type Quality = Pick<Solution, "status" | "value" | "bound" | "evaluation">;

/**
 * Each constraint's slack and price at an answer, with whole inputs held fixed. An answer that is neither
 * `optimal` nor `local` has slacks only. Nothing is recalculated for a linear model, and no more than the
 * answer itself where nothing binds.
 */
export function* shadowPrices(
  problem: Problem,
  point: Point,
  { status, value, bound, evaluation }: Quality = { status: "optimal", value: null, bound: null },
): Search<Price[]> {
  const { constraints } = problem;
  const bounds = boundsOf(linearRows(problem), point.length);
  const evaluator = new Evaluator(problem, everywhere(point.length));
  const isLinear = constraints.every(({ shape }) => shape.linear);
  const centre = isLinear ? linearEvaluation(problem, point) : (evaluation ?? (yield* evaluator.at(point)));
  const scales = scalesAt(problem, point, bounds);
  const sizes = scales.map(({ size }) => size);
  const rooms = constraints.map((_, c) => roomOf(problem, centre, sizes, c));

  // Slack × price is within the gap, so a constraint with more slack than this has no price to speak of.
  const gap = value === null || bound === null ? 0 : value - bound;
  const gapShare = gap && gap / Math.abs(value!);
  const loosest = Math.min(LOOSEST, Math.max(LOOSEST_WITHOUT_GAP, 1e3 * gapShare));
  const close = [...rooms.keys()].filter((c) => !(rooms[c] > loosest));
  const isSettled = status === "optimal" || status === "local";
  const site: Site = {
    evaluator,
    centre,
    evaluation: isLinear ? evaluation : centre,
    scales,
    bounds,
    close,
    loosest,
    gap,
    gapShare,
  };
  const slopes =
    isSettled && close.length > 0 && close.length <= MOST_BINDING ? yield* measureSlopes(site) : null;

  return constraints.map(({ equality }, c) => {
    const slack = equality ? 0 : Math.max(0, -centre.levels[c + 1]);
    const found = slopes?.get(c);
    const binds = slack === 0 || rooms[c] <= TOUCHING || Boolean(found?.up || found?.down);
    const price = isSettled && !binds && (slopes || rooms[c] > loosest) ? 0 : null;
    return { slack: binds ? 0 : slack, binds, up: price, down: price, ...found };
  });
}

function everywhere(size: number): Bounds {
  return { lower: filled(size, -Infinity), upper: filled(size, Infinity) };
}

/** All that linear constraints need, without a recalculation. The objective is left at 0. */
function linearEvaluation({ constraints }: Problem, point: Point): Evaluation {
  const forms = constraints.map(({ shape }) => shape.linear!);
  const levels = [0, ...forms.map(({ coefficients, constant }) => dot(coefficients, point) + constant)];
  const noise = [0, ...forms.map(({ coefficients }) => ROUNDOFF * dotSize(coefficients, point))];
  return { point, levels, noise, noiseKnown: true, hasValue: true, broken: [] };
}

/** A constraint's slack as a share of its size; NaN where only its gradient can tell its size. */
function roomOf({ constraints }: Problem, centre: Evaluation, scales: Point, c: number): number {
  const { equality, shape } = constraints[c];
  const slack = -centre.levels[c + 1];
  if (equality || slack <= 0) return 0;
  if (shape.linear) return slack / dotSize(shape.linear.coefficients, scales);
  // Rounding tells the size of the terms, which in g(x) ≤ 0 the sides do not.
  const size = centre.noise[c + 1] / ROUNDOFF / (centre.noiseKnown ? 1 : 8);
  return centre.noiseKnown || size > 1.001 * slack ? slack / size : NaN;
}
