import { addTo, dot, dotSize, filled } from "../../numerics/vectors.js";
import type { Point, Problem, Sample, Search, Shape } from "../problem.js";
import type { BlockEvaluator } from "./block-evaluator.js";
import { ROUNDING, type Weights } from "./subproblem.js";
import type { Block, Work } from "./split-problem.js";

/** A block's subproblem as an ordinary one: its objective and shares weighted into one function. */
export function lagrangianOf(block: Block, weights: Weights, start: Point): Problem {
  return {
    inputs: block.inputs.map(({ name }, input) => ({ name, start: start[input] })),
    objective: weighShapes(block, weights),
    constraints: block.constraints,
    domain: block.domain,
    beyondBounds: block.beyondBounds,
  };
}

/** Runs a search of a block's Lagrangian, and shows `watch` each point just after it was read. */
export function* driveBlock<Result>(
  search: Search<Result>,
  evaluator: BlockEvaluator,
  weights: Weights,
  watch?: (point: Point, parts: number[]) => void,
): Work<Result> {
  const weigh = (all: Float64Array, first: number) => {
    const values = [first];
    for (let at = evaluator.width; at < all.length; at++) values.push(all[at]);
    return values;
  };
  const sampleAt = (point: Point, position: number): Sample => {
    const parts = evaluator.read(point);
    watch?.(point, parts);
    const values = weigh(evaluator.values, dot(weights, parts));
    if (position > 0 || !evaluator.block.rounding) return { values };
    const errors = evaluator.rounding();
    const error = weights.reduce((sum, weight, part) => sum + Math.abs(weight) * errors[part], 0);
    return { values, rounding: weigh(errors, error + (ROUNDING / 4) * dotSize(weights, parts)) };
  };
  let step = search.next([]);
  while (!step.done) {
    step = search.next(step.value.map(sampleAt));
    yield;
  }
  return step.value;
}

function weighShapes({ inputs, objective, shares }: Block, weights: Weights): Shape {
  const coefficients = filled(inputs.length);
  let constant = 0;
  const curved: { shape: Shape; weight: number }[] = [];
  [objective, ...shares].forEach((shape, part) => {
    const weight = weights[part];
    if (!shape.linear) return void curved.push({ shape, weight });
    addTo(coefficients, shape.linear.coefficients, weight);
    constant += weight * shape.linear.constant;
  });
  if (curved.length === 0) return { linear: { coefficients, constant }, convex: true, smooth: true };
  return {
    convex: curved.every(({ shape, weight }) => shape.convex && weight >= 0) || undefined,
    smooth: curved.every(({ shape }) => shape.smooth),
  };
}
